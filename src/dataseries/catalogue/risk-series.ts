import type { CompoundingInterval } from '../../core/calendar/calendar-view.js';
import { log } from '../../core/portable-math.js';
import { integer, real, withDefault } from '../../core/schema.js';
import { valueAtRiskOf } from '../distribution.js';
import { confidence, inCash, interval, period, riskFreeRate } from '../parameters.js';
import { overPeriod, type Span } from '../period.js';
import {
  compoundReturn,
  interestIn,
  logReturnAt,
  logReturnMoments,
  type PricePath,
  returnBetween,
  volatilityOf,
} from '../price-path.js';
import { computed, type SeriesContext } from '../series-definition.js';
import type { SeriesView } from '../series-view.js';
import { Drawdown } from '../windows/drawdown.js';
import { SortedSample } from '../windows/sorted-sample.js';
import { Sums, single } from '../windows/sums.js';
import { type Measure, Window, windowsByVariant } from '../windows/window.js';
import type { PathOf } from './path-series.js';

/** A standard deviation per bar below this is the rounding of a steady return, and no risk to divide by. */
const ROUNDING_NOISE = 1e-14;

const horizon = withDefault(integer({ min: 1 }), 1, 'The bars over which a loss is measured.');
const target = withDefault(real({ above: -1 }), 0, 'The minimum acceptable return per interval, as a fraction.');

export function drawdownOf(path: PricePath): Measure<Drawdown> {
  return { key: `${path.name} drawdown`, create: () => new Drawdown(path) };
}

/** min(0, r − ln(1 + target) / bars per interval)², with the bars per interval as they were known at each bar. */
export function squaredShortfalls(
  { trading }: SeriesView,
  path: PricePath,
  least = 0,
  per: CompoundingInterval = 'year',
): Measure<Sums> {
  const logTarget = log(1 + least);
  const terms = single((bar) => {
    const shortfall = Math.min(
      0,
      logReturnAt(path, bar) - (least === 0 ? 0 : logTarget / trading.calendar.barsPer(per, bar)),
    );
    return shortfall * shortfall;
  });
  return { key: least === 0 ? `${path.name} shortfalls` : undefined, create: (slides) => new Sums(1, terms, slides) };
}

/** The returns over every run of so many bars within a span, overlapping ones included. */
function openHorizonReturns(context: SeriesContext, path: PricePath) {
  const windowFor = windowsByVariant(context, (bars: number) => ({
    key: `${path.name} returns over ${bars}`,
    lookBack: bars,
    create: () => new SortedSample((bar) => returnBetween(path, bar - bars, bar)),
  }));
  return ({ from, to }: Span, bars: number) =>
    to - from >= bars ? windowFor(bars).cover(from + bars - 1, to) : undefined;
}

function valueAtRiskSeries(pathOf: PathOf, description: string, baselineOf: (returns: SortedSample) => number) {
  return computed('fraction', description, { period, horizon, confidence, inCash }, (context, params) => {
    const path = pathOf(context);
    const returnsIn = openHorizonReturns(context, path);
    return overPeriod(context, path.origin, params.period, (span) => {
      const returns = returnsIn(span, params.horizon);
      if (!returns) return undefined;
      const loss = baselineOf(returns) + valueAtRiskOf(returns.ascending, returns.count, params.confidence);
      return params.inCash ? loss * path.at(span.to) : loss;
    });
  });
}

function openDrawdown(context: SeriesContext, path: PricePath) {
  const window = new Window(context, drawdownOf(path));
  return ({ from, to }: Span) =>
    from === to ? Math.max(0, -returnBetween(path, from, to)) : (window.cover(from, to)?.value ?? Number.NaN);
}

/** The risk measures of a price path. `subject` names it in descriptions. */
export function riskSeries(pathOf: PathOf, subject: string) {
  return {
    valueAtRisk: valueAtRiskSeries(
      pathOf,
      `The loss of ${subject} over the horizon that was reached or passed in a share 1 − confidence of the period's overlapping samples. It is negative if even that was a gain.`,
      () => 0,
    ),
    relativeValueAtRisk: valueAtRiskSeries(
      pathOf,
      `The value at risk of ${subject} plus its mean return over the horizon.`,
      (returns) => returns.mean,
    ),

    sharpeRatio: computed(
      'ratio',
      `(Compound return − risk-free rate) / historical volatility, of ${subject}. It needs 0.75 of an interval and some volatility.`,
      { period, interval, riskFreeRate },
      (context, params) => {
        const path = pathOf(context);
        const window = new Window(context, logReturnMoments(path));
        return overPeriod(context, path.origin, params.period, (span) => {
          const returns = window.cover(span.from, span.to);
          if (returns?.count !== span.to - span.from) return undefined;
          const barsPerInterval = context.trading.calendar.barsPer(params.interval, span.to);
          const volatility = volatilityOf(returns, barsPerInterval);
          if (volatility < ROUNDING_NOISE * Math.sqrt(barsPerInterval)) return undefined;
          const riskFree = params.riskFreeRate ?? interestIn(context, span, params.interval);
          return (compoundReturn(context, path, span, params.interval) - riskFree) / volatility;
        });
      },
    ),

    sortinoRatio: computed(
      'ratio',
      `(Compound return − target) / downside volatility, of ${subject}. Shortfalls are averaged over all bars. It needs 0.75 of an interval and a bar below the target.`,
      { period, interval, target },
      (context, params) => {
        const path = pathOf(context);
        const window = new Window(context, squaredShortfalls(context, path, params.target, params.interval));
        return overPeriod(context, path.origin, params.period, (span) => {
          const squares = window.cover(span.from, span.to);
          if (squares?.count !== span.to - span.from || Math.sqrt(squares.mean()) < ROUNDING_NOISE) return undefined;
          const downside = Math.sqrt(squares.mean() * context.trading.calendar.barsPer(params.interval, span.to));
          return (compoundReturn(context, path, span, params.interval) - params.target) / downside;
        });
      },
    ),

    riskAdjustedReturn: computed(
      'ratio',
      `Compound return / value at risk over one interval, of ${subject}. It needs a whole interval and a value at risk above 0.`,
      { period, interval, confidence },
      (context, params) => {
        const path = pathOf(context);
        const returnsIn = openHorizonReturns(context, path);
        return overPeriod(context, path.origin, params.period, (span) => {
          const bars = Math.max(1, Math.round(context.trading.calendar.barsPer(params.interval, span.to)));
          const returns = returnsIn(span, bars);
          const loss = returns ? valueAtRiskOf(returns.ascending, returns.count, params.confidence) : 0;
          return loss > 0 ? compoundReturn(context, path, span, params.interval) / loss : undefined;
        });
      },
    ),

    maxDrawdown: computed(
      'fraction',
      `The largest fall of ${subject} from a peak within the period, as a positive fraction.`,
      { period },
      (context, params) => {
        const path = pathOf(context);
        return overPeriod(context, path.origin, params.period, openDrawdown(context, path));
      },
    ),

    marRatio: computed(
      'ratio',
      `Compound annual return / maximum drawdown, of ${subject}. It needs 0.75 of a year and a drawdown.`,
      { period },
      (context, params) => {
        const path = pathOf(context);
        const drawdownIn = openDrawdown(context, path);
        return overPeriod(
          context,
          path.origin,
          params.period,
          (span) => compoundReturn(context, path, span, 'year') / drawdownIn(span),
        );
      },
    ),
  };
}
