import * as z from 'zod/mini';
import { log } from '../../core/portable-math.js';
import { real, withDefault } from '../../core/schema.js';
import { distributionOfSorted } from '../distribution.js';
import { assumedMean, interval, method, period } from '../parameters.js';
import { openPeriod, overPeriod } from '../period.js';
import {
  compoundReturn,
  logReturnAt,
  logReturnMoments,
  type PricePath,
  returnBetween,
  volatilityOf,
} from '../price-path.js';
import { computed, distribution, type SeriesContext } from '../series-definition.js';
import { SortedSample } from '../windows/sorted-sample.js';
import { Moments } from '../windows/sums.js';
import { WeightedMean } from '../windows/weighted-mean.js';
import { Window } from '../windows/window.js';

/** Weighted volatility leaves out the oldest bars, which together would carry this share of the weight. */
const NEGLIGIBLE_WEIGHT = 0.001;

const decay = withDefault(real({ above: 0, max: 0.999 }), 0.94, "Each bar's weight as a fraction of the next bar's.");
const logarithmic = withDefault(z.boolean(), false, 'Whether to take log returns.');

export type PathOf = (context: SeriesContext) => PricePath;

/** The return and volatility series of a price path. `subject` names it in descriptions. */
export function pathSeries(pathOf: PathOf, subject: string) {
  const perBar = (description: string, calculate: (path: PricePath, bar: number) => number) =>
    computed('fraction', description, {}, (context) => calculate.bind(undefined, pathOf(context)));
  const barReturn = (path: PricePath, bar: number) => returnBetween(path, bar - 1, bar);

  return {
    barReturn: perBar(`The return of ${subject} since the bar before.`, barReturn),
    logReturn: perBar(`The log return of ${subject} since the bar before.`, logReturnAt),
    absoluteReturn: perBar(`The size of the bar return of ${subject}.`, (path, bar) => Math.abs(barReturn(path, bar))),
    absoluteLogReturn: perBar(`The size of the log return of ${subject}.`, (path, bar) =>
      Math.abs(logReturnAt(path, bar)),
    ),

    returnDistribution: distribution(
      'fraction',
      `The bar returns of ${subject} over the period.`,
      { period, logarithmic },
      (context, params) => {
        const path = pathOf(context);
        const spanAt = openPeriod(context, path.origin, params.period);
        const returnAt = params.logarithmic ? logReturnAt : barReturn;
        const term = (bar: number) => returnAt(path, bar);
        const ranks = new Window(context, { create: () => new SortedSample(term) });
        const moments = new Window(context, { create: (slides) => new Moments(term, slides) });
        return (bar) => {
          const span = spanAt(bar);
          const sample = span && ranks.cover(span.from, span.to);
          const sums = span && moments.cover(span.from, span.to);
          if (!sample || !sums) return undefined;
          const { count, mean, fractions } = sample;
          const standardDeviation = Math.sqrt(sums.squaredDeviations() / count);
          return distributionOfSorted(sample.ascending.subarray(0, count), {
            mean,
            standardDeviation,
            areWhole: fractions === 0,
          });
        };
      },
    ),

    return: computed(
      'fraction',
      `The return of ${subject} over the period. A compound return needs at least 0.75 of an interval.`,
      { period, method, interval },
      (context, params) => {
        const path = pathOf(context);
        return overPeriod(context, path.origin, params.period, (span) =>
          params.method === 'compound'
            ? compoundReturn(context, path, span, params.interval)
            : returnBetween(path, span.from, span.to),
        );
      },
    ),

    volatility: computed(
      'fraction',
      `Historical volatility: the sample standard deviation of the log returns of ${subject}, per interval. It needs 2 bars.`,
      { period, interval, mean: assumedMean },
      (context, params) => {
        const path = pathOf(context);
        const window = new Window(context, logReturnMoments(path));
        return overPeriod(context, path.origin, params.period, ({ from, to }) => {
          const returns = window.cover(from, to);
          if (returns?.count !== to - from) return undefined;
          return volatilityOf(returns, context.trading.calendar.barsPer(params.interval, to), params.mean);
        });
      },
    ),

    weightedVolatility: computed(
      'fraction',
      `The root of the exponentially weighted mean squared log return of ${subject}, per interval. It needs 2 bars.`,
      { period, interval, decay },
      (context, params) => {
        const path = pathOf(context);
        const mostBars = Math.ceil(log(NEGLIGIBLE_WEIGHT) / log(params.decay));
        const square = (bar: number) => {
          const logReturn = logReturnAt(path, bar);
          return logReturn * logReturn;
        };
        const window = new Window(context, { create: () => new WeightedMean(square, params.decay) });
        return overPeriod(context, path.origin, params.period, ({ from, to }) => {
          const squares = to - from < 2 ? undefined : window.cover(Math.max(from, to - mostBars), to);
          return squares && Math.sqrt(squares.value * context.trading.calendar.barsPer(params.interval, to));
        });
      },
    ),
  };
}
