import { DAY, MINUTE } from '../../core/bar.js';

/** A date, a time of day or both, as written. */
export interface Stamp {
  /** Milliseconds on the wall clock, since 1970 or since midnight. */
  wall: number;
  /** The zone as written, such as "Z", "-05:00" or "US/Eastern". */
  zone?: string;
}

/** Gives undefined for a cell that it cannot read. */
export type StampReader = (cell: string) => Stamp | undefined;

export const FIRST_YEAR = 1600;
export const LAST_YEAR = 2199;
/** Two-digit years run from 1930 to 2029. */
const CENTURY_PIVOT = 30;

export function yearOf(digits: string): number {
  const year = Number(digits);
  if (digits.length === 2) return year + (year < CENTURY_PIVOT ? 2000 : 1900);
  return digits.length === 4 ? year : Number.NaN;
}

/** The start of a day, or NaN if the calendar has no such day. */
export function midnightOf(year: number, month: number, day: number): number {
  if (!(year >= FIRST_YEAR && year <= LAST_YEAR && month >= 1 && month <= 12 && day >= 1)) return Number.NaN;
  const midnight = Date.UTC(year, month - 1, day);
  return day <= 28 || midnight < Date.UTC(year, month, 1) ? midnight : Number.NaN;
}

/** Milliseconds since midnight, or NaN if the clock has no such time. `half` is "a" or "p" on a 12-hour clock. */
export function timeOfDay(hours: string, minutes = '0', seconds = '0', fraction = '', half?: string): number {
  let hour = Number(hours);
  const isAfternoon = half === 'p' || half === 'P';
  if (half !== undefined && hour <= 12) hour = (hour % 12) + (isAfternoon ? 12 : 0);
  else if (half !== undefined && !isAfternoon) return Number.NaN;
  if (Number(minutes) > 59 || Number(seconds) > 59) return Number.NaN;
  const milliseconds = fraction ? Number(fraction.slice(0, 3).padEnd(3, '0')) : 0;
  const time = (hour * 60 + Number(minutes)) * MINUTE + Number(seconds) * 1000 + milliseconds;
  return time <= DAY ? time : Number.NaN;
}

export function stampOf(wall: number, zone?: string): Stamp | undefined {
  return Number.isNaN(wall) ? undefined : { wall, zone };
}

export const HALF_DAY = String.raw`([ap])\.? ?m\b\.?`;
export const ZONE = String.raw`((?:GMT|UTC)?[-+]\d\d?(?::?\d\d)?|[a-z]+(?:/[\w+-]+){1,2}|[a-z]{1,5})`;
/** JavaScript and Java print the name of the zone after its offset. */
const ENDING = String.raw`(?:[\s-]*${HALF_DAY})?(?:\s*${ZONE})?(?: ?[([][^()]*[)\]]| [a-z]{3,4})?$`;
const CLOCKS = [
  String.raw`^(\d\d?)[:.h](\d\d?)(?:[:.](\d\d?)(?:[.,:](\d{1,9}))?)?`,
  String.raw`^(\d\d)(\d\d)(?:(\d\d)(?:(?:[.,: ]|(?=\d{3}(?!\d)))(\d{1,9}))?)?`,
  // An hour alone. Its empty groups keep the numbering of the others.
  String.raw`^(\d\d?)()()()`,
].map((clock) => new RegExp(clock + ENDING, 'i'));

/** Reads "9:30", "09:30:00.250-05:00", "093000", "2:30 PM", "02-PM" and the like. */
export function readClock(text: string): Stamp | undefined {
  for (const pattern of CLOCKS) {
    const match = pattern.exec(text);
    if (match) return stampOf(timeOfDay(match[1], match[2], match[3], match[4], match[5]), match[6]);
  }
  return undefined;
}

const BEFORE_CLOCK = /^(?:[TD]|[-_:@]|[,;]?\s+(?:(?:at|um|à|-)\s+)?|[,;])/i;

/** Joins a day with the rest of its cell, which is empty or holds a time of day. */
export function withClock(midnight: number, rest: string): Stamp | undefined {
  if (rest === '' || Number.isNaN(midnight)) return stampOf(midnight);
  if (/^ ?(?:Z|UTC|GMT)$/.test(rest)) return { wall: midnight, zone: 'Z' };
  if (/^\+\d\d:\d\d$/.test(rest)) return { wall: midnight, zone: rest };
  // After a date, "-05:00" may be a zone or a time.
  if (/^-\d\d:\d\d$/.test(rest)) return undefined;
  const clock = readClock(rest.replace(BEFORE_CLOCK, ''));
  return clock && { wall: midnight + clock.wall, zone: clock.zone };
}
