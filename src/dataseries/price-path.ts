import type { CompoundingInterval } from '../core/calendar/calendar-view.js';
import { log, pow } from '../core/portable-math.js';
import type { Origin, Span } from './period.js';
import type { SeriesContext } from './series-definition.js';
import type { SeriesView } from './series-view.js';
import { Moments, type Term } from './windows/sums.js';
import type { Measure } from './windows/window.js';

/** A return is not compounded up from less than this share of an interval. */
const LEAST_INTERVALS = 0.75;

/** A level that moves from bar to bar: the security's price, the virtual market's, or the simulator's wealth. */
export interface PricePath {
  readonly name: 'security' | 'market' | 'simulator';
  readonly origin: Origin;
  at(bar: number): number;
  /** The level that returns from this bar on are measured from. At a start it is known even beyond history. */
  baseAt(bar: number): number;
}

export function securityPath({ engine, trading }: SeriesView): PricePath {
  const at = (bar: number) => engine.columns.close.at(bar);
  const baseAt = (bar: number) => {
    if (bar >= engine.firstBar) return at(bar);
    return [engine.start, trading.simulator.start].find((start) => start?.bar === bar)?.close ?? Number.NaN;
  };
  return { name: 'security', origin: 'modelStart', at, baseAt };
}

export function marketPath(context: SeriesContext): PricePath {
  const { engine } = context;
  const at = (bar: number) => engine.columns.marketPrice.at(bar);
  const baseAt = (bar: number) =>
    bar < engine.firstBar && bar === engine.start?.bar ? context.retired.firstMarketPrice : at(bar);
  return { name: 'market', origin: 'modelStart', at, baseAt };
}

/** Its base at the start is the capital, so that the cost of the first transaction counts. */
export function simulatorPath({ trading }: SeriesView): PricePath {
  const at = (bar: number) => trading.columns.wealth.at(bar);
  const baseAt = (bar: number) => {
    const { start } = trading.simulator;
    return bar === start?.bar ? start.capital : at(bar);
  };
  return { name: 'simulator', origin: 'simulatorStart', at, baseAt };
}

export function returnBetween(path: PricePath, from: number, to: number): number {
  return path.at(to) / path.baseAt(from) - 1;
}

export function logReturnAt(path: PricePath, bar: number): number {
  return log(path.at(bar) / path.baseAt(bar - 1));
}

export function intervalsIn(
  { engine, trading }: SeriesView,
  { from, to }: Span,
  interval: CompoundingInterval,
): number {
  if (from >= engine.firstBar) return trading.calendar.intervalsBetween(from, to, interval);
  const start = [trading.modelStart, trading.simulator.start].find((point) => point?.bar === from);
  return start ? trading.calendar.intervalsSince(start, to, interval) : Number.NaN;
}

/** (end / base)^(1 / intervals) − 1. */
export function compoundReturn(view: SeriesView, path: PricePath, span: Span, interval: CompoundingInterval): number {
  const intervals = intervalsIn(view, span, interval);
  return intervals >= LEAST_INTERVALS ? pow(path.at(span.to) / path.baseAt(span.from), 1 / intervals) - 1 : Number.NaN;
}

/** What cash earned over a span, as a compound return per interval. */
export function interestIn(view: SeriesView, span: Span, interval: CompoundingInterval): number {
  const { columns, simulator } = view.trading;
  const end = columns.cashIndex.at(span.to);
  if (Number.isNaN(end)) return 0;
  const kept = span.from >= view.engine.firstBar ? columns.cashIndex.at(span.from) || 1 : Number.NaN;
  const base = span.from === simulator.start?.bar ? simulator.start.cashIndex : kept;
  return pow(end / base, 1 / intervalsIn(view, span, interval)) - 1;
}

export function logReturnMoments(path: PricePath): Measure<Moments> {
  const term: Term = (bar) => logReturnAt(path, bar);
  return { key: `${path.name} log returns`, create: (slides) => new Moments(term, slides) };
}

/** √(barsPerInterval × Σ(r − μ)² / (n − 1)), where μ is the actual mean, or `mean` spread over the interval's bars. */
export function volatilityOf(logReturns: Moments, barsPerInterval: number, mean?: number): number {
  const squares = logReturns.squaredDeviations(mean === undefined ? undefined : mean / barsPerInterval);
  return logReturns.count < 2 ? Number.NaN : Math.sqrt((barsPerInterval * squares) / (logReturns.count - 1));
}
