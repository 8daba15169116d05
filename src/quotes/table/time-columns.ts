import { DAY } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { isCalendarDate, MONTH_AND_SHORT_YEAR } from '../cells/calendar-date.js';
import { guessNumber, isNumber } from '../cells/number.js';
import { columnsOption, option, quoted } from '../reading.js';
import { TIME_OF_A_PRICE } from './column-name.js';
import { detectDateFormat, detectTimeFormat } from './date-detection.js';
import { numericDateColumns } from './numeric-date-columns.js';
import { holdsRoundedEpochs } from './rounded-times.js';
import { cellsIn, shareOf } from './row.js';
import type { Sample } from './sample.js';
import { findSplitDate, findSplitTime } from './split-stamps.js';
import { type StampColumn, stampText } from './stamp-column.js';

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

function numericDateColumn(sample: Sample): StampColumn | undefined {
  for (const column of numericDateColumns(sample)) {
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
  const rounded = named.filter((column) => holdsRoundedEpochs(sample, column));
  const rankOf = (column: number) => (rounded.includes(column) ? Infinity : (sample.meanings[column]?.rank ?? 0));
  for (const rank of [...new Set(named.map(rankOf))].sort((a, b) => a - b)) {
    const found = finest(
      sample,
      named.filter((column) => rankOf(column) === rank),
    );
    if (found) return found;
  }
  const top = sample.rows.slice(0, ROWS_TRIED);
  const holds = (column: number, test: (cell: string) => boolean) => shareOf(cellsIn(top, column), test) > 0.5;
  const written = sample.columns.find((column) => holds(column, (cell) => !isNumber(cell) && isCalendarDate(cell)));
  if (written !== undefined) return dateColumnAt(sample, written);
  const { dateFormat } = sample.reading.settings;
  if (dateFormat === undefined) {
    if (named.some((column) => rankOf(column) === 0)) return undefined;
    const mayBeMonthly = holds(0, (cell) => MONTH_AND_SHORT_YEAR.test(cell));
    return (mayBeMonthly ? dateColumnAt(sample, 0) : undefined) ?? numericDateColumn(sample);
  }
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
  const split = given === undefined && (!found || found.format === 'yyyy') ? findSplitDate(sample) : undefined;
  if (split) return split;
  const areCodes =
    given === undefined && found?.format === 'serial' && sample.meanings[found.column]?.kind === 'symbol';
  if (found && !areCodes) return found;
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
    `found no dates; column ${suspect + 1} holds ${quoted(cells[suspect] ?? '')}. ${remedyForNoDates(sample)}.`,
  );
}

function remedyForNoDates({ names, rows, meanings }: Sample): string {
  const runsAcross = (cells: readonly string[]) =>
    cells.length > 3 && shareOf(cells, (cell) => isCalendarDate(cell)) > 0.5;
  if (runsAcross(names) || runsAcross(rows[0].cells))
    return 'They run across the top: transpose the table, so that each date has a row';
  const kinds = meanings.map((meaning) => meaning?.kind);
  const byColumn = `or give their column with ${option('columns')}`;
  return kinds.includes('symbol') && !kinds.includes('date')
    ? `If the file is of one day, put that in its name, as in 2024-03-15.csv, ${byColumn}`
    : `Spell out their format, in letters such as dd/MM/yyyy, with the option ${option('dateFormat')}, ${byColumn}`;
}

/** Whether a column has times such as 935 or 143500, which only their course within each day tells from prices. */
function runsThroughEachDay({ rows: all, columns }: Sample, date: StampColumn, column: number): boolean {
  const rows = all.slice(0, ROWS_TRIED * 10).filter((row) => date.read(stampText(date, row)));
  const isClock = (cell = '') => /^(?:\d{1,2}|[0-2]?\d(?:[0-5]\d){1,2})$/.test(cell);
  if (column + 4 >= columns.length || !rows.every(({ cells }) => isClock(cells[column]))) return false;
  const steps = rows
    .slice(1)
    .flatMap((row, index) =>
      stampText(date, row) === stampText(date, rows[index])
        ? [Math.sign(Number(row.cells[column]) - Number(rows[index].cells[column]))]
        : [],
    );
  return steps.length >= rows.length / 3 && shareOf(steps, (step) => step !== 0 && step === steps[0]) >= 0.98;
}

/** The column with the time of day, unless the dates have their own. */
export function findTimeColumn(sample: Sample, date: StampColumn): StampColumn | undefined {
  const { rows, meanings, reading } = sample;
  const given = sample.given('time');
  if (given === null) return undefined;
  const hasOwnTime = rows.some((row) => (date.read(stampText(date, row))?.wall ?? 0) % DAY !== 0);
  if (given === undefined && hasOwnTime) return undefined;
  const split = given === undefined ? findSplitTime(sample) : undefined;
  if (split) return split;

  const isNamed = (column: number) =>
    meanings[column]?.timeFormat !== undefined ||
    (meanings[column]?.kind === 'date' && isTimeName(sample.names[column]));
  const looksLikeClock = (column: number) => {
    const cells = cellsIn(rows.slice(0, ROWS_TRIED * 10), column);
    const isPacked = cells.every((cell) => /^(?:\d{4}|\d{6})$/.test(cell)) && cells.some((cell) => cell[0] === '0');
    const isTicker = column < date.column && new Set(cells).size === 1;
    if ((isPacked && !isTicker) || reading.settings.timeFormat !== undefined) return true;
    return shareOf(cells, (cell) => cell.includes(':')) > 0.5 || runsThroughEachDay(sample, date, column);
  };
  const neighbours = [(date.rest?.at(-1) ?? date.column) + 1, date.column - 1].filter(
    (column) => column >= 0 && !meanings[column],
  );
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
      `${quoted(cells[0])} is not a time of day. Spell out its format, in letters such as HHmmss, with the option ${option('timeFormat')}, ` +
        `or ignore the column with ${columnsOption({ time: null })}.`,
    );
  }
  return undefined;
}
