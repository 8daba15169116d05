import { DAY, MINUTE } from '../../../../core/bar.js';
import { HOUR, modulo } from '../../../../core/calendar/clock.js';
import { monthOf } from '../../../../quotes/cells/month-names.js';
import type { Zone } from '../../../../quotes/cells/time-zone.js';

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
const STEPS = new Map(
  Object.entries({ D: DAY, h: HOUR, H: HOUR, min: MINUTE, T: MINUTE, s: 1000, S: 1000, ms: 1, L: 1 }),
);
const MONTHS_IN = new Map(Object.entries({ M: 1, Q: 3, Y: 12, A: 12 }));

/** As a CSV file would have it: on the zone's clock and with its offset, or with no zone at all. */
export function writeTime(time: number, zone?: Zone): string {
  if (Number.isNaN(new Date(time).getTime())) return '';
  const offset = zone?.(time) ?? 0;
  const wall = new Date(time + offset * MINUTE).toISOString().slice(0, -1);
  if (!offset) return zone ? `${wall}Z` : wall;
  return `${wall}${offset < 0 ? '-' : '+'}${new Date(Math.abs(offset) * MINUTE).toISOString().slice(11, 16)}`;
}

/**
 * pandas stores a period as the count of its kind since 1970. This gives the time of one: its start, or for a week
 * its last weekday, which keeps it in the week of its close. Undefined for a frequency that is not known.
 */
export function periodTimes(frequency: string): ((count: number) => number) | undefined {
  const [, unit = '', anchor] = /^\d*([a-z]+)(?:-([a-z]{3}))?$/i.exec(frequency) ?? [];
  const [step, months] = [STEPS.get(unit), MONTHS_IN.get(unit)];
  if (step) return (count) => count * step;
  if (months) return (count) => Date.UTC(1970, count * months + monthOf(anchor ?? 'DEC') - 12);
  // Day 0 was a Thursday.
  if (unit === 'B') return (count) => (7 * Math.floor((count + 3) / 5) + modulo(count + 3, 5) - 3) * DAY;
  const end = WEEKDAYS.indexOf(anchor ?? 'SUN');
  return unit === 'W' ? (count) => (7 * count + (end === 0 ? -2 : Math.min(end, 5)) - 4) * DAY : undefined;
}
