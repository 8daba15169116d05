import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import * as z from 'zod';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { requireNearby, threadArguments, threadFile } from '../built-file.js';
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

function cannotStart(cause: unknown): AdaptiveMarketError {
  return new AdaptiveMarketError(
    'BATCH_THREAD_MISSING',
    `No thread can start (${messageOf(cause)}). Keep adaptive-market and its dependencies out of your bundle, or set threads to 0.`,
    { cause },
  );
}

/** Piscina starts its threads from files beside its own code, so a copy of it in a bundle would not work. */
function requirePiscina(): typeof Piscina {
  try {
    return (requireNearby('piscina') as { Piscina: typeof Piscina }).Piscina;
  } catch (error) {
    throw cannotStart(error);
  }
}

/** With 0 threads, tasks run on the calling thread. */
export async function openThreadPool(threads: number): Promise<ThreadPool> {
  if (threads === 0) return callingThread();
  const filename = threadFile('batch-thread.js', 'BATCH_THREAD_MISSING', 'set threads to 0');
  const pool = new (requirePiscina())<Task | undefined, JobOutcome>({
    filename,
    // Piscina replaces a dead thread only to keep up this number. Short of it, the waiting tasks would never start.
    minThreads: threads,
    maxThreads: threads,
    // A thread that waits on Atomics holds back what a plug-in has printed.
    atomics: 'disabled',
    execArgv: threadArguments(),
  });
  // A thread that dies with a task rejects that task. One that dies idle has lost nothing, unless no thread can start.
  pool.on('error', () => {
    if (pool.threads.length === 0) void pool.destroy();
  });
  // Otherwise each model would fail by itself, and seem to be at fault.
  await pool.run(undefined, { name: 'greet' }).catch(async (error: unknown) => {
    await pool.destroy();
    throw cannotStart(error);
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
