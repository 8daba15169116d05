import { type UnzipFileInfo, unzipSync } from 'fflate';
import { MAX_FILE_BYTES } from '../../../../quotes/limits.js';
import type { Reading } from '../../../../quotes/reading.js';
import { checkHeap } from '../check-heap.js';
import { chooseTable } from './choose-table.js';

/** Folders, and what macOS adds. */
const NO_CONTENT = /\/$|(?:^|\/)(?:__MACOSX\/|\.)/;
/** In order of preference, since a download may come with a report or a readme. */
const DATA_FILES = [/\.(?:csv|tsv|jsonl?|ndjson|xlsx|parquet|gz)$/i, /\.(?:txt|prn|asc|dat)$/i];
/** Parsing a sheet takes about this many times the size of its XML. */
const SHEET_OVERHEAD = 5;

/** A stray cell far down and far to the right makes a small sheet a vast grid. */
function gridBytesOf(xml: Uint8Array): number {
  let [columns, rows] = [0, 0];
  for (const [, letters, row] of Buffer.from(xml.buffer, xml.byteOffset, xml.length)
    .toString('latin1')
    .matchAll(/\br="([A-Z]{1,3})(\d+)"/g)) {
    columns = Math.max(
      columns,
      [...letters].reduce((sum, letter) => 26 * sum + letter.charCodeAt(0) - 64, 0),
    );
    rows = Math.max(rows, Number(row));
  }
  return 16 * columns * rows;
}

/** The file of quotes in an archive. No file is unpacked beyond the size that the archive gives for it. */
export function fileInZip(archive: Uint8Array, reading: Reading): Uint8Array | 'workbook' {
  const files: UnzipFileInfo[] = [];
  unzipSync(archive, { filter: (file) => !files.push(file) });
  const unzip = (isWanted: (name: string) => boolean) => {
    const size = files.reduce((sum, { name, originalSize }) => sum + (isWanted(name) ? originalSize : 0), 0);
    if (size > MAX_FILE_BYTES) throw reading.tooLarge();
    return { size, read: () => Object.values(unzipSync(archive, { filter: ({ name }) => isWanted(name) })) };
  };
  const names = files.map(({ name }) => name).filter((name) => !NO_CONTENT.test(name));
  if (names.includes('xl/workbook.xml')) {
    checkHeap(reading, SHEET_OVERHEAD * unzip((name) => /\.(?:xml|rels)$/.test(name)).size);
    const sheets = unzip((name) => /^xl\/worksheets\/[^/]+\.xml$/.test(name)).read();
    checkHeap(
      reading,
      sheets.reduce((sum, xml) => sum + gridBytesOf(xml), 0),
    );
    return 'workbook';
  }
  if (names.includes('content.xml') || names.includes('[Content_Types].xml')) {
    throw reading.error(
      'QUOTE_NOT_TEXT',
      undefined,
      'this is a document, but no xlsx workbook. Save the sheet as xlsx or CSV.',
    );
  }
  const likely = () =>
    DATA_FILES.map((pattern) => names.filter((name) => pattern.test(name))).find(({ length }) => length > 0) ?? names;
  const chosen = chooseTable(names, likely, 'file', reading);
  return unzip((name) => name === chosen).read()[0];
}
