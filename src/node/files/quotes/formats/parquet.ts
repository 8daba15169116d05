import { type FileMetaData, parquetMetadata, parquetReadObjects, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { findZone } from '../../../../quotes/cells/time-zone.js';
import { MAX_FILE_BYTES } from '../../../../quotes/limits.js';
import type { Cells } from '../../../../quotes/quote-parser.js';
import { quoted, type Reading } from '../../../../quotes/reading.js';
import { checkHeap } from '../check-heap.js';
import { zonesInArrowSchema } from './arrow-schema.js';
import { periodTimes, writeTime } from './parquet-times.js';

const BYTES_PER_VALUE = 8;
const HEAP_PER_VALUE = 40;
const ROWS_PER_CHUNK = 10_000;

/** Types that hold no part of a bar, and that hyparquet may refuse to decode. */
const UNREAD = /^(?:INTERVAL|BSON|JSON|GEOMETRY|GEOGRAPHY)$/;

/** What pandas and Arrow note of a column beside its values. */
interface Notes {
  /** Empty if its times are on a wall clock. */
  zone?: string;
  frequency?: string;
}

interface PandasColumn {
  field_name?: string;
  numpy_type?: string;
  metadata?: { timezone?: string } | null;
}

function notesOf({ key_value_metadata: notes = [] }: FileMetaData): (column: string) => Notes {
  const [pandas, arrow] = ['pandas', 'ARROW:schema'].map((name) => notes.find(({ key }) => key === name)?.value);
  const columns: PandasColumn[] = JSON.parse(pandas ?? '{}').columns ?? [];
  const zones = arrow ? zonesInArrowSchema(arrow) : undefined;
  return (column) => {
    const noted = columns.find(({ field_name: name = column }) => name === column);
    const frequency = /^period\[(.*)\]$/.exec(noted?.numpy_type ?? '')?.[1];
    return { zone: noted?.metadata?.timezone ?? zones?.get(column), frequency };
  };
}

/** How to write a column's values as a CSV file would have them. */
function writerOf(element: SchemaElement, notes: Notes, reading: Reading): (value: unknown) => string {
  const { name, logical_type: type, converted_type: converted, scale } = element;
  const isOldInstant = element.type === 'INT96' ? notes.zone !== '' : converted?.startsWith('TIMESTAMP');
  const isInstant = type?.type === 'TIMESTAMP' ? type.isAdjustedToUTC : isOldInstant;
  const zone = isInstant ? (findZone(notes.zone?.replace(/^dateutil\//, '') || 'UTC') ?? findZone('UTC')) : undefined;
  const timeOfPeriod = notes.frequency === undefined ? undefined : periodTimes(notes.frequency);
  if (notes.frequency !== undefined && !timeOfPeriod) {
    const message = `the column ${quoted(name)} holds periods of ${quoted(notes.frequency)}, which are not read. Save them as timestamps, as to_timestamp() makes them.`;
    throw reading.error('QUOTE_DATE_INVALID', undefined, message);
  }
  return (value) => {
    if (value instanceof Date) return writeTime(value.getTime(), zone);
    if (value === null || value === undefined || typeof value === 'object') return '';
    if (timeOfPeriod) return writeTime(timeOfPeriod(Number(value)));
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

  const columns = fields.map(({ name }) => name);
  const isRead = ({ converted_type, logical_type }: SchemaElement) =>
    !UNREAD.test(converted_type ?? logical_type?.type ?? '');
  const read = fields.filter(isRead).map(({ name }) => name);
  const notesOn = notesOf(metadata);
  const writers = fields.map((field) => writerOf(field, notesOn(field.name), reading));
  yield {
    format: 'parquet',
    rows: [{ cells: columns.map((name) => (/^__index_level_\d+__$/.test(name) ? '' : name)), line: 1 }],
  };
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    checkHeap(reading, (rowEnd - rowStart) * fields.length * HEAP_PER_VALUE);
    const records = await parquetReadObjects({ file, metadata, columns: read, rowStart, rowEnd, compressors });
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
