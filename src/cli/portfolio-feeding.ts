import type { Portfolio } from '../model/portfolio/portfolio.js';
import { feedPortfolio } from '../node/feeding/portfolio/feed-portfolio.js';
import { type FeedPlan, planFeed } from '../node/feeding/portfolio/plan-feed.js';
import { lastingPath } from '../node/files/model-files.js';
import { readPanel, type SecurityQuotes } from '../node/files/quotes/read-panel.js';
import { useThreads } from '../node/threads/use-threads.js';
import { type Fed, feedUnlessInterrupted, type Job, type JobFlags } from './job.js';
import { note, warn } from './terminal.js';

export function readPanelOf({ sources, quoteOptions, file }: Job, flags: JobFlags, saved?: Portfolio) {
  const outputs = [file?.path, flags.export, saved?.fileNotes.files?.export?.path, flags.report];
  return readPanel(sources, {
    quoteOptions,
    outputs: outputs.filter((path) => typeof path === 'string'),
    onWarning: warn,
  });
}

/** Compares a portfolio with its files, and tells of whatever has come, gone or been restated. */
export function planFor(portfolio: Portfolio, panel: readonly SecurityQuotes[], { policy, extensions }: Job): FeedPlan {
  // They tell of changes, of which there are none if a later file is refused.
  const notes: string[] = [];
  const plan = planFeed(portfolio, panel, { ...policy, extensions, onNote: (text) => notes.push(text) });
  for (const text of notes) note(text);
  return plan;
}

/** Steps a portfolio through its new bars, exports and saves. Undefined if it was interrupted. */
export function feedPortfolioBy(
  plan: FeedPlan,
  job: Job,
  { threads = 1 }: JobFlags,
): Promise<Fed<Portfolio> | undefined> {
  const { portfolio } = plan;
  if (threads > 1) useThreads(portfolio, threads);
  const lasting = job.sources.map(lastingPath);
  const sources = lasting.every((path) => path !== undefined) ? lasting : portfolio.fileNotes.files?.portfolio?.sources;
  const notes = { ...job.notes, portfolio: { sources: sources ?? [], securities: plan.notes } };
  return feedUnlessInterrupted(portfolio, (options) => feedPortfolio(plan, { ...job, notes, onNote: note }, options));
}
