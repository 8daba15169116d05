import { formatWallTime } from '../../core/bar.js';
import { percent } from '../../core/number-format.js';
import { wallTimeAt } from '../../dataseries/period.js';
import { fillsAtClose } from '../../simulation/fill-loop.js';
import {
  closeCaution,
  costCaution,
  needsPromptFills,
  returnWording,
  ruinCaution,
  simulatedSpread,
} from '../cautions.js';
import { MOST_STALE_OPENS } from '../contest-cautions.js';
import { barsWithClose, observeSpread, repeatedOpens } from '../observe-spread.js';
import { yearsBetween } from '../periods.js';
import { perBar } from '../sample.js';
import type { Caution } from '../verdict.js';
import type { PortfolioContest } from './portfolio-contest.js';
import type { PortfolioView } from './portfolio-verdict.js';

/** With a larger share of bars that no other security's came with, there is too little to compare. */
const MOST_LONE_BARS = 0.5;
const FEWEST_BARS = 20;

function ruinOf(view: PortfolioView, contest: PortfolioContest | undefined): Caution | undefined {
  const { firstBar, lastBar, columns } = view;
  const simulated = perBar(firstBar, lastBar, (bar) => columns.wealth.at(bar)).indexOf(0);
  const replayed = contest?.runs.portfolio.wealth.indexOf(0) ?? -1;
  const bar = simulated >= 0 ? firstBar + simulated : contest && replayed >= 0 ? contest.firstBar + replayed : 0;
  if (bar === 0) return undefined;
  return ruinCaution(`${bar === firstBar ? 'by' : 'on'} ${formatWallTime(wallTimeAt(view, bar))}`);
}

/** The time in which one security had the portfolio to itself, before the others started, does not count. */
function alignmentOf({ securities, firstBar, lastBar }: PortfolioView): Caution | undefined {
  let [all, lone] = [0, 0];
  for (let bar = firstBar; bar <= lastBar; bar++) {
    if (securities.filter(({ weight }) => !Number.isNaN(weight.at(bar))).length < 2) continue;
    const present = securities.filter(({ close }) => close.at(bar) > 0).length;
    all += present;
    if (present === 1) lone++;
  }
  if (all < FEWEST_BARS || lone <= MOST_LONE_BARS * all) return undefined;
  return {
    code: 'BARS_NOT_ALIGNED',
    message: `${percent(lone / all, 0)} of the bars came at a time when no other security had one, and nothing can be learned from those. Give the bars of one period the same time, or resample them.`,
  };
}

const wordingOf = ({ view, firstBar }: PortfolioContest) => returnWording(yearsBetween(view, firstBar, view.lastBar));

/** Each security's spread counts as much as it was traded. */
function costsOf(contest: PortfolioContest): Caution | undefined {
  const { view, firstBar, settings } = contest;
  const parts = view.securities.flatMap((columns, index) => {
    const weights = contest.weights.portfolio[index];
    const traded = weights.reduce((total, weight, at) => total + Math.abs(weight - (weights[at - 1] ?? 0)), 0);
    const observed = traded > 0 && observeSpread(columns, firstBar, view.lastBar);
    if (!observed) return [];
    const closes = barsWithClose(columns, firstBar, view.lastBar).map((bar) => columns.close.at(bar));
    const quotesPaid = observed.source === 'quotes' && settings.fill === 'bidAsk' ? observed.quotedShare : 0;
    const simulated = quotesPaid * observed.spread + (1 - quotesPaid) * simulatedSpread(settings, closes);
    return [{ ...observed, simulated, traded }];
  });
  if (parts.length === 0) return undefined;
  const meanOf = (figure: 'spread' | 'least' | 'simulated') =>
    parts.reduce((total, part) => total + part.traded * part[figure], 0) /
    parts.reduce((total, { traded }) => total + traded, 0);
  const unpaid = ({ traded, least, simulated }: (typeof parts)[number]) => traded * (least - simulated);
  const worst = parts.reduce((one, other) => (unpaid(other) > unpaid(one) ? other : one));
  const observed = { ...worst, spread: meanOf('spread'), least: meanOf('least') };
  const paysQuotes = worst.source === 'quotes';
  return costCaution(observed, meanOf('simulated'), {
    run: contest.runs.portfolio,
    tradeAt: () =>
      contest.trade('portfolio', { spread: observed.spread, costUnit: 'fraction', slippage: 0, paysQuotes }),
    word: wordingOf(contest),
  });
}

/** The share of all bars whose open only repeats the close before. */
export function staleOpensOf({ view, firstBar }: PortfolioContest): number {
  let [all, stale] = [0, 0];
  for (const columns of view.securities) {
    const bars = barsWithClose(columns, firstBar, view.lastBar);
    all += bars.length;
    stale += bars.length * (repeatedOpens(columns, bars).previousClose || 0);
  }
  return stale / all;
}

function timingOf(contest: PortfolioContest): Caution | undefined {
  const { settings, runs } = contest;
  const delays = [
    ...(fillsAtClose(settings.fill) ? (['nextOpen'] as const) : []),
    ...(settings.fill !== 'nextClose' && staleOpensOf(contest) > MOST_STALE_OPENS ? (['nextClose'] as const) : []),
  ];
  for (const fill of delays) {
    const late = contest.filledAt(fill);
    if (needsPromptFills(runs.portfolio, late, [runs.equalWeights]))
      return closeCaution(runs.portfolio, late, fill, wordingOf(contest));
  }
  return undefined;
}

/** Ruin comes first. With too few bars for a contest, only that and the bars' times are looked at. */
export function portfolioCautions(view: PortfolioView, contest?: PortfolioContest): Caution[] {
  const ofTrading = contest ? [costsOf(contest), timingOf(contest)] : [];
  return [ruinOf(view, contest), alignmentOf(view), ...ofTrading].filter((caution) => caution !== undefined);
}
