import { DAY } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { isCalendarDate } from '../cells/calendar-date.js';
import { guessNumber, isNumber } from '../cells/number.js';
import { columnsOption, option, quoted } from '../reading.js';
import { TIME_OF_A_PRICE } from './column-name.js';
import { detectDateFormat, detectTimeFormat, type StampFormat } from './date-detection.js';
import { cellsIn, countSteps, shareOf } from './row.js';
import type { Sample } from './sample.js';

export interface StampColumn extends StampFormat {
  column: number;
}

/** Bare numbers pass for dates only near the left edge, where a date belongs. */
const NUMERIC_DATE_COLUMNS = 6;
const ROWS_TRIED = 50;

function dateColumnAt(sample: Sample, column: number): StampColumn | undefined {
  const format = detectDateFormat(sample.rows, column, sample.reading, sample.meanings[column]?.dateFormat);
  return format && { ...format, column };
}

/** Of several columns of dates, the first of those that tell the most rows apart. An ambiguous one loses a tie. */
function finest(sample: Sample, columns: readonly number[]): StampColumn | undefined {
  let best: StampColumn | AdaptiveMarketError | undefined;
  let bestScore = -1;
  for (const column of columns) {
    const cells = cellsIn(sample.rows, column);
    if (cells.length === 0) continue;
    let found: typeof best;
    try {
      found = dateColumnAt(sample, column);
      // A given format is believed, but it does not make every named column a date.
      if (found && columns.length > 1 && shareOf(cells, found.read) <= 0.5) found = undefined;
    } catch (error) {
      if (!(error instanceof AdaptiveMarketError)) throw error;
      found = error;
    }
    const distinct = new Set(cells).size;
    // The first row of a live source tells nothing apart, but a time of day shows which column will.
    const clock = found instanceof Error ? 0 : (found?.read(cells[0])?.wall ?? 0) % DAY;
    const promise = distinct === 1 && clock !== 0 && clock < DAY - 1000 ? 0.25 : 0;
    const score = distinct + promise + (found instanceof Error ? 0 : 0.5);
    if (found && score > bestScore) [best, bestScore] = [found, score];
  }
  if (best instanceof Error) throw best;
  return best;
}

/** An unnamed column of numbers that run one way. One that counts up by 1 is an id if another holds epoch times. */
function numericDateColumn(sample: Sample): StampColumn | undefined {
  const candidates = sample.columns.slice(0, NUMERIC_DATE_COLUMNS).flatMap((column) => {
    const values = cellsIn(sample.rows.slice(0, ROWS_TRIED), column).map(guessNumber).filter(Number.isFinite);
    const { rises, falls } = countSteps(values);
    const isPackedDate =
      shareOf(values, (value) => value > 1e6 && isCalendarDate(String(value).padStart(8, '0'))) > 0.9;
    const isOrderly = isPackedDate || (values.length > 0 && Math.min(rises, falls) <= 1 + 0.1 * (rises + falls));
    const isCount = values.length > 2 && values.every((value, index) => value === values[0] + index);
    const isPrice = sample.meanings[column] !== undefined && column > 0;
    return isOrderly && !isPrice ? [{ column, isCount, isEpoch: values[0] >= 1e9 && rises + falls > 0 }] : [];
  });
  const hasEpoch = candidates.some(({ isCount, isEpoch }) => isEpoch && !isCount);
  for (const { column, isCount, isEpoch } of candidates) {
    if (isCount ? hasEpoch : column > 1 && !isEpoch && !isCalendarDate(cellsIn(sample.rows, column)[0])) continue;
    const found = dateColumnAt(sample, column);
    if (found && (found.format !== 'yyyy' || column === 0) && shareOf(cellsIn(sample.rows, column), found.read) > 0.5) {
      return found;
    }
  }
  return undefined;
}

function searchDateColumn(sample: Sample): StampColumn | undefined {
  const named = sample.columns.filter(
    (column) => sample.meanings[column]?.kind === 'date' && column !== sample.given('time') && !isClock(sample, column),
  );
  const rankOf = (column: number) => sample.meanings[column]?.rank ?? 0;
  for (const rank of [...new Set(named.map(rankOf))].sort((a, b) => a - b)) {
    const found = finest(
      sample,
      named.filter((column) => rankOf(column) === rank),
    );
    if (found) return found;
  }
  const top = sample.rows.slice(0, ROWS_TRIED);
  const written = sample.columns.find(
    (column) => shareOf(cellsIn(top, column), (cell) => !isNumber(cell) && isCalendarDate(cell)) > 0.5,
  );
  if (written !== undefined) return dateColumnAt(sample, written);
  const { dateFormat } = sample.reading.settings;
  if (dateFormat === undefined)
    return named.some((column) => rankOf(column) === 0) ? undefined : numericDateColumn(sample);
  const fitting = sample.columns.map((column) => dateColumnAt(sample, column));
  return (
    numericDateColumn(sample) ?? fitting.find((date) => date && shareOf(cellsIn(top, date.column), date.read) > 0.5)
  );
}

