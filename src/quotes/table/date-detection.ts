import { DAY, formatWallTime } from '../../core/bar.js';
import { MINGUO_YEAR, readMinguoDate, westernClock } from '../cells/asian-date.js';
import { DATE_ORDERS, type DateOrder, MONTH_AND_SHORT_YEAR, readCalendarDate } from '../cells/calendar-date.js';
import { compileDateFormat, compileTimeFormat } from '../cells/date-format.js';
import { namedDateReader } from '../cells/named-formats.js';
import { guessNumber, isMissing } from '../cells/number.js';
import { detectNumericDate } from '../cells/numeric-date.js';
import { readClock, type StampReader, stampOf } from '../cells/stamp.js';
import { option, quoted, type Reading } from '../reading.js';
import { cellsIn, countSteps, type Row, shareOf } from './row.js';

/** How a column of dates or times is read. */
export interface StampFormat {
  read: StampReader;
  /** A format string, one of the numeric formats, or "calendar" for dates in any common notation. */
  format: string;
  /** Set where the dates could not be read without it. */
  order?: DateOrder;
  /** Whether the order follows from the sequence of the dates, with no single date to prove it. */
  isInferred?: boolean;
}

interface Candidate extends StampFormat {
  /** The day of each cell that could be read, without immediate repeats. */
  days: number[];
  valid: number;
}

const FEWEST_TELLING_DAYS = 5;
const MORE_THAN_A_YEAR_OF_MONTHS = 13;

function calendarFormat(order: DateOrder | undefined): StampFormat {
  // A spreadsheet may have formatted 20240131 as a number.
  const read: StampReader = (cell) =>
    readCalendarDate(cell, order) ??
    (/^\d[\d., \u00a0]{8,10}$|e\+?\d+$/i.test(cell) ? readCalendarDate(String(guessNumber(cell)), order) : undefined);
  return { read, format: 'calendar', order };
}

function exactFormat(format: string): StampFormat | undefined {
  const read = namedDateReader(format) ?? compileDateFormat(format);
  return read && { read, format };
}

function tryFormat(format: StampFormat, cells: readonly string[]): Candidate {
  const days: number[] = [];
  let valid = 0;
  for (const cell of cells) {
    const stamp = format.read(cell);
    if (!stamp) continue;
    valid++;
    const day = Math.floor(stamp.wall / DAY);
    if (day !== days.at(-1)) days.push(day);
  }
  return { ...format, days, valid };
}

function gapsOf({ days }: Candidate): number[] {
  return days.slice(1).map((day, index) => Math.abs(day - days[index]));
}

function turnsOf({ days }: Candidate): number {
  const { rises, falls } = countSteps(days);
  return Math.min(rises, falls);
}

function isEvenlySpaced(candidate: Candidate): boolean {
  const gaps = gapsOf(candidate).sort((a, b) => a - b);
  return gaps.length + 1 >= MORE_THAN_A_YEAR_OF_MONTHS && gaps[gaps.length - 1] <= 1.25 * gaps[0];
}

/** Cells such as "Mar-24" are months if each is the one next to the one before. */
function monthlyFormat(cells: readonly string[]): StampFormat | undefined {
  const first = cells.filter((cell) => MONTH_AND_SHORT_YEAR.test(cell)).slice(0, 2 * MORE_THAN_A_YEAR_OF_MONTHS);
  const format = exactFormat('MMM yy');
  const gaps = format ? gapsOf(tryFormat(format, first)) : [];
  return shareOf(gaps, (gap) => gap <= 31) > 0.9 && gaps.length >= Math.max(2, first.length - 2) ? format : undefined;
}

/** Of readings that fit every date, those under which the dates form a believable series. */
function believable(tied: readonly Candidate[]): readonly Candidate[] {
  // Days mistaken for two-digit years put every bar in a year of its own.
  const isYearly = (candidate: Candidate) => candidate.days.length >= 3 && gapsOf(candidate).every((gap) => gap > 330);
  const left = tied.filter((candidate) => !(candidate.order === 'ymd' && isYearly(candidate)));
  if (left[0].days.length < FEWEST_TELLING_DAYS) return left;
  const fewestTurns = Math.min(...left.map(turnsOf));
  const orderly = left.filter((candidate) => turnsOf(candidate) <= 4 * fewestTurns);
  const even = orderly.filter(isEvenlySpaced);
  return even.length === 1 ? even : orderly;
}

