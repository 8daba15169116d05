import type { Portfolio } from '../model/portfolio/portfolio.js';
import { feedPortfolio } from '../node/feeding/portfolio/feed-portfolio.js';
import { joinInputFiles } from '../node/feeding/portfolio/panel-inputs.js';
import { type FeedPlan, planFeed } from '../node/feeding/portfolio/plan-feed.js';
import { readNewQuotes } from '../node/feeding/portfolio/read-new-quotes.js';
import { lastingPath } from '../node/files/model-files.js';
import { readPanel } from '../node/files/quotes/read-panel.js';
import { useThreads } from '../node/threads/use-threads.js';
import { feedUnlessInterrupted, type Job, type JobFlags } from './job.js';
import { note, warn } from './terminal.js';

/** A portfolio's quotes with their inputs, and what it is to remember of how they were read. */
export async function readPortfolioQuotes(job: Job, saved?: Portfolio) {
  const { sources, quoteOptions, inputs } = job;
  const options = { quoteOptions, outputs: job.otherFiles, onWarning: warn };
  const { panel, readMarks } = job.file
    ? await readNewQuotes(sources, options, saved)
    : { panel: await readPanel(sources, options), readMarks: undefined };
  const joined = inputs && (await joinInputFiles(panel, inputs, { quoteOptions, since: saved?.lastTime }, warn));
  return { panel: joined ?? panel, readMarks };
}

type PortfolioQuotes = Awaited<ReturnType<typeof readPortfolioQuotes>>;

/** Compares a portfolio with its files, and tells of whatever has come, gone or been restated. */
export function planFor(portfolio: Portfolio, { panel }: PortfolioQuotes, { policy, extensions }: Job): FeedPlan {
  // They tell of changes, of which there are none if a later file is refused.
  const notes: string[] = [];
  const plan = planFeed(portfolio, panel, { ...policy, extensions, onNote: (text) => notes.push(text) });
  for (const text of notes) note(text);
  return plan;
}

/** Steps a portfolio through its new bars, exports and saves. Undefined if it was interrupted. */
export function feedPortfolioBy(plan: FeedPlan, { readMarks }: PortfolioQuotes, job: Job, { threads = 1 }: JobFlags) {
  const { portfolio } = plan;
  job.account?.check(portfolio);
  job.cashRates?.applyTo(portfolio);
  if (threads > 1) useThreads(portfolio, threads);
  const lasting = job.sources.map(lastingPath);
  const noted = portfolio.fileNotes.files?.portfolio;
  const sources = lasting.every((path) => path !== undefined) ? lasting : (noted?.sources ?? []);
  const notes = { ...job.notes, readMarks, portfolio: { sources, securities: plan.notes } };
  return feedUnlessInterrupted(portfolio, (options) => feedPortfolio(plan, { ...job, notes, onNote: note }, options));
}
