import { mean, quantile, sampleStandardDeviation } from 'simple-statistics';
import { log } from '../core/portable-math.js';
import { RandomStream } from '../core/random-stream.js';
import { drawdownsOf } from '../dataseries/windows/drawdown.js';
import { fillsAtClose, type Replay } from '../simulation/fill-loop.js';
import { resampleTotals } from './block-bootstrap.js';
import { type Comparison, mapContenders, RIVALS } from './contenders.js';
import type { Contest } from './contest.js';
import { deflateSharpe } from './deflated-sharpe.js';
import { type Judged, SHORTEST_YEAR, yearsBetween } from './periods.js';
import { compound, growthOf, orNull, returnsOf, shapeOf } from './sample.js';
import type { VerdictContenders, VerdictEvidence, VerdictOptions, VerdictOutcome } from './verdict.js';

export type ResolvedOptions = Required<Omit<VerdictOptions, 'trialVariance'>> & Pick<VerdictOptions, 'trialVariance'>;

const FREE = { fixedFee: 0, variableFee: 0, slippage: 0, costUnit: 'fraction' } as const;
const SMALLEST_SPREAD = 1e-9;

export function returnsBetween(
  { view, firstBar: start }: Judged,
  { wealth }: Replay,
  firstBar: number,
  lastBar: number,
) {
  const years = yearsBetween(view, firstBar, lastBar);
  const growth = wealth[lastBar - start] / wealth[firstBar - start];
  return {
    totalReturn: orNull(growth - 1),
    annualReturn: years >= SHORTEST_YEAR ? orNull(compound(log(growth), years)) : null,
  };
}

/** The share of the moves between two closes that were called right. Where either is flat, it counts half. */
export function accuracyOf(
  { moves, firstBar: start }: Contest,
  calls: readonly number[],
  firstBar: number,
  lastBar: number,
): number {
  let lead = 0;
  for (let index = firstBar - start; index < lastBar - start; index++) lead += moves[index] * calls[index];
  return (1 + lead / (lastBar - firstBar)) / 2;
}

/** How each contender fared from the close of one bar to that of another. */
export function outcomesOf(contest: Contest, firstBar: number, lastBar: number): VerdictContenders<VerdictOutcome> {
  return mapContenders(contest.contenders, (contender) => ({
    accuracy: accuracyOf(contest, contender.calls, firstBar, lastBar),
    ...returnsBetween(contest, contender, firstBar, lastBar),
  }));
}

/** The mean return of a ruined account can be above 0, so it has no ratio. */
function sharpeOf(run: Replay, barsPerYear: number): number {
  const returns = returnsOf(run);
  return growthOf(run) > 0 ? (mean(returns) / sampleStandardDeviation(returns)) * Math.sqrt(barsPerYear) : Number.NaN;
}

export function riskOf(run: Replay, barsPerYear: number) {
  return {
    sharpeRatio: orNull(sharpeOf(run, barsPerYear)),
    maxDrawdown: drawdownsOf(run.wealth).reduce((deepest, drawdown) => Math.max(deepest, drawdown)),
    transactions: run.transactions,
  };
}

/** The return of `run` less that of each other, per one of so many periods. Null where either is ruined. */
export function excessReturnsOf(run: Replay, others: readonly Replay[], periods: number, options: ResolvedOptions) {
  const paths = [run, ...others].map(({ wealth }) => wealth.map((now) => log(now / wealth[0])));
  const totals = paths.map((path) => path[path.length - 1]);
  const resamples = resampleTotals(paths, options.resamples, new RandomStream(options.seed, 'verdict bootstrap'));
  return others.map((_, index) => {
    const excessOf = (sums: number[]) => compound(sums[0], periods) - compound(sums[index + 1], periods);
    const estimate = excessOf(totals);
    const excesses = resamples.map(excessOf);
    if (![totals[0], totals[index + 1], estimate, ...excesses].every(Number.isFinite)) return null;
    return { estimate, low: quantile(excesses, options.level / 2), high: quantile(excesses, 1 - options.level / 2) };
  });
}

