import { MAX_VALUE_LENGTH } from '../limits.js';
import { westernDate } from './asian-date.js';
import { monthOf } from './month-names.js';
import { midnightOf, type Stamp, stampOf, timeOfDay, withClock, yearOf } from './stamp.js';

export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

/** The commonest notation. `YEAR_FIRST` reads it the same, in several more steps. */
const ISO = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?$/;
const YEAR_FIRST = /^(\d{4})[-/. 年년] ?(\d\d?)[-/. 月월] ?(\d\d?)(?!\d)[.日일]?(.*)$/;
const YEAR_LAST = /^(\d\d?)([-/. ]) ?(\d\d?)\2 ?(\d{4}|\d\d?)(?!\d)\.?(.*)$/;
const COMPACT = /^(\d{8}|\d{6})(?![\d.])(.*)$/;
/** The narrower range of years keeps epoch numbers out. */
const COMPACT_WITH_TIME = /^(19[7-9]\d|20\d\d)(\d\d)(\d\d)(\d{2}|\d{4}|\d{6}|\d{9})$/;
const DAY_THEN_NAME =
  /^(\d{4}|\d\d?)(?:st|nd|rd|th|er)?[-/. ]*(?:de )?(\p{L}{3,})[-/., ]*(?:de )?(\d{4}|\d\d?)(?!\d)(.*)$/u;
const NAME_THEN_DAY = /^(\p{L}{3,})[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)(?![\d:])(.*)$/u;
const MONTH_ALONE = /^(?:(\d{4})[-/M](\d\d)|(\d\d?)[-/](\d{4})|(\p{L}{3,})[-/., ]*(\d{4})|(\d{4})[- ](\p{L}{3,}))$/u;
/** "Mar-24", which is a date only where its neighbours show that 24 is the year and not the day. */
export const MONTH_AND_SHORT_YEAR = /^\p{L}{3,4}[- ]\d\d$/u;
const QUARTER = /^(?:(\d{4})[- ]?Q([1-4])|Q([1-4])[- ]?(\d{4}))$/i;
/** As C and Java print a date: "Apr 29 10:29:56 2009". */
const YEAR_AFTER_CLOCK = /^(\p{L}{3}) +(\d\d?)( \d\d:.*) (\d{4})$/u;
const WEEKDAY = /^[\p{L}-]{2,}\.?,? +/u;

function inOrder(first: string, second: string, third: string, order: DateOrder | undefined): number {
  if (order === 'ymd') return midnightOf(yearOf(first), Number(second), Number(third));
  if (order === 'mdy') return midnightOf(yearOf(third), Number(first), Number(second));
  const readsBothWays = third.length === 4 && Number(first) === Number(second);
  return order === 'dmy' || readsBothWays ? midnightOf(yearOf(third), Number(second), Number(first)) : Number.NaN;
}

function compactDay(digits: string, order: DateOrder | undefined): number {
  const yearFirst = digits.length === 8 ? inOrder(digits.slice(0, 4), digits.slice(4, 6), digits.slice(6), 'ymd') : NaN;
  return Number.isNaN(yearFirst) ? inOrder(digits.slice(0, 2), digits.slice(2, 4), digits.slice(4), order) : yearFirst;
}

function readDigits(text: string, order: DateOrder | undefined): Stamp | undefined {
  const iso = ISO.exec(text);
  if (iso) return stampOf(inOrder(iso[1], iso[2], iso[3], 'ymd') + (iso[4] ? timeOfDay(iso[4], iso[5], iso[6]) : 0));
  let match = YEAR_FIRST.exec(text) ?? COMPACT_WITH_TIME.exec(text);
  if (match) return withClock(inOrder(match[1], match[2], match[3], 'ymd'), match[4]);
  match = YEAR_LAST.exec(text);
  if (match) return withClock(inOrder(match[1], match[3], match[4], order), match[5]);
  match = COMPACT.exec(text);
  return match ? withClock(compactDay(match[1], order), match[2]) : undefined;
}

function readNamedMonth(text: string, order: DateOrder | undefined): Stamp | undefined {
  let match = DAY_THEN_NAME.exec(text);
  if (match) {
    const isYearFirst = match[1].length === 4 || (order === 'ymd' && match[3].length <= 2);
    return withClock(inOrder(match[1], String(monthOf(match[2])), match[3], isYearFirst ? 'ymd' : 'dmy'), match[4]);
  }
  match = NAME_THEN_DAY.exec(text.replace(YEAR_AFTER_CLOCK, '$1 $2 $4$3'));
  return match ? withClock(midnightOf(yearOf(match[3]), monthOf(match[1]), Number(match[2])), match[4]) : undefined;
}

/** A month or a quarter stands for its first day. */
function readPeriod(text: string): Stamp | undefined {
  let match = MONTH_ALONE.exec(text);
  if (match) {
    const month = Number(match[2] ?? match[3] ?? monthOf(match[5] ?? match[8]));
    return withClock(midnightOf(Number(match[1] ?? match[4] ?? match[6] ?? match[7]), month, 1), '');
  }
  match = QUARTER.exec(text);
  if (!match) return undefined;
  return withClock(midnightOf(Number(match[1] ?? match[4]), Number(match[2] ?? match[3]) * 3 - 2, 1), '');
}

/** Reads a date in any common notation, with any time of day. Without an order, only dates that need none are read. */
export function readCalendarDate(cell: string, order?: DateOrder): Stamp | undefined {
  if (cell.length > MAX_VALUE_LENGTH) return undefined;
  const plain = readDigits(cell, order);
  // Vietnamese has these for AM and PM.
  if (plain && plain.zone !== 'SA' && plain.zone !== 'CH') return plain;
  if (/^-?\d*\.?\d*$/.test(cell)) return undefined;
  const text = westernDate(cell.normalize('NFKC'));
  const withoutWeekday = text.replace(WEEKDAY, '');
  return (
    readNamedMonth(text, order) ??
    readPeriod(text) ??
    readDigits(withoutWeekday, order) ??
    readNamedMonth(withoutWeekday, order)
  );
}

/** Whether the cell is a date in some order. */
export function isCalendarDate(cell: string): boolean {
  return DATE_ORDERS.some((order) => readCalendarDate(cell, order) !== undefined);
}