function ambiguity(tied: readonly Candidate[], rows: readonly Row[], column: number, reading: Reading) {
  const readingsOf = (row: Row) => tied.map(({ read }) => read(row.cells[column] ?? '')?.wall);
  const row = rows.find((candidate) => new Set(readingsOf(candidate)).size > 1) ?? rows[0];
  const choices = readingsOf(row).map((wall = 0, index) => {
    const { order, format } = tied[index];
    return `${order ? option('dateOrder', order) : option('dateFormat', format)} for ${formatWallTime(wall).slice(0, 10)}`;
  });
  const cause = `the date ${quoted(row.cells[column] ?? '')} can be read in more than one way, and no other row settles it`;
  return reading.error('QUOTE_AMBIGUOUS_DATE', row.line, `${cause}. Set the option ${choices.join(', or ')}.`);
}

/** How to read a column as dates, or undefined if it holds none. Throws where the rows leave that open. */
export function detectDateFormat(
  rows: readonly Row[],
  column: number,
  reading: Reading,
  headerFormat?: string,
): StampFormat | undefined {
  const { dateFormat, dateOrder } = reading.settings;
  const cells = cellsIn(rows, column);
  const given = dateFormat ?? (dateOrder ? undefined : headerFormat);
  if (given !== undefined) return exactFormat(given);

  // Beside years of three digits, those of two are Taiwan's as well.
  const hasMinguoYear = cells.some((cell) => MINGUO_YEAR.test(cell) || /^1[0-3]\d[01]\d{3}$/.test(cell));
  if (hasMinguoYear && shareOf(cells, readMinguoDate) > 0.9) return exactFormat('minguo');
  const plain = tryFormat(calendarFormat(undefined), cells);
  const needsNoOrder = plain.valid === cells.length && cells.length > 0;
  if (needsNoOrder && !dateOrder) return calendarFormat(undefined);
  const formats: (StampFormat | undefined)[] = (dateOrder ? [dateOrder] : DATE_ORDERS).map(calendarFormat);
  if (!dateOrder && shareOf(cells, (cell) => /^\d{6}$/.test(cell)) > 0.5) formats.push(exactFormat('yyyyMM'));
  const candidates = formats.filter((format) => format !== undefined).map((format) => tryFormat(format, cells));
  const mostValid = Math.max(...candidates.map(({ valid }) => valid));
  if (mostValid * 2 < cells.length || mostValid === 0) {
    if (shareOf(cells, (cell) => /^(?:1[6-9]|20)\d\d$/.test(cell)) > 0.9) return exactFormat('yyyy');
    return monthlyFormat(cells) ?? detectNumericDate(cells);
  }
  if (!dateOrder && mostValid === plain.valid) return calendarFormat(undefined);

  const tied = candidates.filter(({ valid }) => valid === mostValid);
  const known = tied.length === 1 ? tied[0] : tied.find(({ order }) => order && order === reading.precedent.dateOrder);
  if (known) return { read: known.read, format: known.format, order: known.order };
  const left = believable(tied);
  if (left.length > 1) throw ambiguity(left, rows, column, reading);
  return { read: left[0].read, format: left[0].format, order: left[0].order, isInferred: true };
}

/** How to read a column as times of day, or undefined if it holds none. */
export function detectTimeFormat(rows: readonly Row[], column: number, given?: string): StampFormat | undefined {
  const exact = (format: string) => {
    const read = compileTimeFormat(format);
    return read && { read, format };
  };
  if (given !== undefined) return exact(given);
  const cells = cellsIn(rows, column);
  const mostly = (test: (cell: string) => unknown) => shareOf(cells, test) > 0.5;
  if (mostly((cell) => /^0(?:[.,]\d+)?$/.test(cell)) && cells.some((cell) => cell.length > 5)) {
    const read = (cell: string) =>
      isMissing(cell) || !(guessNumber(cell) <= 1) ? undefined : stampOf(Math.round(guessNumber(cell) * 86_400) * 1000);
    return { read, format: 'fraction of a day' };
  }
  if (!mostly((cell) => /^\d{1,9}$/.test(cell))) {
    const read = (cell: string) => readClock(/^[\d:.]+$/.test(cell) ? cell : westernClock(cell));
    return mostly(read) ? { read, format: 'clock' } : undefined;
  }
  // Leading zeros may be gone, so only the longest cell shows what the digits are.
  const longest = cells.reduce((length, cell) => Math.max(length, /^\d+$/.test(cell) ? cell.length : 0), 0);
  const packed = exact(['HH', 'HHmm', 'HHmmss'][Math.ceil(longest / 2) - 1] ?? 'HHmmssfff');
  return packed && mostly(packed.read) ? packed : undefined;
}
