import { isCalendarDate, MONTH_AND_SHORT_YEAR } from '../cells/calendar-date.js';
import { isMissing, isNumber } from '../cells/number.js';
import { readClock } from '../cells/stamp.js';
import { SAMPLE_ROWS } from '../limits.js';
import type { Reading } from '../reading.js';
import { countKnownNames, meaningOf } from './column-name.js';
import { cellsIn, commonest, isValue, type Row, shareOf, widthOf } from './row.js';

/** The rows above the first row of data. */
export interface Head {
  /** The index of the first row of data. */
  start: number;
  /** The row that names the columns best. */
  header: Row | undefined;
  /** Its names, one for each column of the data. */
  names: string[];
  /** The other rows: titles, units, and further levels of a stacked header. */
  others: Row[];
  /** What was done about a header that lacks a name. */
  repair?: string;
  /** Every row above the data, where securities stand side by side. */
  above?: Row[];
}

const CELLS_TRIED = 40;
const MOST_DATED_TITLES = 5;

const isWrittenDate = (cell = '') => !isNumber(cell) && isCalendarDate(cell);

/** "0,1,2,…", which a data frame without names has for a header. */
export function isNumbering({ cells }: Row): boolean {
  const numbers = cells[0] === '' ? cells.slice(1) : cells;
  return numbers.length > 1 && numbers.every((cell, index) => cell === String(index));
}

/** The column of the first value if the row could be data, else -1. Rows of one table agree in it; titles do not. */
function shapeOf(row: Row): number {
  const cells = row.cells.slice(0, CELLS_TRIED);
  const first = cells.findIndex(isValue);
  if (first < 0 || cells.length < 2 || isNumbering(row)) return -1;
  const rest = cells.slice(first + 1);
  if (rest.some(isValue)) return first;
  const isEmptyBar = first === 0 && !isNumber(cells[0]) && rest.every(isMissing);
  // An unknown date format must not hide the table, or no message could point at it.
  const followsOddDate = first > 0 && (/^\d.*\d/.test(cells[0]) || MONTH_AND_SHORT_YEAR.test(cells[0]));
  return isEmptyBar || followsOddDate ? first : -1;
}

export function looksLikeData(row: Row): boolean {
  return shapeOf(row) >= 0;
}

export function looksLikeHeader(row: Row): boolean {
  // The first test is quick, and settles most rows of data.
  const texts = row.cells.filter((cell) => !/^-?\d[\d.,]*$/.test(cell));
  return texts.length >= 2 && !looksLikeData(row) && countKnownNames(row.cells) >= 2;
}

/** Tickers may be numbers, as 7203 and 6758.T are. A header of them has no date where the rows below have theirs. */
function namesByNumber({ cells }: Row): boolean {
  const isCorner = (cell: string) => /^(?:date|symbol)$/.test(meaningOf(cell)?.kind ?? '');
  // A future may be called after its month.
  const isDay = (cell: string) => isWrittenDate(cell) && cell.split(/[\s./-]+/).length > 2;
  const isPrice = (cell: string) => /^-?[\d.,]*[.,]\d+$/.test(cell);
  return (
    (cells[0] === '' || isCorner(cells[0]) || isCorner(cells[1])) && !cells.some((cell) => isPrice(cell) || isDay(cell))
  );
}