/** Whether a column is the time of day that goes with an earlier date. Packed digits such as 101500 could be either. */
function isClock(sample: Sample, column: number): boolean {
  const meaning = sample.meanings[column];
  if (meaning?.timeFormat || meaning?.dateFormat) return meaning.timeFormat !== undefined;
  const cells = cellsIn(sample.rows.slice(0, ROWS_TRIED), column);
  const hasOtherDate = sample.meanings.some((other, index) => other?.kind === 'date' && index !== column);
  const isShort = shareOf(cells, (cell) => /^\d{1,6}$/.test(cell)) > 0.5;
  return hasOtherDate && isShort && isTimeName(sample.names[column]);
}

function isTimeName(name: string): boolean {
  return /time|zeit|heure|hora|\bora|tijd|\btid|czas|godz|saat|aika|врем|hour|[时時][间間刻]/i.test(name);
}

export function findDateColumn(sample: Sample): StampColumn {
  const given = sample.given('date');
  const found = typeof given === 'number' ? dateColumnAt(sample, given) : searchDateColumn(sample);
  if (found) return found;
  const suspect =
    given ??
    Math.max(
      0,
      sample.meanings.findIndex((meaning) => meaning?.kind === 'date'),
    );
  const [{ cells, line }] = sample.rows;
  throw sample.reading.error(
    'QUOTE_NO_DATE_COLUMN',
    line,
    `found no dates; column ${suspect + 1} holds ${quoted(cells[suspect] ?? '')}. Give their format with the option ` +
      `${option('dateFormat', 'dd/MM/yyyy')}, or their column with ${columnsOption({ date: 2 })}.`,
  );
}

/** The column with the time of day, unless the dates have their own. */
export function findTimeColumn(sample: Sample, date: StampColumn): StampColumn | undefined {
  const { rows, meanings, reading } = sample;
  const given = sample.given('time');
  if (given === null) return undefined;
  const hasOwnTime = cellsIn(rows, date.column).some((cell) => (date.read(cell)?.wall ?? 0) % DAY !== 0);
  if (given === undefined && hasOwnTime) return undefined;

  const isNamed = (column: number) =>
    meanings[column]?.timeFormat !== undefined ||
    (meanings[column]?.kind === 'date' && isTimeName(sample.names[column]));
  const looksLikeClock = (column: number) => {
    const cells = cellsIn(rows.slice(0, ROWS_TRIED * 10), column);
    const isPacked = cells.every((cell) => /^(?:\d{4}|\d{6})$/.test(cell)) && cells.some((cell) => cell[0] === '0');
    return isPacked || reading.settings.timeFormat !== undefined || shareOf(cells, (cell) => cell.includes(':')) > 0.5;
  };
  const neighbours = [date.column + 1, date.column - 1].filter((column) => column >= 0 && !meanings[column]);
  const named = sample.columns.filter(
    (column) => column !== date.column && isNamed(column) && meanings[column]?.rank !== TIME_OF_A_PRICE,
  );
  const byRank = named.sort((a, b) => (meanings[a]?.rank ?? 0) - (meanings[b]?.rank ?? 0));
  for (const column of given === undefined ? [...byRank, ...neighbours.filter(looksLikeClock)] : [given]) {
    const cells = cellsIn(rows, column);
    if (cells.length === 0) continue;
    const format = detectTimeFormat(rows, column, reading.settings.timeFormat ?? meanings[column]?.timeFormat);
    if (format) return { ...format, column };
    const isSecondDate = isCalendarDate(cells[0]) || Math.abs(guessNumber(cells[0])) >= 1e8;
    if (column !== given && (isSecondDate || meanings[column]?.rank !== 0)) continue;
    throw reading.error(
      'QUOTE_TIME_INVALID',
      rows.find((row) => row.cells[column] === cells[0])?.line,
      `${quoted(cells[0])} is not a time of day. Give its format with the option ${option('timeFormat', 'HHmmss')}, ` +
        `or ignore the column with ${columnsOption({ time: null })}.`,
    );
  }
  return undefined;
}
