import { setImmediate as nextTurn } from 'node:timers/promises';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { Forecaster } from '../../model/forecaster.js';
import type { Portfolio } from '../../model/portfolio/portfolio.js';
import type { RunOptions } from '../../model/run-bars.js';
import type { LiveQuotes } from './live-quotes.js';
import type { ModelKeeper } from './model-keeper.js';
import type { NewBars } from './new-bars.js';

export interface FollowOptions extends Required<RunOptions> {
  newBars: NewBars;
  checkpointSeconds: number;
  /** Called once the bars that were there have been taken, and after each bar from then on. */
  onLatest(): void;
}

/**
 * Runs a model or a portfolio through its new bars, and saves. Returns false if it was stopped early. One that had a past
 * is then saved as far as it got, but half a new one does not replace what is in the file.
 */
export async function runAndSave(
  keeper: ModelKeeper<Forecaster | Portfolio>,
  run: Promise<unknown>,
  signal: AbortSignal | undefined,
): Promise<boolean> {
  const isComplete = await run.then(
    () => true,
    (error) => (signal?.aborted && error === signal.reason ? false : Promise.reject(error)),
  );
  if (isComplete || keeper.hasBegun) await keeper.save({ isFinal: isComplete });
  return isComplete;
}

async function takeBars(keeper: ModelKeeper, quotes: LiveQuotes, options: FollowOptions, save: () => Promise<void>) {
  const { model } = keeper;
  const { newBars, signal, onProgress, onLatest } = options;
  for await (const bar of quotes.backlog(signal)) {
    if (signal.aborted) return;
    if (!newBars.isNew(bar)) continue;
    model.step(bar);
    onProgress({ done: keeper.barsTaken, total: undefined });
    await nextTurn();
  }
  if (signal.aborted) return;
  await save();
  onLatest();
  for (let bar = await quotes.read(signal); bar; bar = await quotes.read(signal)) {
    const before = model.barCount;
    if (newBars.isNew(bar)) model.step(bar);
    if (model.barCount === before) continue;
    keeper.flushExport();
    onLatest();
    await nextTurn();
  }
}

const isAboutQuotes = (error: unknown) =>
  error instanceof AdaptiveMarketError && /^(QUOTE_|UPDATE_PRICES_REVISED|UPDATE_INTERVAL_CHANGED)/.test(error.code);

/** Takes bars as they come, until they end or `signal` aborts. It saves once it has caught up, at each checkpoint and at the end. */
export async function followModel(keeper: ModelKeeper, quotes: LiveQuotes, options: FollowOptions): Promise<void> {
  const failed = new AbortController();
  let saving: Promise<void> | undefined;
  const checkpoint = () => {
    saving ??= keeper
      .checkpoint()
      .catch((error) => failed.abort(error))
      .finally(() => {
        saving = undefined;
      });
    return saving;
  };
  const saveNow = async () => {
    await saving;
    await checkpoint();
    failed.signal.throwIfAborted();
  };
  const saveAtEnd = async () => {
    clearInterval(timer);
    await saving;
    await keeper.save({ isFinal: false });
  };
  const timer = setInterval(() => keeper.barsTaken > 0 && checkpoint(), 1000 * options.checkpointSeconds);
  try {
    await takeBars(keeper, quotes, { ...options, signal: AbortSignal.any([options.signal, failed.signal]) }, saveNow);
    failed.signal.throwIfAborted();
    if (keeper.hasBegun || keeper.barsTaken > 0) await saveAtEnd();
  } catch (error) {
    // The bars before a refused one are sound. After any other fault, the last checkpoint is the safer copy.
    if (isAboutQuotes(error) && keeper.hasBegun && keeper.barsTaken > 0) await saveAtEnd();
    throw error;
  } finally {
    clearInterval(timer);
    await saving;
  }
}
