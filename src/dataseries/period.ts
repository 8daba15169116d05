import * as z from 'zod/mini';
import { DAY, MINUTE } from '../core/bar.js';
import { COMPOUNDING_INTERVALS, type CompoundingInterval } from '../core/calendar/calendar-view.js';
import { suggestNearest } from '../core/nearest-match.js';
import { described, integer } from '../core/schema.js';
import type { EngineView } from '../forecast/engine-view.js';
import type { SeriesView } from './series-view.js';

const ISO_DATE = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d{1,3})?)?)(Z|[+-]\d\d:\d\d)?)?$/;
const DATE_HELP = 'write a date such as "2020-01-31" or "2020-01-31 09:30", or give epoch milliseconds';
const MONTHS_IN = { month: 1, quarter: 3, year: 12 };

interface Moment {
  readonly time: number;
  /** A date without a zone is read on the market's wall clock. */
  readonly isWallTime: boolean;
  /** The last millisecond that it covers: a date without a time stands for the whole day. */
  readonly end: number;
}

function momentOf(date: string | number): Moment {
  if (typeof date === 'number') return { time: date, isWallTime: false, end: date };
  const [, day, clock, zone] = ISO_DATE.exec(date) ?? [];
  // Date.parse rolls 30 February over into March.
  const isRealDay = new Date(`${day}T00:00Z`).getUTCDate() === Number(day?.slice(8));
  const time = isRealDay ? Date.parse(`${day}T${clock ?? '00:00'}${zone ?? 'Z'}`) : Number.NaN;
  return { time, isWallTime: zone === undefined, end: clock === undefined ? time + DAY - 1 : time };
}

const isDate = (value: string | number) => Number.isFinite(momentOf(value).time);
const date = z.union([z.string(), z.number()]).check(z.refine(isDate, DATE_HELP));
const start = z.enum(['modelStart', 'simulatorStart']);

const PERIOD_KEYS = ['bars', 'last', 'interval', 'since', 'from', 'to'];
const SHAPES = 'one of { bars }, { last, interval }, { since } and { from, to }';

function explainPeriod(input: unknown): string {
  const entries = typeof input === 'object' && input !== null ? Object.entries(input) : [];
  const keys = entries.map(([key]) => key);
  const unknown = keys.find((key) => !PERIOD_KEYS.includes(key));
  if (unknown !== undefined)
    return `there is no "${unknown}".${suggestNearest(unknown, PERIOD_KEYS)} A period is ${SHAPES}`;
  if (entries.some(([, value]) => value instanceof Date)) return DATE_HELP;
  if (keys.includes('last'))
    return `"last" is a whole number, and needs an "interval": ${COMPOUNDING_INTERVALS.join(', ')}`;
  return `a period is ${SHAPES}`;
}

export const periodSchema = z.union(
  [
    z.strictObject({ bars: described(integer({ min: 1 }), 'The number of trailing bars.') }),
    z.strictObject({
      last: described(integer({ min: 1, max: 100_000 }), 'The number of trailing intervals.'),
      interval: described(z.enum(COMPOUNDING_INTERVALS), 'Their length.'),
    }),
    z.strictObject({
      since: described(
        z
          .union([start, z.string(), z.number()])
          .check(
            z.refine(
              (value) => start.safeParse(value).success || isDate(value),
              `use "modelStart" or "simulatorStart", or ${DATE_HELP}`,
            ),
          ),
        '"modelStart", "simulatorStart", an ISO date, or epoch milliseconds.',
      ),
    }),
    z
      .strictObject({
        from: described(date, 'The first date: ISO, or epoch milliseconds.'),
        to: described(date, 'The last date, which is included.'),
      })
      .check(z.refine(({ from, to }) => !(momentOf(from).time > momentOf(to).end), '"from" must not be after "to"')),
  ],
  { error: ({ input }) => explainPeriod(input) },
);

/**
 * The bars that a series covers: the last so many bars or intervals, all since a start or a date, or those between
 * two dates. A date is ISO text, read on the market's wall clock unless it has a zone, or epoch milliseconds.
 */
export type Period =
  | { bars: number }
  | { last: number; interval: CompoundingInterval }
  | { since: 'modelStart' | 'simulatorStart' | (string & {}) | number }
  | { from: string | number; to: string | number };

/** The start that a series cannot reach back beyond. */
export type Origin = 'modelStart' | 'simulatorStart';

