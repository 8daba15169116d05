import { mean, quantile, sampleStandardDeviation } from 'simple-statistics';
import { exp, log } from '../core/portable-math.js';
import { RandomStream } from '../core/random-stream.js';
import { drawdownsOf } from '../dataseries/windows/drawdown.js';
import type { Replay } from '../simulation/fill-loop.js';
import { resampleTotals } from './block-bootstrap.js';
import { mapContenders } from './contenders.js';
import { type Contest, growthOf } from './contest.js';
import { deflateSharpe } from './deflated-sharpe.js';
import { SHORTEST_YEAR, yearsBetween } from './periods.js';
import { orNull, shapeOf } from './sample.js';
import type { VerdictContenders, VerdictEvidence, VerdictOptions, VerdictOutcome } from './verdict.js';

export type ResolvedOptions = Required<Omit<VerdictOptions, 'trialVariance'>> & Pick<VerdictOptions, 'trialVariance'>;

const FREE = { fixedFee: 0, variableFee: 0, slippage: 0, costUnit: 'fraction' } as const;
const SMALLEST_SPREAD = 1e-9;

function compound(logGrowth: number, periods: number): number {
  return exp(logGrowth / periods) - 1;
}

/** How each contender fared from the close of one bar to that of another. */
export function outcomesOf(contest: Contest, firstBar: number, lastBar: number): VerdictContenders<VerdictOutcome> {
  const [start, end] = [firstBar - contest.firstBar, lastBar - contest.firstBar];
  const years = yearsBetween(contest.view, firstBar, lastBar);
  const moves = contest.moves.slice(start, end);
  return mapContenders(contest.contenders, ({ calls, wealth }) => {
    const growth = wealth[end] / wealth[start];
    return {
      accuracy: (1 + mean(moves.map((move, index) => move * calls[start + index]))) / 2,
      totalReturn: orNull(growth - 1),
      annualReturn: years >= SHORTEST_YEAR ? orNull(compound(log(growth), years)) : null,
    };
  });
}

function returnsOf({ wealth }: Replay): number[] {
  return wealth.slice(1).map((value, index) => (wealth[index] > 0 ? value / wealth[index] - 1 : 0));
}

function sharpeOf(returns: number[], barsPerYear: number): number {
  return (mean(returns) / sampleStandardDeviation(returns)) * Math.sqrt(barsPerYear);
}

function excessReturnsOf(contest: Contest, periods: number, options: ResolvedOptions): VerdictEvidence['excessReturn'] {
  const { model, alwaysLong, repeatLastMove, ar1 } = contest.contenders;
  const paths = [model, alwaysLong, repeatLastMove, ar1].map(({ wealth }) => wealth.map((now) => log(now / wealth[0])));
  const resamples = resampleTotals(paths, options.resamples, new RandomStream(options.seed, 'verdict bootstrap'));
  const against = (rival: number) => {
    const excessOf = (totals: number[]) => compound(totals[0], periods) - compound(totals[rival], periods);
    const totals = paths.map((path) => path[path.length - 1]);
    const estimate = excessOf(totals);
    const excesses = resamples.map(excessOf);
    if (![totals[0], totals[rival], estimate, ...excesses].every(Number.isFinite)) return null;
    return { estimate, low: quantile(excesses, options.level / 2), high: quantile(excesses, 1 - options.level / 2) };
  };
  return { alwaysLong: against(1), repeatLastMove: against(2), ar1: against(3) };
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
  const growthAt = (name: 'model' | 'alwaysLong', spread: number) =>
    growthOf(contest.trade(contest.contenders[name], { ...FREE, spread }));
  return {
    againstCash: breakEven((spread) => growthAt('model', spread) > 1),
    againstAlwaysLong: breakEven((spread) => growthAt('model', spread) > growthAt('alwaysLong', spread)),
  };
}

function deflatedSharpeOf(
  run: Replay,
  barsPerYear: number,
  options: ResolvedOptions,
): VerdictEvidence['deflatedSharpe'] {
  const returns = returnsOf(run);
  const deflated = deflateSharpe({
    ...shapeOf(returns),
    sharpe: sharpeOf(returns, barsPerYear),
    trialVariance: options.trialVariance ?? barsPerYear / returns.length,
    trials: options.trials,
    bars: returns.length,
    barsPerYear,
  });
  return Number.isFinite(deflated.probability + deflated.hurdle) ? deflated : null;
}

/** What the calls were worth in money. */
export function tradingEvidenceOf(contest: Contest, options: ResolvedOptions) {
  const { view, firstBar, contenders } = contest;
  const years = yearsBetween(view, firstBar, view.lastBar);
  const isAnnual = years >= SHORTEST_YEAR;
  const periods = isAnnual ? years : 1;
  const barsPerYear = isAnnual ? contest.moves.length / years : view.trading.calendar.barsPer('year');
  const outcomes = outcomesOf(contest, firstBar, view.lastBar);
  const resultOf = (name: keyof typeof contenders) => ({
    ...outcomes[name],
    sharpeRatio: orNull(sharpeOf(returnsOf(contenders[name]), barsPerYear)),
    maxDrawdown: drawdownsOf(contenders[name].wealth).reduce((deepest, drawdown) => Math.max(deepest, drawdown)),
    transactions: contenders[name].transactions,
  });
  const returnAt = (fill: keyof VerdictEvidence['returnByFill']) =>
    orNull(compound(log(growthOf(contest.trade(contenders.model, { fill }))), periods));
  return {
    contenders: {
      model: resultOf('model'),
      alwaysLong: resultOf('alwaysLong'),
      repeatLastMove: resultOf('repeatLastMove'),
      ar1: resultOf('ar1'),
    },
    returnsPer: isAnnual ? 'year' : 'span',
    excessReturn: excessReturnsOf(contest, periods, options),
    deflatedSharpe: deflatedSharpeOf(contenders.model, barsPerYear, options),
    breakEvenSpread: breakEvenSpreadsOf(contest),
    returnByFill: { close: returnAt('close'), nextOpen: returnAt('nextOpen'), nextClose: returnAt('nextClose') },
  } satisfies Partial<VerdictEvidence>;
}
