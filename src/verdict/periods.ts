import { formatWallTime } from '../core/bar.js';
import { YEAR } from '../core/calendar/clock.js';
import { startOfInterval } from '../dataseries/calendar-buckets.js';
import { wallTimeAt } from '../dataseries/period.js';
import type { VerdictSpan, VerdictView } from './verdict.js';

const MOST_PERIODS = 8;
const YEAR_STEPS = [1, 2, 5, 10, 20, 50, 100];
/** Over fewer years than this, periods are thirds of the bars instead of calendar years. */
const FEWEST_CALENDAR_YEARS = 3;
/** A return is not stretched to a year from less than this share of one. */
export const SHORTEST_YEAR = 0.75;

/** The times of a model's bars, or of a portfolio's. */
export interface Timeline {
  readonly lastBar: number;
  readonly columns: Pick<VerdictView['columns'], 'time' | 'utcOffset'>;
  /** Where steps have been joined: the number that the user knows a bar by. */
  stepOf?(bar: number): number;
}

/** The last bar before a period, and what the period's start is called. */
export interface Cut {
  readonly bar: number;
  readonly label: string;
}

export function yearsBetween({ columns }: Timeline, firstBar: number, lastBar: number): number {
  return (columns.time.at(lastBar) - columns.time.at(firstBar)) / YEAR;
}

export function spanOf(view: Timeline, firstBar: number, lastBar: number): VerdictSpan {
  const [from, to] = [firstBar, lastBar].map((bar) => formatWallTime(wallTimeAt(view, bar)));
  return { firstBar: view.stepOf?.(firstBar) ?? firstBar, lastBar: view.stepOf?.(lastBar) ?? lastBar, from, to };
}

function calendarCuts(view: Timeline, firstBar: number): Cut[] {
  const { lastBar } = view;
  const length = yearsBetween(view, firstBar, lastBar);
  const step = YEAR_STEPS.find((years) => length / years < MOST_PERIODS);
  if (length < FEWEST_CALENDAR_YEARS || step === undefined) return [];
  const cuts: Cut[] = [];
  let newYear = startOfInterval(wallTimeAt(view, firstBar), 'year');
  for (let bar = firstBar; bar < lastBar; bar++) {
    const oldYear = newYear;
    newYear = startOfInterval(wallTimeAt(view, bar + 1), 'year');
    if (newYear === oldYear) continue;
    const [year, nextYear] = [oldYear, newYear].map((start) => new Date(start).getUTCFullYear());
    if (Math.floor(nextYear / step) <= Math.floor(year / step)) continue;
    const shorterSide = Math.min(yearsBetween(view, firstBar, bar), yearsBetween(view, bar, lastBar));
    if (shorterSide >= SHORTEST_YEAR) cuts.push({ bar, label: String(nextYear) });
  }
  return cuts;
}

/** Where the bars from `firstBar` on are divided into periods. It looks at their times only, never at results. */
export function cutsOf(view: Timeline, firstBar: number): Cut[] {
  const cuts = calendarCuts(view, firstBar);
  if (cuts.length > 0) return cuts;
  return [1, 2].map((third) => {
    const bar = firstBar + Math.round((third * (view.lastBar - firstBar)) / 3);
    return { bar, label: formatWallTime(wallTimeAt(view, bar + 1)) };
  });
}

/** The cut nearest to the start of the last third: the only one at which fading is tested. */
export function recentCut(cuts: readonly Cut[], firstBar: number, lastBar: number): Cut {
  const distance = ({ bar }: Cut) => Math.abs(bar - (firstBar + 2 * lastBar) / 3);
  return cuts.reduce((best, cut) => (distance(cut) < distance(best) ? cut : best));
}