/** The bars after `from`, up to and including `to`. Returns are measured from the close of `from`. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export function originBar({ engine, trading }: SeriesView, origin: Origin): number {
  return (origin === 'modelStart' ? engine.start : trading.simulator.start)?.bar ?? Number.NaN;
}

export function wallTimeAt(
  { columns }: { columns: Pick<EngineView['columns'], 'time' | 'utcOffset'> },
  bar: number,
): number {
  return columns.time.at(bar) + (columns.utcOffset.at(bar) || 0) * MINUTE;
}

/** Finds the last of a range of numbers to pass a test that earlier ones pass too. It tries near its last answer first. */
export class LastPassing {
  private hint = 0;

  /** NaN if none passes. */
  find(lowest: number, highest: number, passes: (candidate: number) => boolean): number {
    if (!(lowest <= highest)) return Number.NaN;
    const guess = Math.min(Math.max(this.hint, lowest), highest);
    let low = passes(guess) ? guess : lowest - 1;
    let high = low === guess ? highest + 1 : guess;
    for (let step = 0; high - low > 1; step++) {
      const candidate = step < 2 ? low + 1 : Math.floor((low + high) / 2);
      if (passes(candidate)) low = candidate;
      else high = candidate;
    }
    this.hint = low;
    return low < lowest ? Number.NaN : low;
  }
}

/** The same time of day some months earlier, on the month's last day if it is too short. */
function monthsBefore(wallTime: number, months: number): number {
  const date = new Date(wallTime);
  const day = date.getUTCDate();
  const sameDay = date.setUTCMonth(date.getUTCMonth() - months);
  return date.getUTCDate() === day ? sameDay : date.setUTCDate(0);
}

type BarFinder = (bar: number) => number;

function trailingStart({ engine, trading }: SeriesView, count: number, interval: CompoundingInterval): BarFinder {
  const search = new LastPassing();
  if (interval === 'bar') return (bar) => bar - count;
  if (interval === 'minute' || interval === 'hour' || interval === 'day') {
    return (bar) =>
      search.find(
        engine.firstBar,
        bar - 1,
        (from) => trading.calendar.intervalsBetween(from, bar, interval) > count - 1e-9,
      );
  }
  return (bar) => {
    const now = wallTimeAt(engine, bar);
    const then = interval === 'week' ? now - 7 * DAY * count : monthsBefore(now, count * MONTHS_IN[interval]);
    return search.find(engine.firstBar, bar, (from) => wallTimeAt(engine, from) <= then);
  };
}

function timeOn(engine: EngineView, { isWallTime }: Moment, bar: number): number {
  return isWallTime ? wallTimeAt(engine, bar) : engine.columns.time.at(bar);
}

/** The last bar before the date, or with `isEnd` the last within it. NaN until the date has come. */
function barAtDate(engine: EngineView, text: string | number, isEnd: boolean): BarFinder {
  const moment = momentOf(text);
  const search = new LastPassing();
  const passes = isEnd
    ? (bar: number) => timeOn(engine, moment, bar) <= moment.end
    : (bar: number) => timeOn(engine, moment, bar) < moment.time;
  return (bar) => (timeOn(engine, moment, bar) >= moment.time ? search.find(engine.firstBar, bar, passes) : Number.NaN);
}

function startOf(view: SeriesView, period: Period): BarFinder {
  if ('bars' in period) return (bar) => bar - period.bars;
  if ('last' in period) return trailingStart(view, period.last, period.interval);
  if ('from' in period) return barAtDate(view.engine, period.from, false);
  const { since } = period;
  if (since === 'modelStart' || since === 'simulatorStart') return () => originBar(view, since as Origin);
  return barAtDate(view.engine, since, false);
}

/** A period's span as it stood at each bar; undefined where it starts before `origin` or has not yet come. */
export function openPeriod(view: SeriesView, origin: Origin, period: Period = { since: origin }) {
  const findFrom = startOf(view, period);
  const findTo: BarFinder = 'to' in period ? barAtDate(view.engine, period.to, true) : (bar) => bar;
  return (bar: number): Span | undefined => {
    const from = findFrom(bar);
    const to = findTo(bar);
    return from >= originBar(view, origin) && from <= to ? { from, to } : undefined;
  };
}

/** A reader that gives `calculate`'s result for the period's span at each bar. */
export function overPeriod(
  view: SeriesView,
  origin: Origin,
  period: Period | undefined,
  calculate: (span: Span) => number | undefined,
): (bar: number) => number {
  const spanAt = openPeriod(view, origin, period);
  return (bar) => {
    const span = spanAt(bar);
    return (span && calculate(span)) ?? Number.NaN;
  };
}
