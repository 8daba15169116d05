// A model's own thread is busy or blocked during a step, and would not hear of a worker's death. So it starts one thread
// that only starts the workers and watches them.
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { AdaptiveMarketError } from '../../core/errors.js';
import { startThread, threadArguments } from '../built-file.js';

/** Ends the threads of a model that was dropped without being stopped. */
const orphans = new FinalizationRegistry<Worker>((watcher) => void watcher.terminate());

/** It never throws, since it runs within a step: `onEnd` hears of a failure too. That must not refer to the `owner`. */
export function startWatcher(
  owner: object,
  file: string,
  options: WorkerOptions,
  onEnd: () => void,
): Worker | undefined {
  try {
    const watcher = startThread(file, { ...options, execArgv: threadArguments() });
    watcher.on('error', () => {}).on('exit', onEnd);
    watcher.unref();
    orphans.register(owner, watcher);
    return watcher;
  } catch {
    onEnd();
    return undefined;
  }
}

export function threadDied(bar: number): AdaptiveMarketError {
  return new AdaptiveMarketError(
    'MODEL_THREAD_DIED',
    `One of the model's threads died by bar ${bar}, most likely for want of memory. The bar was processed, and the model now runs on one thread.`,
  );
}
