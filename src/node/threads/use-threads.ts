import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { integer } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { Ensemble } from '../../model/ensemble.js';
import { Model } from '../../model/model.js';
import { threadFile } from '../thread-file.js';
import { EnsembleThreads } from './ensemble-threads.js';
import { ThreadExecutor } from './thread-executor.js';

const threadOptions = z.strictObject({ threads: integer({ min: 1, max: 256 }) });

const fileNamed = (name: string) => threadFile(name, 'MODEL_THREAD_MISSING', 'use one thread');

function spreadAgents({ engine }: Model, threads: number): ThreadExecutor | undefined {
  const executor = threads > 1 ? new ThreadExecutor(engine, threads, fileNamed('model-thread.js')) : undefined;
  if (engine.executor instanceof ThreadExecutor) engine.executor.stop();
  if (executor) engine.executor = executor;
  return executor;
}

function spreadMembers({ cycle, members }: Ensemble, threads: number): EnsembleThreads | undefined {
  const engines = members.map(({ engine }) => engine);
  // A user's genes are functions, which cannot be sent to another thread.
  const canSpread = threads > 1 && engines.length > 1 && engines[0].geneSet.ownNames.length === 0;
  const file = canSpread ? fileNamed('member-thread.js') : undefined;
  cycle.engine.headStart?.stop();
  const spread = file === undefined ? undefined : new EnsembleThreads(cycle.engine, engines, threads, file);
  cycle.engine.headStart = spread;
  return spread;
}

/**
 * Spreads a model's agents, or an ensemble's members, over `threads` threads, the calling one included. Results are the
 * same bits as with one, and `step` stays synchronous. For one model it pays from about 20,000 agents. Returns a function
 * that ends the other threads; they never keep the process alive.
 */
export function useThreads(model: Model | Ensemble, threads: number): () => void {
  validate(threadOptions, { threads }, { code: 'CONFIG_INVALID', noun: 'argument' });
  if (!(model instanceof Model || model instanceof Ensemble)) {
    throw new AdaptiveMarketError(
      'CONFIG_INVALID',
      'Threads serve a Model or an Ensemble. To run several portfolios on several cores, use a batch.',
    );
  }
  const spread = model instanceof Model ? spreadAgents(model, threads) : spreadMembers(model, threads);
  return () => spread?.stop();
}