/** The widest spread at which the model stays ahead, found by halving on a log scale. */
function breakEven(isAheadAt: (spread: number) => boolean): number | null {
  let low = SMALLEST_SPREAD;
  let high = 1;
  if (!isAheadAt(low)) return null;
  if (isAheadAt(high)) return high;
  while (high > low * 1.0001) {
    const middle = Math.sqrt(low * high);
    if (isAheadAt(middle)) low = middle;
    else high = middle;
  }
  return low;
}

function breakEvenSpreadsOf(contest: Contest): VerdictEvidence['breakEvenSpread'] {
  const fill = fillsAtClose(contest.settings.fill) ? 'close' : contest.settings.fill;
  const growthAt = (name: 'model' | 'alwaysLong', spread: number) =>
    growthOf(contest.trade(contest.contenders[name], { ...FREE, spread, fill }));
  return {
    againstCash: breakEven((spread) => growthAt('model', spread) > 1),
    againstAlwaysLong: breakEven((spread) => growthAt('model', spread) > growthAt('alwaysLong', spread)),
  };
}

export function deflatedSharpeOf(
  run: Replay,
  barsPerYear: number,
  options: ResolvedOptions,
): VerdictEvidence['deflatedSharpe'] {
  const returns = returnsOf(run);
  const deflated = deflateSharpe({
    ...shapeOf(returns),
    sharpe: sharpeOf(run, barsPerYear),
    trialVariance: options.trialVariance ?? barsPerYear / returns.length,
    trials: options.trials,
    bars: returns.length,
    barsPerYear,
  });
  return Number.isFinite(deflated.probability + deflated.hurdle) ? deflated : null;
}

/** Returns are given a year, unless the bars span too little of one. */
function scaleOf({ view, firstBar, moves }: Contest) {
  const years = yearsBetween(view, firstBar, view.lastBar);
  return years >= SHORTEST_YEAR
    ? ({ returnsPer: 'year', periods: years, barsPerYear: moves.length / years } as const)
    : ({ returnsPer: 'span', periods: 1, barsPerYear: view.trading.calendar.barsPer('year') } as const);
}

/** What the calls were worth in money, beside the rivals. */
export function comparisonOf(contest: Contest, options: ResolvedOptions): Comparison {
  const { view, firstBar, contenders, neutral } = contest;
  const { model } = contenders;
  const { returnsPer, periods, barsPerYear } = scaleOf(contest);
  const outcomes = outcomesOf(contest, firstBar, view.lastBar);
  const others = [...RIVALS.map((rival) => contenders[rival]), ...(neutral ? [neutral] : [])];
  const [alwaysLong, repeatLastMove, ar1, overNeutral] = excessReturnsOf(model, others, periods, options);
  const { sizing } = view.trading.settings;
  return {
    contenders: mapContenders(outcomes, (outcome, name) => ({ ...outcome, ...riskOf(contenders[name], barsPerYear) })),
    neutral: neutral
      ? {
          exposure: Math.min(sizing.neutral, sizing.maxExposure),
          awayShare: mean(model.exposures.map((exposure, index) => Number(exposure !== neutral.exposures[index]))),
          ...returnsBetween(contest, neutral, firstBar, view.lastBar),
          ...riskOf(neutral, barsPerYear),
          excessReturn: overNeutral,
        }
      : null,
    returnsPer,
    excessReturn: { alwaysLong, repeatLastMove, ar1 },
  };
}

/** How much of that worth is left after allowing for luck, for costs and for delay. */
export function robustnessOf(contest: Contest, options: ResolvedOptions) {
  const { periods, barsPerYear } = scaleOf(contest);
  const returnAt = (fill: keyof VerdictEvidence['returnByFill']) =>
    orNull(compound(log(growthOf(contest.filledAt(fill))), periods));
  return {
    deflatedSharpe: deflatedSharpeOf(contest.contenders.model, barsPerYear, options),
    breakEvenSpread: breakEvenSpreadsOf(contest),
    returnByFill: { close: returnAt('close'), nextOpen: returnAt('nextOpen'), nextClose: returnAt('nextClose') },
  } satisfies Partial<VerdictEvidence>;
}
