import { strFromU8, strToU8, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/universal';
import { AdaptiveMarketError } from '../../../../core/errors.js';
import { MAX_LINE_LENGTH, SAMPLE_ROWS } from '../../../../quotes/limits.js';
import type { Cells } from '../../../../quotes/quote-parser.js';
import { Reading } from '../../../../quotes/reading.js';
import { type Row, widthOf } from '../../../../quotes/table/row.js';
import { TableReader } from '../../../../quotes/table/table-reader.js';
import { bareCell } from '../../../../quotes/text/spreadsheet-marks.js';
import { checkHeap } from '../check-heap.js';
import { chooseTables, readingOf } from './choose-table.js';
import { compactSheet } from './sheet-xml.js';
import type { ZipArchive } from './zip.js';

/** A time of day alone is a fraction of the first day of 1900, or of 1904. */
const NO_DATE = /^(?:1899-12-3[01]|1904-01-01)T/;
/** Fractions of a day miss a whole second by up to so many milliseconds. */
const ROUNDING = 2;
/** Parsing a workbook takes about this many times the size of its XML, and so many bytes for each value and cell. */
const HEAP_PER = { xmlByte: 5, value: 200, cell: 32 };

function textOf(value: unknown): string {
  if (!(value instanceof Date)) return bareCell(String(value ?? '').slice(0, MAX_LINE_LENGTH + 1)).replace(NO_DATE, '');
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
  const table = new TableReader(Object.assign(new Reading(name, settings), { allSymbols: {} }), ',', Infinity);
  try {
    for (const row of rows.slice(0, SAMPLE_ROWS)) table.push(row);
    table.settle('end');
    return [...(table.rowReader?.securities.values() ?? [])].flatMap(({ entries }) => entries).length > 1;
  } catch (error) {
    return error instanceof AdaptiveMarketError && /AMBIGUOUS|SEVERAL|INVALID/.test(error.code);
  }
}

/** The workbook as read-excel-file reads it right. It knows the calendar of 1904 only as "1", and not as "true". */
function rewrite(archive: ZipArchive, reading: Reading): Uint8Array<ArrayBuffer> {
  const names = archive.names.filter((name) => /^xl\/(?:worksheets\/|_rels\/)?[^/]+\.(?:xml|rels)$/.test(name));
  checkHeap(reading, HEAP_PER.xmlByte * archive.sizeOf(names));
  const files = archive.unzip(names);
  let cells = 0;
  for (const [name, bytes] of files) {
    if (name === 'xl/workbook.xml')
      files.set(name, strToU8(strFromU8(bytes).replace(/\bdate1904=(["'])true\1/, 'date1904="1"')));
    if (!/<(?:\w+:)?worksheet\b/.test(strFromU8(bytes.subarray(0, 1000)))) continue;
    const { xml, size } = compactSheet(strFromU8(bytes), (values) => checkHeap(reading, HEAP_PER.value * values));
    cells += size;
    checkHeap(reading, HEAP_PER.cell * cells);
    files.set(name, strToU8(xml));
  }
  return new Uint8Array(zipSync(Object.fromEntries(files), { level: 0 }));
}

/** The cells of each sheet that is to be read, or its text if each line was pasted into one cell. */
export async function* workbookCells(archive: ZipArchive, reading: Reading): AsyncGenerator<Cells | string> {
  const { skipLines } = reading.settings;
  const sheets = new Map<string, Row[]>();
  // A tab that is all chart has no data.
  for (const { sheet, data = [] } of await readWorkbook(rewrite(archive, reading).buffer)) {
    const rows = data.map(([line, ...values]) => ({ cells: values.map(textOf), line: Number(line) }));
    if (rows.length > 0)
      sheets.set(
        sheet,
        rows.filter((row) => widthOf(row) > 0),
      );
  }
  const names = [...sheets.keys()];
  const rowsOf = (name: string) => (sheets.get(name) ?? []).filter(({ line }) => line > skipLines);
  const likely = () => {
    const withQuotes = names.filter((name) => holdsQuotes(rowsOf(name), reading));
    return withQuotes.length > 0
      ? withQuotes
      : names.toSorted((a, b) => rowsOf(b).length - rowsOf(a).length).slice(0, 1);
  };
  const chosen = chooseTables(names, likely, 'sheet', reading);
  for (const name of chosen) {
    readingOf({ kind: 'sheet', name }, chosen.length, reading);
    const rows = sheets.get(name) ?? [];
    if (rows.some((row) => widthOf(row) > 1)) {
      const read = rowsOf(name);
      for (let first = 0; first === 0 || first < read.length; first += SAMPLE_ROWS)
        yield { format: 'xlsx', rows: read.slice(first, first + SAMPLE_ROWS) };
      continue;
    }
    for (const [at, { cells, line }] of rows.entries())
      yield `${'\n'.repeat(Math.min(line - (rows[at - 1]?.line ?? 0) - 1, SAMPLE_ROWS))}${cells[0]}\n`;
  }
}
