import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import * as z from 'zod';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import type { JobOutcome } from './job.js';
import { QuoteCache, runJob, type Task } from './run-job.js';

export const threadCount = z.int().min(0).max(1024).default(availableParallelism);

/** Threads that run tasks. */
export interface ThreadPool {
  run(task: Task): Promise<JobOutcome>;
  /** Stops at once. The tasks that have not ended reject. */
  close(): Promise<void>;
}

function callingThread(): ThreadPool {
  const cache = new QuoteCache();
  const closing = new AbortController();
  return { run: (task) => runJob(task, cache, closing.signal), close: async () => closing.abort() };
}

/** The build puts it beside this code. CJS uses the ESM file too, since only plain data passes between threads. */
function threadFile(): string {
  const file = import.meta.url && fileURLToPath(new URL('batch-thread.js', import.meta.url));
  if (file && existsSync(file)) return file;
  throw new AdaptiveMarketError(
    'BATCH_THREAD_MISSING',
    "The file batch-thread.js is not beside the library's code. Keep adaptive-market out of your bundle, or set threads to 0.",
  );
}

/** With 0 threads, tasks run on the calling thread. */
export async function openThreadPool(threads: number): Promise<ThreadPool> {
  if (threads === 0) return callingThread();
  const filename = threadFile();
  const { Piscina } = await import('piscina');
  const pool = new Piscina<Task, JobOutcome>({
    filename,
    // Piscina replaces a dead thread only to keep up this number. Short of it, the waiting tasks would never start.
    minThreads: threads,
    maxThreads: threads,
    // A thread that waits on Atomics holds back what a plug-in has printed.
    atomics: 'disabled',
    // Threads inherit Node's options, and refuse to load a file under this one.
    execArgv: process.execArgv.some((option) => option.startsWith('--input-type')) ? [] : undefined,
  });
  // A thread that dies with a task rejects that task. One that dies idle has lost nothing, unless no thread can start.
  pool.on('error', () => {
    if (pool.threads.length === 0) void pool.destroy();
  });
  let isClosed = false;
  return {
    run: (task) =>
      pool.run(task).catch((error: unknown) => {
        if (isClosed) throw error;
        const message = `The model's thread died (${messageOf(error)}). Check the plug-ins, and that there is enough memory.`;
        return { failure: { code: 'BATCH_THREAD_DIED', message } };
      }),
    close() {
      isClosed = true;
      return pool.destroy();
    },
  };
}
