import readWorkbook from 'read-excel-file/universal';
import { AdaptiveMarketError } from '../../../../core/errors.js';
import { SAMPLE_ROWS } from '../../../../quotes/limits.js';
import type { Cells } from '../../../../quotes/quote-parser.js';
import { Reading } from '../../../../quotes/reading.js';
import { type Row, widthOf } from '../../../../quotes/table/row.js';
import { TableReader } from '../../../../quotes/table/table-reader.js';
import { bareCell } from '../../../../quotes/text/spreadsheet-marks.js';
import { chooseTable } from './choose-table.js';

/** A time of day alone is a fraction of the first day of 1900, or of 1904. */
const NO_DATE = /^(?:1899-12-3[01]|1904-01-01)T/;
/** Fractions of a day miss a whole second by up to so many milliseconds. */
const ROUNDING = 2;

function textOf(value: unknown): string {
  if (!(value instanceof Date)) return bareCell(String(value ?? ''));
  const second = Math.round(value.getTime() / 1000) * 1000;
  if (Number.isNaN(second)) return '';
  const time = Math.abs(second - value.getTime()) <= ROUNDING ? new Date(second) : value;
  return time
    .toISOString()
    .replace(NO_DATE, '')
    .replace(/(?:T00:00:00\.000|\.000)?Z$/, '');
}

/** Whether the rows give bars, or would with an option. */
function holdsQuotes(rows: readonly Row[], { name, settings }: Reading): boolean {
  const table = new TableReader(new Reading(name, settings), ',', Infinity);
  try {
    for (const row of rows.slice(0, SAMPLE_ROWS)) table.push(row);
    table.settle('end');
    return table.take().length > 1;
  } catch (error) {
    return error instanceof AdaptiveMarketError && /AMBIGUOUS|SEVERAL|INVALID/.test(error.code);
  }
}

/** The cells of the sheet that holds quotes, or its text if each line was pasted into one cell. */
export async function workbookCells(bytes: Uint8Array, reading: Reading): Promise<Cells | string> {
  const { skipLines } = reading.settings;
  const sheets = new Map<string, Row[]>();
  for (const { sheet, data } of await readWorkbook(new Uint8Array(bytes).buffer)) {
    const rows = data.map((values, index) => ({
      cells: values.length > 0 ? values.map(textOf) : [''],
      line: index + 1,
    }));
    sheets.set(sheet, rows);
  }
  const names = [...sheets.keys()];
  const rowsOf = (name: string) => (sheets.get(name) ?? []).slice(skipLines);
  const likely = () => {
    const withQuotes = names.filter((name) => holdsQuotes(rowsOf(name), reading));
    return withQuotes.length > 0
      ? withQuotes
      : names.toSorted((a, b) => rowsOf(b).length - rowsOf(a).length).slice(0, 1);
  };
  const chosen = chooseTable(names, likely, 'sheet', reading);
  const all = sheets.get(chosen) ?? [];
  if (all.every((row) => widthOf(row) <= 1)) return all.map(({ cells }) => `${cells[0]}\n`).join('');
  return { format: 'xlsx', rows: rowsOf(chosen) };
}
