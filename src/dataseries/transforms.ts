import * as z from 'zod/mini';
import { described, integer, optional, withDefault } from '../core/schema.js';
import type { Reader, SeriesContext } from './series-definition.js';
import { Regression, Sums, single } from './windows/sums.js';
import { type Measure, Window } from './windows/window.js';

const barsFrom = (min: number) => integer({ min, max: 10_000_000 });

/** The parameters that every numeric series takes. */
export const transformParameters = {
  autocorrelation: optional(
    z.strictObject({
      lag: withDefault(barsFrom(1), 1, 'The distance between the values of a pair, in bars.'),
      bars: described(barsFrom(2), 'The number of trailing pairs.'),
    }),
    'Gives the correlation of the series with its own earlier values instead.',
  ),
  movingAverage: optional(barsFrom(1), 'Gives the mean over this many trailing bars instead.'),
};

/** What any numeric series can be turned into. With both, the result is the moving average of the autocorrelation. */
export interface SeriesTransforms {
  /** The correlation of the last `bars` values with those `lag` bars before them. The default lag is 1. */
  autocorrelation?: { lag?: number; bars: number };
  /** The mean over this many trailing bars. */
  movingAverage?: number;
}

/** Each call gives a reader of its own, so that readers at different bars do not undo each other's windows. */
export interface Source {
  open(): Reader<number>;
  readonly hasGaps: boolean;
}

function trailing<Kind extends Sums>(
  context: SeriesContext,
  source: Source,
  length: number,
  measure: Measure<Kind> & { lookBack: number },
  result: (sums: Kind) => number,
): Reader<number> {
  const window = new Window(context, measure);
  const readOldest = source.open();
  return (bar) => {
    const { firstBar } = context.engine;
    const oldest = bar - length + 1 - measure.lookBack;
    // The window may hold values that can no longer be worked out. They must not count, for a new one would lack them.
    if (
      firstBar > 1 &&
      (source.hasGaps ? oldest <= firstBar : oldest < firstBar || !Number.isFinite(readOldest(oldest)))
    ) {
      return Number.NaN;
    }
    const sums = window.cover(bar - length, bar);
    return sums && (source.hasGaps || sums.count === length) ? result(sums) : Number.NaN;
  };
}

function movingAverageOf(context: SeriesContext, source: Source, length: number): Source {
  const open = () => {
    const terms = single(source.open());
    const measure = { lookBack: 0, create: (slides: boolean) => new Sums(1, terms, slides) };
    return trailing(context, source, length, measure, (sums) => sums.mean());
  };
  return { open, hasGaps: false };
}

function autocorrelationOf(context: SeriesContext, source: Source, lag: number, length: number): Source {
  const open = () => {
    const readEarlier = source.open();
    const readLater = source.open();
    const writePair = (bar: number, pair: Float64Array) => {
      pair[0] = readEarlier(bar - lag);
      pair[1] = readLater(bar);
    };
    const measure = { lookBack: lag, create: (slides: boolean) => new Regression(writePair, slides) };
    return trailing(context, source, length, measure, (pairs) => pairs.correlation);
  };
  return { open, hasGaps: false };
}

export function transform(context: SeriesContext, source: Source, transforms: SeriesTransforms): Source {
  const { autocorrelation: pairs, movingAverage } = transforms;
  const inner = pairs ? autocorrelationOf(context, source, pairs.lag ?? 1, pairs.bars) : source;
  return movingAverage ? movingAverageOf(context, inner, movingAverage) : inner;
}
