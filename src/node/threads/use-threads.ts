import * as z from 'zod';
import { AdaptiveMarketError } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import { Model } from '../../model/model.js';
import { threadFile } from '../thread-file.js';
import { ThreadExecutor } from './thread-executor.js';

const threadOptions = z.strictObject({ threads: z.int().min(1).max(256) });

/**
 * Spreads a model's agents over `threads` threads, the calling one included. Results are the same bits as with one, and
 * `step` stays synchronous. It pays from about 20,000 agents. Returns a function that ends the other threads; they never
 * keep the process alive.
 */
export function useThreads(model: Model, threads: number): () => void {
  validate(threadOptions, { threads }, { code: 'CONFIG_INVALID', noun: 'argument' });
  if (!(model instanceof Model)) {
    throw new AdaptiveMarketError(
      'CONFIG_INVALID',
      'Threads serve one Model, not an ensemble or a portfolio. To run several seeds on several cores, use a batch.',
    );
  }
  const { engine } = model;
  const executor =
    threads > 1
      ? new ThreadExecutor(engine, threads, threadFile('model-thread.js', 'MODEL_THREAD_MISSING', 'use one thread'))
      : undefined;
  if (engine.executor instanceof ThreadExecutor) engine.executor.stop();
  if (executor) engine.executor = executor;
  return () => executor?.stop();
}
