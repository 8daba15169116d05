import { DAY, MINUTE } from '../../core/bar.js';
import type { DateFormat } from '../../core/date-format.js';
import { isNumber, type Maybe } from '../../core/number-format.js';
import { withoutNegativeZero } from '../../core/numbers.js';

export type Range = [low: number, high: number];

/** Nearer to zero than this, a figure is what rounding left of a sum that is zero. */
export const ROUNDING_NOISE = 1e-13;
/** The floor of a chart of growth. A logarithmic scale has no place for ruin, and a deep loss would squeeze all else. */
export const LEAST_GROWTH = 0.001;

/** The lowest and highest of the numbers in the lists; undefined if there are none. */
export function extentOf(...lists: (ArrayLike<Maybe> | undefined)[]): Range | undefined {
  let [low, high] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let index = 0; list && index < list.length; index++) {
      const value = list[index];
      if (!isNumber(value)) continue;
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  return low <= high ? [low, high] : undefined;
}

/** With a margin at both ends, and never of zero width. */
export function padded([low, high]: Range = [0, 1], isLog = false, margin = 0.06): Range {
  if (isLog && high > low * (1 + 1e-9)) return [low / (high / low) ** margin, high * (high / low) ** margin];
  if (Math.max(-low, high) < ROUNDING_NOISE) return [-1, 1];
  const isFlat = high - low <= 1e-9 * Math.abs(high);
  const room = isFlat ? Math.abs(high) * 0.01 : (high - low) * margin;
  return [low - room, high + room];
}

/** Maps a range of values onto a range of pixels. */
export function scaleOf([low, high]: Range, [from, to]: Range, isLog = false): (value: number) => number {
  const warp = isLog ? Math.log : (value: number) => value;
  const [start, size] = [warp(low), warp(high) - warp(low) || 1];
  return (value) => from + ((warp(value) - start) / size) * (to - from);
}

function logTicks([low, high]: Range, most: number): number[] {
  const first = Math.floor(Math.log10(low));
  const decades = Array.from({ length: Math.ceil(Math.log10(high)) - first + 1 }, (_, index) => 10 ** (first + index));
  const within = (steps: number[]) =>
    decades.flatMap((decade) => steps.map((step) => step * decade)).filter((tick) => tick >= low && tick <= high);
  const fitting = [within([1, 2, 3, 5]), within([1, 2, 5]), within([1, 3])].find((ticks) => ticks.length <= most);
  return fitting ?? within([1]).filter((_, index, all) => index % Math.ceil(all.length / most) === 0);
}

/** Round values within a range, about `most` of them at most. */
export function ticksOf([low, high]: Range, most: number, isLog = false): number[] {
  const count = Math.max(2, most);
  if (isLog && high / low > 6) return logTicks([low, high], count + 1);
  const rough = (high - low) / count;
  const magnitude = 10 ** Math.floor(Math.log10(rough));
  const step = magnitude * ([1, 2, 5].find((multiple) => multiple * magnitude >= rough * 0.9) ?? 10);
  const first = Math.ceil(low / step);
  const length = Math.floor(high / step) - first + 1;
  // One label alone gives no scale.
  if (length < 2 && count < 8) return ticksOf([low, high], count + 1, isLog);
  return length > 0 && length < 1000
    ? Array.from({ length }, (_, index) => withoutNegativeZero((first + index) * step))
    : [];
}

export const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const monthOf = (date: Date) => 12 * date.getUTCFullYear() + date.getUTCMonth();

function dayLabel(date: Date, format: DateFormat): string {
  const [day, month] = [date.getUTCDate(), MONTHS[date.getUTCMonth()]];
  return format === 'us' ? `${month} ${day}` : `${day} ${month}`;
}

interface CalendarStep {
  /** Changes where a tick belongs. */
  indexOf(date: Date): number;
  label(date: Date, before: Date, format: DateFormat): string;
}

const CALENDAR_STEPS: CalendarStep[] = [
  ...[1 / 60, 1 / 6, 1, 5, 15, 30, 60, 180, 360].map((minutes) => ({
    indexOf: (date: Date) => Math.floor(date.getTime() / (minutes * MINUTE)),
    label: (date: Date, before: Date, format: DateFormat) =>
      dayLabel(date, format) === dayLabel(before, format)
        ? date.toISOString().slice(-13, minutes < 1 ? -5 : -8)
        : dayLabel(date, format),
  })),
  // Three days are added so that weeks start on Monday.
  ...[1, 7, 14].map((days) => ({
    indexOf: (date: Date) => Math.floor((date.getTime() / DAY + 3) / days),
    label: (date: Date, _before: Date, format: DateFormat) => dayLabel(date, format),
  })),
  ...[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000].map((months) => ({
    indexOf: (date: Date) => Math.floor(monthOf(date) / months),
    label: (date: Date, before: Date) =>
      date.getUTCFullYear() === before.getUTCFullYear() ? MONTHS[date.getUTCMonth()] : String(date.getUTCFullYear()),
  })),
];

/** Ticks at the points that open a new hour, day, month or year: the finest step that gives no more than `most`. */
export function timeTicks(
  wallTimes: readonly Maybe[],
  most: number,
  format: DateFormat = 'iso',
): { index: number; label: string }[] {
  const dates = wallTimes.filter(isNumber).map((time) => new Date(time));
  for (const step of CALENDAR_STEPS) {
    const indexes: number[] = [];
    for (let index = 1; index < dates.length && indexes.length <= most; index++) {
      if (step.indexOf(dates[index]) !== step.indexOf(dates[index - 1])) indexes.push(index);
    }
    if (indexes.length > Math.max(1, most)) continue;
    return indexes.map((index) => ({ index, label: step.label(dates[index], dates[index - 1], format) }));
  }
  return [];
}
