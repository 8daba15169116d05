import type { Portfolio } from '../model/portfolio/portfolio.js';
import { feedPortfolio, type PortfolioKeeping } from '../node/feeding/portfolio/feed-portfolio.js';
import type { FeedPlan } from '../node/feeding/portfolio/plan-feed.js';
import { useThreads } from '../node/threads/use-threads.js';
import { portfolioStanding } from '../report/portfolio-standing.js';
import { formatExplanation } from '../report/text/format-explanation.js';
import { formatPortfolio } from '../report/text/format-portfolio.js';
import { EXIT } from './exit-codes.js';
import type { SummaryFlags } from './summary.js';
import { notify, print, progressBar, untilInterrupted } from './terminal.js';

export const messages = {
  onWarning: (message: string) => notify(`Warning: ${message}`),
  onNote: (message: string) => notify(`Note: ${message}`),
};

/** False if it was interrupted. */
export async function feedUnlessInterrupted(
  plan: FeedPlan,
  keeping: Omit<PortfolioKeeping, keyof typeof messages>,
  threads = 1,
): Promise<boolean> {
  if (threads > 1) useThreads(plan.portfolio, threads);
  const progress = progressBar();
  const isComplete = await untilInterrupted((signal) =>
    feedPortfolio(plan, { ...keeping, ...messages, signal, onProgress: progress.update }).then(
      () => true,
      (error) => (error === signal.reason ? false : Promise.reject(error)),
    ),
  ).finally(progress.stop);
  if (isComplete) return true;
  process.exitCode = EXIT.interrupted;
  notify(`Interrupted at bar ${plan.portfolio.barCount}. Nothing was saved.`);
  return false;
}

/** The rules behind the highest score. */
function explanationsOf(portfolio: Portfolio) {
  const [symbol] = Object.entries(portfolio.latest.securities)
    .flatMap(([symbol, { score }]) => (score === undefined ? [] : [{ symbol, score }]))
    .sort((one, other) => other.score - one.score)
    .map((security) => security.symbol);
  const explanation = symbol !== undefined && portfolio.explain(symbol);
  return explanation ? [{ symbol, seed: portfolio.seed, ...explanation }] : [];
}

export function printPortfolio(portfolio: Portfolio, flags: SummaryFlags, newBars?: number): void {
  const explanations = flags.explain ? explanationsOf(portfolio) : undefined;
  const summary = {
    ...portfolioStanding(portfolio),
    preset: portfolio.settings.preset,
    seed: portfolio.seed,
    verdict: portfolio.verdict({ trials: flags.trials }),
    explanations,
    newBars,
  };
  if (flags.json) print(JSON.stringify(summary, null, 2));
  else {
    const rules = (explanations ?? []).map((one) => `${one.symbol} has the highest score.\n${formatExplanation(one)}`);
    // An update gives only the answer, unless it is asked for more.
    const isBrief = newBars !== undefined && !flags.overview;
    const verdict = isBrief ? { ...summary.verdict, evidence: null, notes: [] } : summary.verdict;
    print([formatPortfolio({ ...summary, verdict }), ...rules].join('\n\n'));
  }
}
