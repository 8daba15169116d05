import { mean, sum } from 'simple-statistics';
import { formatWallTime } from '../core/bar.js';
import { signedPercent, significant } from '../core/number-format.js';
import { log } from '../core/portable-math.js';
import { wallTimeAt } from '../dataseries/period.js';
import { fillsAtClose, type Replay } from '../simulation/fill-loop.js';
import type { TradingCosts } from '../simulation/settings.js';
import type { AccountHistory, Backtest } from './backtest.js';
import { testAboveZero } from './forecast-tests.js';
import { barsWithClose, type ObservedSpread, observeSpread, repeatedOpens } from './observe-spread.js';
import { compound, growthOf, longRunVariance, perBar, returnsOf } from './sample.js';
import type { Caution } from './verdict.js';

/** A spread that is set to the rounded figure of the message must do. */
const ROUNDING = 1.01;
const LEVEL = 0.05;
/** With a larger share of opens that repeat the close before, a fill at the next open tests too little. */
export const MOST_STALE_OPENS = 0.25;

/** Such as "+4.4% a year". */
export function describeReturn({ returnsPer, years }: Backtest, run: Replay): string {
  if (returnsPer === 'span') return signedPercent(growthOf(run) - 1);
  return `${signedPercent(compound(log(growthOf(run)), years))} a year`;
}

function ruinCaution(history: AccountHistory, backtest: Backtest | undefined): Caution | undefined {
  const { firstBar, lastBar, columns, ruinBar } = history;
  const simulated = perBar(firstBar, lastBar, (bar) => columns.wealth.at(bar)).indexOf(0);
  const replayed = backtest?.run.wealth.indexOf(0) ?? -1;
  const bar =
    ruinBar ?? (simulated >= 0 ? firstBar + simulated : backtest && replayed >= 0 && backtest.firstBar + replayed);
  if (!bar) return undefined;
  const date = bar >= firstBar && formatWallTime(wallTimeAt(history, bar));
  const when = date ? `${bar === firstBar && !ruinBar ? 'by' : 'on'} ${date}` : `at bar ${bar}`;
  return { code: 'RUINED', message: `The account was ruined ${when}: following the signals lost everything.` };
}

/** The gap between the simulator's purchases and its sales, as a fraction of these prices. */
function simulatedSpread({ spread, slippage, costUnit }: TradingCosts, closes: readonly number[]): number {
  return (spread + 2 * slippage) * (costUnit === 'points' ? mean(closes.map((close) => 1 / close)) : 1);
}

const SPREAD_FINDINGS: Record<ObservedSpread['source'], string> = {
  quotes: "The bars' bid and ask show a spread of",
  tick: 'One tick of the price is a spread of',
  bounce: 'The prices bounce as if between a bid and an ask with a spread of',
  closes: 'Unless the closes truly reverse, which only opens or quotes could tell, they bounce within a spread of',
};

/** The sum of the changes in a security's weight. */
export function turnoverOf(weights: ArrayLike<number>): number {
  let total = 0;
  for (let index = 1; index < weights.length; index++) total += Math.abs(weights[index] - weights[index - 1]);
  return total;
}

