import { mean, sum } from 'simple-statistics';
import { formatWallTime } from '../core/bar.js';
import { decimal, percent, signedPercent, significant } from '../core/number-format.js';
import { log } from '../core/portable-math.js';
import { wallTimeAt } from '../dataseries/period.js';
import { drawdownsOf } from '../dataseries/windows/drawdown.js';
import { ownSettingsOf, symbolOfModel, termsOf } from '../simulation/account-rules.js';
import { fillsAtClose, type Replay } from '../simulation/fill-loop.js';
import type { TradingCosts } from '../simulation/settings.js';
import type { AccountHistory, Backtest } from './backtest.js';
import { testAboveZero } from './forecast-tests.js';
import { barsWithClose, type ObservedSpread, observeSpread, repeatedOpens } from './observe-spread.js';
import { spanOf, yearsBetween } from './periods.js';
import { compound, growthOf, longRunVariance, perBar, returnsOf } from './sample.js';
import type { Caution } from './verdict.js';

/** A spread that is set to the rounded figure of the message must do. */
const ROUNDING = 1.01;
const LEVEL = 0.05;
/** A warm-up hides too much beyond so many years, or this share of the bars. If it is over a year, half the share is enough. */
const LONGEST_WARM_UP = { years: 2, share: 0.5 };
const NOTABLE_FALL = 0.2;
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

function tradedOf(weights: ArrayLike<number>): number {
  let total = Math.abs(weights[0]);
  for (let index = 1; index < weights.length; index++) total += Math.abs(weights[index] - weights[index - 1]);
  return total;
}

/** Of several securities, each one's spread counts as much as it was traded. */
function costCaution(backtest: Backtest): Caution | undefined {
  const { history, firstBar, settings, advised } = backtest;
  const parts = history.securities.flatMap((prices, index) => {
    const traded = advised.length === 1 ? 1 : tradedOf(advised[index]);
    const observed = traded > 0 && observeSpread(prices, firstBar, history.lastBar);
    if (!observed) return [];
    const closes = barsWithClose(prices, firstBar, history.lastBar).map((bar) => prices.close.at(bar));
    const quotesPaid = observed.source === 'quotes' && settings.fill === 'bidAsk' ? observed.quotedShare : 0;
    const symbol = history.symbols[index];
    const simulated =
      quotesPaid * observed.spread + (1 - quotesPaid) * simulatedSpread(termsOf(settings, symbol), closes);
    return [{ ...observed, simulated, traded, symbol }];
  });
  const [spread, least, simulated] = (['spread', 'least', 'simulated'] as const).map(
    (figure) => sum(parts.map((part) => part.traded * part[figure])) / sum(parts.map(({ traded }) => traded)),
  );
  if (!(least > ROUNDING * Math.max(0, simulated))) return undefined;
  const unpaid = (part: (typeof parts)[number]) => part.traded * (part.least - part.simulated);
  const { source, symbol } = parts.reduce((one, other) => (unpaid(other) > unpaid(one) ? other : one));
  const paying = backtest.replay(advised, {
    spread,
    costUnit: 'fraction',
    slippage: 0,
    paysQuotes: source === 'quotes',
  });
  const [shown, paid] = [spread, simulated].map((fraction) => `${significant(100 * fraction, 3)}%`);
  const [atThat, asIs] = [paying, backtest.run].map((run) => describeReturn(backtest, run));
  const effect = atThat === asIs ? '' : ` At that spread the return is ${atThat}, not ${asIs}.`;
  const hasOwn = ownSettingsOf(settings, symbol).spread !== undefined;
  const setting = hasOwn ? `securities.${symbol || symbolOfModel(history.settings)}.spread` : 'simulator.spread';
  const remedy = source === 'quotes' ? 'Set simulator.fill to "bidAsk".' : `Raise ${setting}.`;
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
function needsPromptFills({ run: prompt, benchmark, cashGrowth }: Backtest, late: Replay): boolean {
  const [growth, lateGrowth] = [prompt, late].map(growthOf);
  const beaten = [cashGrowth, growthOf(benchmark)].filter((other) => other < growth);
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

/** The deepest fall up to a bar, of the securities in equal weights. */
function deepestFall({ securities, firstBar }: AccountHistory, lastBar: number): number {
  const closes = securities.map(() => Number.NaN);
  let level = 1;
  const levels = perBar(firstBar, lastBar, (bar) => {
    const changes = securities.flatMap(({ close }, index) => {
      const before = closes[index];
      closes[index] = close.at(bar) || before;
      return before > 0 ? closes[index] / before - 1 : [];
    });
    level *= 1 + sum(changes) / (changes.length || 1);
    return level;
  });
  return drawdownsOf(levels).reduce((deepest, drawdown) => Math.max(deepest, drawdown));
}

/** The usual 100 bars are eight years of monthly ones. One who set `start` knows what comes before it. */
function warmUpCaution(history: AccountHistory, isJudged: boolean): Caution | undefined {
  const { firstBar, lastBar, firstForecastBar: end = lastBar, settings, securities } = history;
  if (end <= firstBar || settings.start !== undefined) return undefined;
  const years = yearsBetween(history, firstBar, end);
  const share = (end - firstBar + 1) / (lastBar - firstBar + 1);
  const isLarge = isJudged && share > LONGEST_WARM_UP.share / (years > 1 ? 2 : 1);
  if (years <= LONGEST_WARM_UP.years && !isLarge) return undefined;
  const { from, to } = spanOf(history, firstBar, end);
  const fall = deepestFall(history, end);
  const missed =
    fall >= NOTABLE_FALL
      ? `, in which ${securities.length > 1 ? 'equal weights' : 'the price'} fell ${percent(fall, 0)}`
      : '';
  return {
    code: 'LONG_WARM_UP',
    message: `The warm-up took ${years > 1 ? `${decimal(years, 1)} years, or ` : ''}${percent(share, 0)} of the bars. No figure covers ${from} to ${to}${missed}. Lower warmUpBars, or give shorter or earlier bars.`,
  };
}

/** Ruin comes first. With too few bars there is no backtest, and so no doubt about costs or fills. */
export function cautionsOf(history: AccountHistory, own: (Caution | undefined)[], backtest?: Backtest): Caution[] {
  const ofTrading = backtest ? [costCaution(backtest), timingCaution(backtest)] : [];
  return [ruinCaution(history, backtest), ...ofTrading, ...own, warmUpCaution(history, !!backtest)].filter(
    (caution) => caution !== undefined,
  );
}
