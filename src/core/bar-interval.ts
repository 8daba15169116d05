import { DAY, MINUTE } from './bar.js';
import { HOUR } from './calendar/clock.js';

/** The time from one bar to the next. */
export interface BarInterval {
  /** The interval, or a rounded average when it is variable. A month is a twelfth of 365.25 days. */
  milliseconds: number;
  /** True for ticks, range bars and others that follow no clock. */
  variable: boolean;
}

const SECOND = 1000;
export const MONTH = (365.25 * DAY) / 12;
const UNITS = [
  { name: 'month', size: MONTH },
  { name: 'week', size: 7 * DAY },
  { name: 'day', size: DAY },
  { name: 'hour', size: HOUR },
  { name: 'minute', size: MINUTE },
  { name: 'second', size: SECOND },
  { name: 'millisecond', size: 1 },
];
/** How far the last trading day of a month can stray from a twelfth of the year. */
const MONTH_SLACK = 5 * DAY;
const STAMP_JITTER = 0.01;

/** Takes out of a gap what calendars, summer time and late time stamps add to it. */
function nominal(gap: number): number {
  const months = Math.round(gap / MONTH);
  if (months >= 1 && gap !== 28 * DAY && Math.abs(gap - months * MONTH) <= MONTH_SLACK) return months * MONTH;
  const days = Math.round(gap / DAY);
  if (days >= 1 && Math.abs(gap - days * DAY) <= HOUR) return days * DAY;
  for (const unit of [HOUR, MINUTE, SECOND]) {
    const whole = Math.round(gap / unit) * unit;
    if (whole > 0 && Math.abs(gap - whole) <= unit * STAMP_JITTER) return whole;
  }
  return gap;
}

/** The mean gap while the market is open, to two significant digits of its unit. */
function roundedAverage(sortedGaps: Float64Array): number {
  const moving = sortedGaps.filter((gap) => gap > 0);
  const closure = Math.max(6 * HOUR, 20 * moving[(moving.length - 1) >> 1]);
  const open = sortedGaps.filter((gap) => gap < closure);
  const mean = open.reduce((sum, gap) => sum + gap, 0) / open.length;
  const unit = [DAY, HOUR, MINUTE, SECOND].find((size) => size <= mean) ?? 1;
  return Math.max(1, Math.round(Number((mean / unit).toPrecision(2)) * unit));
}

/** The interval of bars with these wall-clock times, oldest first. Undefined without two different times. */
export function detectInterval(wallTimes: ArrayLike<number>): BarInterval | undefined {
  // Plain loops, since a model calls this within a step.
  const buffer = new Float64Array(Math.max(0, wallTimes.length - 1));
  let length = 0;
  for (let index = 1; index < wallTimes.length; index++) {
    if (wallTimes[index] >= wallTimes[index - 1]) buffer[length++] = wallTimes[index] - wallTimes[index - 1];
  }
  const gaps = buffer.subarray(0, length).sort();
  const counts = new Map<number, number>();
  for (let end = length; end > 0 && gaps[end - 1] > 0; ) {
    let start = end - 1;
    while (start > 0 && gaps[start - 1] === gaps[start]) start--;
    const step = nominal(gaps[start]);
    counts.set(step, (counts.get(step) ?? 0) + end - start);
    end = start;
  }
  if (counts.size === 0) return undefined;

  const steps = [...counts];
  const countWhere = (holds: (step: number) => boolean) =>
    steps.reduce((sum, [step, count]) => sum + (holds(step) ? count : 0), 0);
  // Of equally common steps, the shortest.
  const [commonest, count] = steps.reduce((best, entry) => (entry[1] >= best[1] ? entry : best));
  const share = count / length;
  const onGrid = countWhere((step) => step % commonest === 0) / length;
  // A thin market skips many bars, but those it has stay on the grid. So do ticks stamped to the second, hence the floor.
  const isThin = commonest >= MINUTE && share >= 0.15 && onGrid >= 0.95;
  const isRegular = share >= (commonest >= HOUR ? 0.4 : 0.6) && countWhere(() => true) >= 0.9 * length;
  if (isThin || isRegular) return { milliseconds: commonest, variable: false };
  return { milliseconds: roundedAverage(gaps), variable: true };
}

/** The interval in words, as in "5 minutes" or "variable, about 2.3 seconds". */
export function describeInterval({ milliseconds, variable }: BarInterval): string {
  const fits = (size: number) => (variable ? size <= Math.min(milliseconds, DAY) : milliseconds % size === 0);
  const unit = UNITS.find(({ size }) => fits(size)) ?? UNITS[UNITS.length - 1];
  const count = Number((milliseconds / unit.size).toFixed(2));
  return `${variable ? 'variable, about ' : ''}${count} ${unit.name}${count === 1 ? '' : 's'}`;
}
