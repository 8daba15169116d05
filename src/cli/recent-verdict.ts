// Judging twenty years again is most of an evening's work, and a few more bars hardly move the result. So a saved
// portfolio keeps its verdict's words, and a plain update repeats them with their date.
import { createHash } from 'node:crypto';
import type { ModelFiles } from '../model/file-notes.js';
import type { Portfolio } from '../model/portfolio/portfolio.js';
import { judgePortfolio } from '../verdict/portfolio/compute-portfolio-verdict.js';

const MOST_BARS_SINCE = 20;
/** Of the bars that were judged. */
const MOST_SHARE_SINCE = 0.01;

const latest = new WeakMap<Portfolio, { bar: number; judgement: ReturnType<typeof judgePortfolio> }>();

/** As of its last bar. Saving and printing share it, under the command's one number of trials. */
export function judgementOf(portfolio: Portfolio, trials: number | undefined) {
  const known = latest.get(portfolio);
  if (known?.bar === portfolio.barCount) return known.judgement;
  const judgement = judgePortfolio(portfolio.cycle.verdictView, { trials });
  latest.set(portfolio, { bar: portfolio.barCount, judgement });
  return judgement;
}

/** Of all that can change the verdict's words at a stroke. */
function groundsOf({ settings, symbols, cycle, latest: { securities } }: Portfolio, trials = 1): string {
  const { sizingBasis, simulator } = cycle.trading.view;
  const sides = Object.values(securities).map(({ weight }) => Math.sign(weight));
  const grounds = [
    { ...settings, simulator: { ...settings.simulator, cashRate: undefined } },
    symbols.filter((symbol) => cycle.roster.has(symbol)),
    [...cycle.roster.atZero],
    [trials, sizingBasis?.hasEdge, simulator.ruinBar, sides.includes(1), sides.filter((side) => side < 0).length],
  ];
  return createHash('sha256').update(JSON.stringify(grounds)).digest('base64');
}

/** The one that was saved while it holds, and else a new one. */
export function recentVerdictOf(portfolio: Portfolio, trials: number | undefined): NonNullable<ModelFiles['verdict']> {
  const { barCount, fileNotes } = portfolio;
  const [saved, grounds] = [fileNotes.files?.verdict, groundsOf(portfolio, trials)];
  const isRecent = saved && barCount - saved.bar <= Math.min(MOST_BARS_SINCE, MOST_SHARE_SINCE * saved.bar);
  if (isRecent && saved.grounds === grounds) return saved;
  return { bar: barCount, grounds, sentence: judgementOf(portfolio, trials).sentence };
}
