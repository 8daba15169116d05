import { type FileMetaData, parquetMetadata, parquetReadObjects, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { MAX_FILE_BYTES } from '../../../../quotes/limits.js';
import type { Cells } from '../../../../quotes/quote-parser.js';
import type { Reading } from '../../../../quotes/reading.js';
import { checkHeap } from '../check-heap.js';

const BYTES_PER_VALUE = 8;
const HEAP_PER_VALUE = 40;
const ROWS_PER_CHUNK = 10_000;

/** The zone of a data frame's times, which pandas notes beside the instants. */
function zoneOf({ key_value_metadata: notes = [] }: FileMetaData): string | undefined {
  return /"timezone": ?"([^"]+)"/.exec(notes.find(({ key }) => key === 'pandas')?.value ?? '')?.[1];
}

/** How to write a column's values as a CSV file would have them. */
function writerOf({ logical_type: type, converted_type: converted, scale }: SchemaElement): (value: unknown) => string {
  const isInstant = type?.type === 'TIMESTAMP' ? type.isAdjustedToUTC : converted?.startsWith('TIMESTAMP');
  return (value) => {
    if (value instanceof Date)
      return Number.isNaN(value.getTime()) ? '' : value.toISOString().slice(0, isInstant ? undefined : -1);
    if (value === null || value === undefined || typeof value === 'object') return '';
    if (type?.type === 'TIME') {
      const perMillisecond = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 }[type.unit];
      return new Date(Number(value) / perMillisecond).toISOString().slice(11, -1);
    }
    return typeof value === 'number' && scale ? String(Number(value.toPrecision(15))) : String(value).trim();
  };
}

export async function* parquetCells(bytes: Uint8Array, reading: Reading): AsyncGenerator<Cells> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const fields = parquetSchema(metadata)
    .children.filter(({ children }) => children.length === 0)
    .map(({ element }) => element);
  const chunks = metadata.row_groups.flatMap(({ columns }) => columns);
  const unpacked = chunks.reduce((sum, { meta_data: about }) => sum + Number(about?.total_uncompressed_size ?? 0), 0);
  // A run of equal values takes next to no room until it is decoded.
  const decoded =
    metadata.row_groups.reduce((sum, group) => sum + Number(group.num_rows), 0) * fields.length * BYTES_PER_VALUE;
  if (Math.max(unpacked, decoded) > MAX_FILE_BYTES) throw reading.tooLarge();
  reading.declaredZone = zoneOf(metadata);

  const columns = fields.map(({ name }) => name);
  const writers = fields.map(writerOf);
  yield {
    format: 'parquet',
    rows: [{ cells: columns.map((name) => (/^__index_level_\d+__$/.test(name) ? '' : name)), line: 1 }],
  };
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    checkHeap(reading, (rowEnd - rowStart) * fields.length * HEAP_PER_VALUE);
    const records = await parquetReadObjects({ file, metadata, columns, rowStart, rowEnd, compressors });
    for (let first = 0; first < records.length; first += ROWS_PER_CHUNK) {
      const rows = records.slice(first, first + ROWS_PER_CHUNK).map((record, index) => ({
        cells: columns.map((name, column) => writers[column](record[name])),
        line: rowStart + first + index + 1,
      }));
      yield { format: 'parquet', rows };
    }
    rowStart = rowEnd;
  }
}