function findStart(rows: readonly Row[]): number {
  const shapes = rows.map(shapeOf);
  const dataShapes = shapes.filter((shape) => shape >= 0);
  if (dataShapes.length === 0) return -1;
  const shape = commonest(dataShapes);
  // A damaged first row is still data, and must not pass for a title.
  const isDamaged = (index: number) =>
    shapes[index] >= 0 &&
    /^\d/.test(rows[index].cells[shape] ?? '') &&
    widthOf(rows[index]) === widthOf(rows[index + 1]);
  // Where each security has its own dates, those of one may start later or end sooner than the others.
  const sharesDates = (index: number) =>
    shapes[index] >= 0 &&
    widthOf(rows[index]) > 3 &&
    rows[index].cells.some(
      (cell, column) => column > 1 && isWrittenDate(cell) && isWrittenDate(rows[index + 1].cells[column]),
    );
  const firstBelow = (above: number) => {
    let first = shapes.indexOf(shape, above + 1);
    while (first - 1 > above && (isDamaged(first - 1) || sharesDates(first - 1))) first--;
    return first;
  };
  const start = firstBelow(-1);
  const header = rows.findIndex((row, index) => shapes[index] < 0 && looksLikeHeader(row));
  if (header < start) return start;
  // Narrow rows of values above a header, such as the time of the export, are titles.
  const above = rows.slice(0, header).filter((_, index) => shapes[index] === shape);
  const areTitles = above.length <= MOST_DATED_TITLES && above.every((row) => widthOf(row) < widthOf(rows[header]) - 1);
  return areTitles ? firstBelow(header) : start;
}

function chooseHeader(above: readonly Row[], data: readonly Row[]): Row | undefined {
  const width = commonest(data.map(widthOf));
  let best: Row | undefined;
  let bestScore = 0;
  for (const row of above) {
    if (row.cells.length < 2 || (looksLikeData(row) && !namesByNumber(row))) continue;
    const known = countKnownNames(row.cells);
    const spansTable = row.cells.length >= width && widthOf(row) >= width - 1;
    const score = known >= 2 || spansTable ? 1 + known + (spansTable ? 0.5 : 0) : 0;
    if (score > 0 && score >= bestScore) [best, bestScore] = [row, score];
  }
  return best;
}

/** Finds the one name that a header lacks: that of a time column, or of the row labels that R writes. */
function repairHeader(header: Row, data: readonly Row[]): Pick<Head, 'names' | 'repair'> {
  const names = header.cells.slice(0, widthOf(header));
  if (shareOf(data, (row) => widthOf(row) === names.length + 1) <= 0.5) return { names: header.cells };
  const holds = (column: number, test: (cell: string) => unknown) => shareOf(cellsIn(data, column), test) > 0.5;
  const date = names.findIndex((name) => meaningOf(name)?.kind === 'date');
  const dateColumn = Math.max(date, 0);
  const isUnnamedClock =
    holds(dateColumn + 1, (cell) => cell.includes(':') && readClock(cell)) &&
    meaningOf(names[dateColumn + 1] ?? '')?.kind !== 'date';
  if (date >= 0 && isUnnamedClock) {
    return { names: names.toSpliced(date + 1, 0, 'Time'), repair: `column ${date + 2} was taken for the time` };
  }
  const isShifted =
    date < 0
      ? meaningOf(names[0]) !== undefined && holds(0, isCalendarDate)
      : !holds(date, isCalendarDate) && holds(date + 1, isCalendarDate);
  if (isShifted) return { names: ['', ...names], repair: 'column 1 was taken for row labels' };
  return { names: header.cells };
}

/** Splits the first rows into titles, header and data. Undefined if no data has come yet. */
export function findHead(allRows: readonly Row[], { settings }: Reading): Head | undefined {
  const rows = allRows.slice(0, SAMPLE_ROWS);
  const offset = settings.header ? 1 : 0;
  const found = findStart(rows.slice(offset));
  // A given format may describe dates that nothing else here recognises.
  const byFormat =
    settings.dateFormat === undefined
      ? -1
      : rows.findIndex((row, index) => index >= offset && row.cells.some(isNumber));
  const start = found >= 0 ? found + offset : byFormat;
  if (start < 0) return undefined;
  const above = rows.slice(0, start);
  const data = rows.slice(start);
  const header = settings.header === undefined ? chooseHeader(above, data) : settings.header ? rows[0] : undefined;
  const others = above.filter((row) => row !== header);
  return { start, header, others, ...(header ? repairHeader(header, data) : { names: [] }) };
}
