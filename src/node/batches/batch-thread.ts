import type { JobOutcome } from './job.js';
import { QuoteCache, runJob, type Task } from './run-job.js';

const cache = new QuoteCache();

/** What each thread of the pool runs. */
export default function runTask(task: Task): Promise<JobOutcome> {
  return runJob(task, cache);
}

/** Shows that a thread can start. */
export function greet(): void {}
