import { mean, quantile, sampleStandardDeviation } from 'simple-statistics';
import { log } from '../core/portable-math.js';
import { RandomStream } from '../core/random-stream.js';
import { drawdownsOf } from '../dataseries/windows/drawdown.js';
import type { Replay } from '../simulation/fill-loop.js';
import type { Backtest } from './backtest.js';
import { resampleTotals } from './block-bootstrap.js';
import { deflateSharpe } from './deflated-sharpe.js';
import { SHORTEST_YEAR, yearsBetween } from './periods.js';
import { compound, growthOf, orNull, shapeOf } from './sample.js';
import type { VerdictEvidence, VerdictOptions } from './verdict.js';

export type ResolvedOptions = Required<Omit<VerdictOptions, 'trialVariance'>> & Pick<VerdictOptions, 'trialVariance'>;

const SMALLEST_SPREAD = 1e-9;

export function returnsBetween(
  { history, firstBar: start }: Backtest,
  { wealth }: Replay,
  firstBar: number,
  lastBar: number,
) {
  const years = yearsBetween(history, firstBar, lastBar);
  const growth = wealth[lastBar - start] / wealth[firstBar - start];
  return {
    totalReturn: orNull(growth - 1),
    annualReturn: years >= SHORTEST_YEAR ? orNull(compound(log(growth), years)) : null,
  };
}

/** The mean return of a ruined account can be above 0, so it has no ratio. Nor has one that stayed in cash. */
function sharpeOf(backtest: Backtest, run: Replay): number {
  if (growthOf(run) === 0 || run.transactions === 0) return Number.NaN;
  const returns = backtest.returnsAboveCash(run);
  return (mean(returns) / sampleStandardDeviation(returns)) * Math.sqrt(backtest.barsPerYear);
}

export function riskOf(backtest: Backtest, run: Replay) {
  return {
    sharpeRatio: orNull(sharpeOf(backtest, run)),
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
export function breakEven(isAheadAt: (spread: number) => boolean): number | null {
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

function deflatedSharpeOf(backtest: Backtest, options: ResolvedOptions): VerdictEvidence['deflatedSharpe'] {
  const { run, barsPerYear } = backtest;
  const returns = backtest.returnsAboveCash(run);
  const deflated = deflateSharpe({
    ...shapeOf(returns),
    sharpe: sharpeOf(backtest, run),
    trialVariance: options.trialVariance ?? barsPerYear / returns.length,
    trials: options.trials,
    bars: returns.length,
    barsPerYear,
  });
  return Number.isFinite(deflated.probability + deflated.hurdle) ? deflated : null;
}

/** How much of the advice's worth is left after allowing for luck and for delay. */
export function robustnessOf(backtest: Backtest, options: ResolvedOptions) {
  const returnAt = (fill: keyof VerdictEvidence['returnByFill']) =>
    orNull(compound(log(growthOf(backtest.filledAt(fill))), backtest.periods));
  return {
    deflatedSharpe: deflatedSharpeOf(backtest, options),
    returnByFill: { close: returnAt('close'), nextOpen: returnAt('nextOpen'), nextClose: returnAt('nextClose') },
  };
}
