import { Worker, type WorkerOptions } from 'node:worker_threads';

/** The watcher's work: starts a worker for each of the options, and calls `onEnd` once one has ended and so all have. */
export async function watchWorkers(file: string, each: WorkerOptions[], onEnd: () => void): Promise<void> {
  const workers: Worker[] = [];
  try {
    await new Promise((resolve) => {
      for (const options of each) workers.push(new Worker(file, options).on('error', resolve).on('exit', resolve));
    });
  } finally {
    // The model's thread will do their work again, so no other may still be writing.
    await Promise.all(workers.map((worker) => worker.terminate()));
    onEnd();
  }
}
