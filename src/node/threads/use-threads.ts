import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { integer } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { MOST_GROUP_THREADS } from '../../genome/layout.js';
import { Ensemble } from '../../model/ensemble.js';
import { Model } from '../../model/model.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { threadFile } from '../built-file.js';
import { EnsembleThreads } from './ensemble-threads.js';
import { PortfolioThreads } from './portfolio-threads.js';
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

function spreadSecurities({ cycle: { engine } }: Portfolio, threads: number): PortfolioThreads | undefined {
  const count = Math.min(threads, MOST_GROUP_THREADS);
  const spread = count > 1 ? new PortfolioThreads(engine, count, fileNamed('model-thread.js')) : undefined;
  if (engine.runner instanceof PortfolioThreads) engine.runner.stop();
  if (spread) engine.runner = spread;
  return spread;
}

function spreadOut(model: Model | Ensemble | Portfolio, threads: number): { stop(): void } | undefined {
  if (model instanceof Model) return spreadAgents(model, threads);
  if (model instanceof Ensemble) return spreadMembers(model, threads);
  if (model instanceof Portfolio) return spreadSecurities(model, threads);
  throw new AdaptiveMarketError(
    'CONFIG_INVALID',
    'Threads serve a Model, an Ensemble or a Portfolio. Pass one of those.',
  );
}

/**
 * Spreads a model's agents, an ensemble's members or a portfolio's securities over `threads` threads, the calling one
 * included. Results are the same bits as with one, and `step` stays synchronous. For one model it pays from about 20,000
 * agents. Returns a function that ends the other threads; they never keep the process alive.
 */
export function useThreads(model: Model | Ensemble | Portfolio, threads: number): () => void {
  validate(threadOptions, { threads }, { code: 'CONFIG_INVALID', noun: 'argument' });
  const others = spreadOut(model, threads);
  return () => others?.stop();
}