/** Of several securities, each one's spread counts as much as it was traded. */
function costCaution(backtest: Backtest): Caution | undefined {
  const { history, firstBar, settings, advised } = backtest;
  const parts = history.securities.flatMap((prices, index) => {
    const traded = advised.length === 1 ? 1 : Math.abs(advised[index][0]) + turnoverOf(advised[index]);
    const observed = traded > 0 && observeSpread(prices, firstBar, history.lastBar);
    if (!observed) return [];
    const closes = barsWithClose(prices, firstBar, history.lastBar).map((bar) => prices.close.at(bar));
    const quotesPaid = observed.source === 'quotes' && settings.fill === 'bidAsk' ? observed.quotedShare : 0;
    const simulated = quotesPaid * observed.spread + (1 - quotesPaid) * simulatedSpread(settings, closes);
    return [{ ...observed, simulated, traded }];
  });
  const [spread, least, simulated] = (['spread', 'least', 'simulated'] as const).map(
    (figure) => sum(parts.map((part) => part.traded * part[figure])) / sum(parts.map(({ traded }) => traded)),
  );
  if (!(least > ROUNDING * Math.max(0, simulated))) return undefined;
  const unpaid = (part: (typeof parts)[number]) => part.traded * (part.least - part.simulated);
  const { source } = parts.reduce((one, other) => (unpaid(other) > unpaid(one) ? other : one));
  const paying = backtest.replay(advised, {
    spread,
    costUnit: 'fraction',
    slippage: 0,
    paysQuotes: source === 'quotes',
  });
  const [shown, paid] = [spread, simulated].map((fraction) => `${significant(100 * fraction, 3)}%`);
  const [atThat, asIs] = [paying, backtest.run].map((run) => describeReturn(backtest, run));
  const effect = atThat === asIs ? '' : ` At that spread the return is ${atThat}, not ${asIs}.`;
  const remedy = source === 'quotes' ? 'Set simulator.fill to "bidAsk".' : 'Raise simulator.spread.';
  return {
    code: 'COSTS_TOO_LOW',
    message: `${SPREAD_FINDINGS[source]} ${shown}, but only ${paid} was simulated.${effect} ${remedy}`,
  };
}

/** The share of all bars whose open only repeats the close before. */
export function staleOpensOf({ history, firstBar }: Backtest): number {
  let [all, stale] = [0, 0];
  for (const columns of history.securities) {
    const bars = barsWithClose(columns, firstBar, history.lastBar);
    all += bars.length;
    stale += bars.length * (repeatedOpens(columns, bars).previousClose || 0);
  }
  return stale / all;
}

/** Whether a delay takes over half of what the advice gained on cash or on its benchmark, and more than luck would. */
function needsPromptFills({ run: prompt, benchmark }: Backtest, late: Replay): boolean {
  const [growth, lateGrowth] = [prompt, late].map(growthOf);
  const beaten = [1, growthOf(benchmark)].filter((other) => other < growth);
  if (!beaten.some((other) => lateGrowth < Math.sqrt(growth * other))) return false;
  const lateReturns = returnsOf(late);
  const losses = returnsOf(prompt).map((value, index) => value - lateReturns[index]);
  const standardError = Math.sqrt(longRunVariance(losses) / losses.length);
  return lateGrowth === 0 || testAboveZero({ value: mean(losses), standardError }).pValue <= LEVEL;
}

function timingCaution(backtest: Backtest): Caution | undefined {
  const { settings, run } = backtest;
  const fill = [
    ...(fillsAtClose(settings.fill) ? (['nextOpen'] as const) : []),
    ...(settings.fill !== 'nextClose' && staleOpensOf(backtest) > MOST_STALE_OPENS ? (['nextClose'] as const) : []),
  ].find((delay) => needsPromptFills(backtest, backtest.filledAt(delay)));
  if (!fill) return undefined;
  const [prompt, late] = [run, backtest.filledAt(fill)].map((one) => describeReturn(backtest, one));
  return {
    code: 'NEEDS_THE_CLOSE',
    message: `The profit needs a fill at the very close that gave the signal: ${prompt} there, but ${late} ${fill === 'nextOpen' ? 'at the next open' : 'a bar late'}.`,
  };
}

/** Ruin comes first. With too few bars there is no backtest, and so no doubt about costs or fills. */
export function cautionsOf(history: AccountHistory, own: Caution | undefined, backtest?: Backtest): Caution[] {
  const ofTrading = backtest ? [costCaution(backtest), timingCaution(backtest)] : [];
  return [ruinCaution(history, backtest), ...ofTrading, own].filter((caution) => caution !== undefined);
}
