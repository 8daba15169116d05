import type { RunOptions } from '../../../model/run-bars.js';
import { runAndSave } from '../feed-model.js';
import { type KeepingOptions, ModelKeeper } from '../model-keeper.js';
import { type FeedPlan, listNames } from './plan-feed.js';

/**
 * Steps a portfolio through a plan, exports and saves. What is saved stops at the last step that every file has reached,
 * so that a file which is a day late still gets its bar into that day's step. The portfolio itself goes on to the end.
 * Returns false if it was stopped early.
 */
export async function feedPortfolio(
  { portfolio, settled, unsettled, awaited }: FeedPlan,
  keeping: KeepingOptions & { onNote(message: string): void },
  options: RunOptions = {},
): Promise<boolean> {
  const keeper = await ModelKeeper.open(portfolio, keeping);
  const steps = keeping.file ? settled : settled.concat(unsettled);
  const isComplete = await runAndSave(keeper, portfolio.runChecked(steps, options), options.signal).finally(() =>
    keeper.close(),
  );
  if (!isComplete || !keeping.file || unsettled.length === 0) return isComplete;
  await portfolio.runChecked(unsettled);
  const count = unsettled.length === 1 ? 'the last bar' : `some of the last ${unsettled.length} bars`;
  keeping.onNote(
    `The quotes of ${listNames(awaited)} lack ${count}. The advice goes on without them, but is saved and exported only once they have caught up, or most others are a week ahead.`,
  );
  keeper.passOnNotices();
  return true;
}
