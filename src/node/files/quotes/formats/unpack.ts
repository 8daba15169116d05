import { Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { AdaptiveMarketError, messageOf } from '../../../../core/errors.js';
import { MAX_FILE_BYTES } from '../../../../quotes/limits.js';
import type { Chunk } from '../../../../quotes/quote-parser.js';
import { printable, type Reading } from '../../../../quotes/reading.js';
import { joinBytes } from '../../../../quotes/text/byte-decoder.js';
import { inPieces, type Piece } from '../quote-text.js';
import { readingOf } from './choose-table.js';

const SIGNATURES = { gzip: [0x1f, 0x8b], zip: [0x50, 0x4b, 0x03, 0x04], Parquet: [0x50, 0x41, 0x52, 0x31] };
type Packing = keyof typeof SIGNATURES;
const SIGNATURE_LENGTH = 4;
const DEEPEST = 3;

/** How a file that starts with these bytes is packed. Undefined for text. */
export function packingOf(start: Uint8Array): Packing | undefined {
  return (Object.keys(SIGNATURES) as Packing[]).find((name) =>
    SIGNATURES[name].every((byte, at) => start[at] === byte),
  );
}

async function whole(pieces: AsyncIterable<Piece>, reading: Reading): Promise<Uint8Array> {
  const all: Uint8Array[] = [];
  let size = 0;
  for await (const piece of pieces) {
    size += piece.length;
    if (size > MAX_FILE_BYTES) throw reading.tooLarge();
    all.push(typeof piece === 'string' ? Buffer.from(piece) : piece);
  }
  return Buffer.concat(all);
}

async function* gunzip(pieces: AsyncIterable<Piece>): AsyncGenerator<Piece> {
  const [packed, unpacked] = [Readable.from(pieces), createGunzip({ chunkSize: 64 * 1024 })];
  try {
    yield* packed.on('error', (error) => unpacked.destroy(error)).pipe(unpacked);
  } finally {
    packed.destroy();
  }
}

async function* contentOf(
  packing: Packing,
  pieces: AsyncIterable<Piece>,
  reading: Reading,
  depth: number,
): AsyncGenerator<Chunk> {
  if (packing === 'gzip') return yield* unpack(gunzip(pieces), reading, depth + 1);
  const bytes = await whole(pieces, reading);
  const load = <Module>(loading: () => Promise<Module>) =>
    loading().catch((error) => {
      const message = `the reader of ${packing} files could not be loaded (${printable(messageOf(error), 200)}). Install the package again, or use CSV.`;
      throw reading.error('QUOTE_READ_FAILED', undefined, message, error);
    });
  if (packing === 'Parquet')
    return yield* (await load(async () => await import('./parquet.js'))).parquetCells(bytes, reading);
  const archive = new (await load(async () => await import('./zip.js'))).ZipArchive(bytes, reading);
  if (archive.names.includes('xl/workbook.xml'))
    return yield* (await load(async () => await import('./workbook.js'))).workbookCells(archive, reading);
  const files = archive.quoteFiles();
  for (const [name, file] of files)
    yield* unpack(inPieces([file]), readingOf({ kind: 'file', name }, files.size, reading), depth + 1);
}

/** Passes text on as it is, and takes anything else out of its packing. Each library is loaded when it is first needed. */
export async function* unpack(pieces: AsyncGenerator<Piece>, reading: Reading, depth = 0): AsyncGenerator<Chunk> {
  let start: Uint8Array = new Uint8Array(0);
  let text: string | undefined;
  while (start.length < SIGNATURE_LENGTH && text === undefined) {
    const { done, value } = await pieces.next();
    if (done) break;
    if (typeof value === 'string') text = value;
    else start = joinBytes(start, value);
  }
  async function* all(): AsyncGenerator<Piece> {
    if (start.length > 0) yield start;
    if (text !== undefined) yield text;
    yield* pieces;
  }
  const packing = packingOf(start);
  if (!packing) return yield* all();
  if (depth >= DEEPEST)
    throw reading.error('QUOTE_NOT_TEXT', undefined, 'this is packed many times over. Unpack it first.');
  try {
    yield* contentOf(packing, all(), reading, depth);
  } catch (error) {
    if (error instanceof AdaptiveMarketError) throw error;
    const cause = `this ${packing} file is cut short or damaged (${printable(messageOf(error), 100)})`;
    throw reading.error('QUOTE_NOT_TEXT', undefined, `${cause}. Download the quotes again.`, error);
  }
}
