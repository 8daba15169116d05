import { isCalendarDate } from '../cells/calendar-date.js';
import type { Reading } from '../reading.js';
import { meaningsOf } from './column-name.js';
import { looksLikeHeader } from './header.js';
import { type Row, shareOf, widthOf } from './row.js';
import type { TablePlan } from './table-plan.js';

const DATE_IN_NAME = /(?<!\d)((?:19|20)\d\d)[-_.]?(\d\d)[-_.]?(\d\d)(?!\d)[^/\\]*$/;

/**
 * An exchange's file of one day may have a row for each symbol, and its date only in its name. For such a table, this
 * gives a function that adds the date to a row, as a last column.
 */
export function dateFromName(rows: readonly Row[], { name, allSymbols }: Reading): ((row: Row) => Row) | undefined {
  const date = allSymbols && DATE_IN_NAME.exec(name)?.slice(1).join('-');
  const header = date && isCalendarDate(date) ? rows.find(looksLikeHeader) : undefined;
  if (!date || !header) return undefined;
  const kinds = meaningsOf(header.cells).map((meaning) => meaning?.kind);
  const below = rows.filter(({ line }) => line > header.line);
  const symbols = new Set(below.map(({ cells }) => cells[kinds.indexOf('symbol')]));
  const hasDate = ({ cells }: Row) => cells.some((cell) => /\D/.test(cell) && isCalendarDate(cell));
  if (kinds.includes('date') || !kinds.includes('symbol')) return undefined;
  if (symbols.size * 2 <= below.length || shareOf(below, hasDate) > 0.5) return undefined;
  return (row) => {
    if (row.line < header.line || widthOf(row) < 2) return row;
    const padding = header.cells.slice(row.cells.length).fill('');
    return {
      ...row,
      cells: [...row.cells, ...padding].toSpliced(header.cells.length, 0, row === header ? 'Date' : date),
    };
  };
}

/**
 * A pivot table writes each date only on the first of its rows. If many rows have a symbol and no date, this gives a
 * function that repeats the date above.
 */
export function dateFromAbove(rows: readonly Row[], { date, symbol = -1 }: TablePlan): ((row: Row) => Row) | undefined {
  const lacksDate = ({ cells }: Row) => cells[date.column] === '' && cells[symbol] && !/\btotal\b/i.test(cells[symbol]);
  if (shareOf(rows, lacksDate) < 1 / 3) return undefined;
  let above = '';
  return (row) => {
    if (lacksDate(row)) return { ...row, cells: row.cells.with(date.column, above) };
    above = row.cells[date.column] || above;
    return row;
  };
}
