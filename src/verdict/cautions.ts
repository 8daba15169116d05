import { mean } from 'simple-statistics';
import { signedPercent, significant } from '../core/number-format.js';
import { log } from '../core/portable-math.js';
import type { Replay } from '../simulation/fill-loop.js';
import type { TradingCosts } from '../simulation/settings.js';
import { testAboveZero } from './forecast-tests.js';
import type { ObservedSpread } from './observe-spread.js';
import { SHORTEST_YEAR } from './periods.js';
import { compound, growthOf, longRunVariance, returnsOf } from './sample.js';
import type { Caution } from './verdict.js';

// Each takes figures and replays, of one security or of many, and gives its caution or none.

/** A spread that is set to the rounded figure of the message must do. */
const ROUNDING = 1.01;
const LEVEL = 0.05;

/** Words a replay's return, as "+4.4% a year". */
export type ReturnWording = (run: Replay) => string;

export function returnWording(years: number): ReturnWording {
  if (years < SHORTEST_YEAR) return (run) => signedPercent(growthOf(run) - 1);
  return (run) => `${signedPercent(compound(log(growthOf(run)), years))} a year`;
}

/** `when` is a date or a bar, with its preposition. */
export function ruinCaution(when: string): Caution {
  return { code: 'RUINED', message: `The account was ruined ${when}: following the signals lost everything.` };
}

/** The gap between the simulator's purchases and its sales, as a fraction of these prices. */
export function simulatedSpread({ spread, slippage, costUnit }: TradingCosts, closes: readonly number[]): number {
  return (spread + 2 * slippage) * (costUnit === 'points' ? mean(closes.map((close) => 1 / close)) : 1);
}

const SPREAD_FINDINGS: Record<ObservedSpread['source'], string> = {
  quotes: "The bars' bid and ask show a spread of",
  tick: 'One tick of the price is a spread of',
  bounce: 'The prices bounce as if between a bid and an ask with a spread of',
  closes: 'Unless the closes truly reverse, which only opens or quotes could tell, they bounce within a spread of',
};

/** `tradeAt` gives the replay that pays the observed spread. */
export function costCaution(
  observed: ObservedSpread,
  simulated: number,
  { run, tradeAt, word }: { run: Replay; tradeAt: () => Replay; word: ReturnWording },
): Caution | undefined {
  if (!(observed.least > ROUNDING * Math.max(0, simulated))) return undefined;
  const [shown, paid] = [observed.spread, simulated].map((spread) => `${significant(100 * spread, 3)}%`);
  const [atThat, asIs] = [tradeAt(), run].map(word);
  const effect = atThat === asIs ? '' : ` At that spread the return is ${atThat}, not ${asIs}.`;
  const remedy = observed.source === 'quotes' ? 'Set simulator.fill to "bidAsk".' : 'Raise simulator.spread.';
  return {
    code: 'COSTS_TOO_LOW',
    message: `${SPREAD_FINDINGS[observed.source]} ${shown}, but only ${paid} was simulated.${effect} ${remedy}`,
  };
}

/**
 * Whether a delay takes over half of what `prompt` gained, against any benchmark that it beat, and more than luck would.
 * Cash is always a benchmark.
 */
export function needsPromptFills(prompt: Replay, late: Replay, benchmarks: readonly Replay[]): boolean {
  const [growth, lateGrowth] = [prompt, late].map(growthOf);
  const beaten = [1, ...benchmarks.map(growthOf)].filter((benchmark) => benchmark < growth);
  if (!beaten.some((benchmark) => lateGrowth < Math.sqrt(growth * benchmark))) return false;
  const lateReturns = returnsOf(late);
  const losses = returnsOf(prompt).map((value, index) => value - lateReturns[index]);
  const standardError = Math.sqrt(longRunVariance(losses) / losses.length);
  return lateGrowth === 0 || testAboveZero({ value: mean(losses), standardError }).pValue <= LEVEL;
}

export function closeCaution(
  prompt: Replay,
  late: Replay,
  fill: 'nextOpen' | 'nextClose',
  word: ReturnWording,
): Caution {
  const when = fill === 'nextOpen' ? 'at the next open' : 'a bar late';
  return {
    code: 'NEEDS_THE_CLOSE',
    message: `The profit needs a fill at the very close that gave the signal: ${word(prompt)} there, but ${word(late)} ${when}.`,
  };
}
