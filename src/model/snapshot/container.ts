/**
 * The bytes of a snapshot. Numbers are little-endian.
 *
 *   0   magic number
 *   8   u32  format version
 *   12  u32  length of the document
 *   16  u64  length of the whole
 *   24  the document, as UTF-8 JSON, in which a typed array stands as its kind and length
 *       the elements of each array, in the document's order, each array starting at a multiple of 8
 *   end u32  CRC-32 of all before it
 */

import { crc32 } from '../../core/crc32.js';
import { AdaptiveMarketError, damaged } from '../../core/errors.js';
import { handedOver } from '../../core/state-schema.js';
import { showValue } from '../../core/validate.js';
import { type ArrayKind, fromExactJson, toExactJson } from './exact-json.js';
import { FORMAT_VERSION, type StoredDocument } from './migrate.js';

export const HEADER_BYTES = 24;
/** The longest array that every supported runtime can make. */
const MAX_SNAPSHOT_BYTES = 0xffff_ffff;
/** The high bit and the line ends show up a transfer that took the file for text. */
const MAGIC = [0x89, 0x41, 0x4d, 0x4b, 0x54, 0x0d, 0x0a, 0x1a];
const CHECKSUM_BYTES = 4;
/** A smaller array is copied out, so that whoever keeps it does not keep the whole snapshot alive. */
const LEAST_SHARED_BYTES = 1024 * 1024;

const aligned = (position: number) => 8 * Math.ceil(position / 8);
const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const versionOf = (start: Uint8Array) => viewOf(start).getUint32(8, true);

/** The bytes in pieces, which spares a large model a second copy of itself. The document's arrays may be live ones. */
export function snapshotPieces(document: object): Uint8Array[] {
  const arrays: Uint8Array[] = [];
  const text = toExactJson(document, (array) => {
    const bytes = new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
    arrays.push(handedOver.has(array) ? bytes : bytes.slice());
  });
  const packed = new TextEncoder().encode(text);
  const end = arrays.reduce((position, { length }) => aligned(position) + length, HEADER_BYTES + packed.length);
  if (end + CHECKSUM_BYTES > MAX_SNAPSHOT_BYTES) {
    throw new AdaptiveMarketError(
      'SNAPSHOT_TOO_LARGE',
      'The model would take more than the 4 GiB that a snapshot can hold. Use fewer agents, runs or bars of history.',
    );
  }

  const header = new Uint8Array(HEADER_BYTES);
  header.set(MAGIC);
  viewOf(header).setUint32(8, FORMAT_VERSION, true);
  viewOf(header).setUint32(12, packed.length, true);
  viewOf(header).setBigUint64(16, BigInt(end + CHECKSUM_BYTES), true);
  const pieces: Uint8Array[] = [header, packed];
  let position = HEADER_BYTES + packed.length;
  for (const array of arrays) {
    pieces.push(new Uint8Array(aligned(position) - position), array);
    position = aligned(position) + array.length;
  }
  const trailer = new Uint8Array(CHECKSUM_BYTES);
  viewOf(trailer).setUint32(
    0,
    pieces.reduce((crc, piece) => crc32(piece, crc), 0),
    true,
  );
  return [...pieces, trailer].filter(({ length }) => length > 0);
}

export function packSnapshot(document: object): Uint8Array<ArrayBuffer> {
  const pieces = snapshotPieces(document);
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let position = 0;
  for (const piece of pieces) {
    bytes.set(piece, position);
    position += piece.length;
  }
  return bytes;
}

export function hasMagicNumber(start: Uint8Array): boolean {
  return start.length > 0 && MAGIC.every((byte, index) => index >= start.length || start[index] === byte);
}

/** Refuses what can be told from a snapshot's first bytes and its size, before the rest is read. */
export function checkHeader(start: Uint8Array, size: number): void {
  if (size > 0 && !hasMagicNumber(start)) {
    throw new AdaptiveMarketError(
      'SNAPSHOT_NOT_A_MODEL',
      'This is not a model that adaptive-market saved. Adaptive Modeler\'s own model files cannot be opened either: evolve a new model from the quotes, with "adaptive-market run QUOTES --save MODEL".',
    );
  }
  const truncated = (detail: string) =>
    new AdaptiveMarketError(
      'SNAPSHOT_TRUNCATED',
      `The saved model is cut short: it has ${detail}. Copy it again, or use another copy.`,
    );
  if (size < HEADER_BYTES + CHECKSUM_BYTES) throw truncated(`only ${size} bytes`);
  const version = versionOf(start);
  if (version > FORMAT_VERSION) {
    throw new AdaptiveMarketError(
      'SNAPSHOT_TOO_NEW',
      `The model was saved in format ${version}, and this release reads up to format ${FORMAT_VERSION}. Upgrade adaptive-market.`,
    );
  }
  if (version === 0) throw damaged('it has no format version');
  const length = Number(viewOf(start).getBigUint64(16, true));
  if (Math.max(size, length) > MAX_SNAPSHOT_BYTES) {
    throw new AdaptiveMarketError(
      'SNAPSHOT_TOO_LARGE',
      'The saved model is larger than the 4 GiB that any can be. Use another copy.',
    );
  }
  if (size < length) throw truncated(`${size} of its ${length} bytes`);
  if (size > length) throw damaged(`it has ${size - length} bytes too many`);
}

/** A copy of a caller's snapshot that `unpackSnapshot` may keep. */
export function ownCopy(snapshot: Uint8Array | ArrayBuffer): Uint8Array {
  const isBuffer = snapshot instanceof ArrayBuffer;
  if (!isBuffer && !ArrayBuffer.isView(snapshot)) {
    throw new AdaptiveMarketError(
      'SNAPSHOT_NOT_A_MODEL',
      `Expected the bytes that snapshot() gave, but got ${showValue(snapshot)}. For a file, use loadModel.`,
    );
  }
  const bytes = isBuffer
    ? new Uint8Array(snapshot)
    : new Uint8Array(snapshot.buffer, snapshot.byteOffset, snapshot.byteLength);
  checkHeader(bytes, bytes.length);
  return bytes.slice();
}

/** The document, not yet checked. Its large arrays are views of `bytes`, which must start at a multiple of 8. */
export function unpackSnapshot(bytes: Uint8Array): StoredDocument {
  checkHeader(bytes, bytes.length);
  const end = bytes.length - CHECKSUM_BYTES;
  if (crc32(bytes.subarray(0, end)) !== viewOf(bytes).getUint32(end, true))
    throw damaged('its checksum does not match');
  let position = HEADER_BYTES + viewOf(bytes).getUint32(12, true);
  const nextArray = (Kind: ArrayKind, length: number) => {
    const start = aligned(position);
    position = start + length * Kind.BYTES_PER_ELEMENT;
    if (position > end) throw new RangeError('An array reaches beyond the end.');
    const array = new Kind(bytes.buffer as ArrayBuffer, bytes.byteOffset + start, length);
    return array.byteLength < LEAST_SHARED_BYTES ? array.slice() : array;
  };
  let document: unknown;
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes.subarray(HEADER_BYTES, position));
    document = fromExactJson(text, nextArray);
  } catch (error) {
    throw damaged('its contents cannot be decoded', error);
  }
  if (position !== end) throw damaged('its arrays do not fill it');
  return { version: versionOf(bytes), document };
}
