import type { CompoundingInterval } from '../../core/calendar/calendar-view.js';
import { bucketOf } from '../calendar-buckets.js';
import { LastPassing, type Span } from '../period.js';
import { returnBetween, securityPath, simulatorPath } from '../price-path.js';
import type { SeriesContext } from '../series-definition.js';
import { Regression } from '../windows/sums.js';
import { type Measure, Window } from '../windows/window.js';

export const LEAST_BETA_SAMPLES = 20;

function pairWriter(context: SeriesContext) {
  const security = securityPath(context);
  const simulator = simulatorPath(context);
  return (from: number, to: number, pair: Float64Array) => {
    pair[0] = returnBetween(security, from, to);
    pair[1] = returnBetween(simulator, from, to);
  };
}

export function barReturnPairs(context: SeriesContext): Measure<Regression> {
  const write = pairWriter(context);
  return {
    key: 'simulator against security',
    create: (slides) => new Regression((bar, pair) => write(bar - 1, bar, pair), slides),
  };
}

/** An interval is known to be over when the next one's first bar comes, so that is the bar at which its pair counts. */
function openIntervalPairs(context: SeriesContext, interval: CompoundingInterval) {
  const { engine } = context;
  const bucket = (bar: number) => bucketOf(engine, bar, interval);
  const write = pairWriter(context);
  const writePair = (bar: number, pair: Float64Array) => {
    const ended = bucket(bar - 1);
    let from = bar - 1;
    if (bucket(bar) !== ended) while (from >= engine.firstBar && bucket(from) === ended) from--;
    if (from < bar - 1) write(from, bar - 1, pair);
    else pair[0] = Number.NaN;
  };
  const window = new Window(context, { create: (slides) => new Regression(writePair, slides) });
  const search = new LastPassing();
  return ({ from, to }: Span) => {
    const first = bucket(from);
    const firstEnd = from >= engine.firstBar ? search.find(from, to, (bar) => bucket(bar) <= first) : Number.NaN;
    return firstEnd < to ? window.cover(firstEnd + 1, to) : undefined;
  };
}

/** The simulator's returns against the security's, over each bar or each whole calendar interval of a span. */
export function openRegression(context: SeriesContext, interval: CompoundingInterval) {
  const window = new Window(context, barReturnPairs(context));
  const pairsIn =
    interval === 'bar' ? ({ from, to }: Span) => window.cover(from, to) : openIntervalPairs(context, interval);
  return (span: Span) => {
    // A ruined account has no returns any more, and those before its ruin do not speak for the span.
    if (context.trading.columns.wealth.at(span.to) === 0) return undefined;
    const pairs = pairsIn(span);
    return pairs && pairs.count >= LEAST_BETA_SAMPLES ? pairs : undefined;
  };
}
