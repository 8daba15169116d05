/**
 * A track record as it is saved. It is most of a portfolio's file, and is read and written every evening, so it is
 * packed in ways that take one pass, where a general compressor would take longer than all the rest of an update.
 *
 * - Positions go in blocks. A block is the number of its different values less 1, those values, and then each
 *   position's place among them in as few bits as that takes, lowest bits first. Most rules have few values.
 * - A call is its position less a usual one, which is the same for all securities of a bar, and changes slowly for one.
 *   Only that difference is kept, as pairs of a byte and how many times it repeats.
 */
import { damaged } from '../../core/errors.js';

const BLOCK = 1024;
const LONGEST_RUN = 255;

const bitsFor = (values: number) => 32 - Math.clz32(values - 1);
const unsigned = ({ buffer, byteOffset, length }: Int8Array) => new Uint8Array(buffer, byteOffset, length);
const cellsIn = (columns: readonly Int8Array[]) => columns.reduce((sum, { length }) => sum + length, 0);
const misfit = () => damaged("its agents' track record does not fit its settings");

export function packPositions(columns: readonly Int8Array[]): Int8Array {
  // Room that is never written costs no memory.
  const packed = new Int8Array(2 * cellsIn(columns) + columns.length);
  const places = new Int16Array(256);
  let end = 0;
  for (const column of columns.map(unsigned))
    for (let first = 0; first < column.length; first += BLOCK)
      end = packBlock(column.subarray(first, first + BLOCK), places, packed, end);
  return packed.slice(0, end);
}

function packBlock(block: Uint8Array, places: Int16Array, packed: Int8Array, start: number): number {
  let values = 0;
  places.fill(-1);
  for (let row = 0; row < block.length; row++) {
    if (places[block[row]] >= 0) continue;
    places[block[row]] = values++;
    packed[start + values] = block[row];
  }
  packed[start] = values - 1;
  const bits = bitsFor(values);
  let end = start + 1 + values;
  let word = 0;
  let filled = 0;
  for (let row = 0; bits > 0 && row < block.length; row++) {
    word |= places[block[row]] << filled;
    filled += bits;
    if (filled < 8) continue;
    packed[end++] = word;
    word >>= 8;
    filled -= 8;
  }
  if (filled > 0) packed[end++] = word;
  return end;
}

export function unpackPositions(saved: Int8Array, columns: readonly Int8Array[]): void {
  const packed = unsigned(saved);
  let end = 0;
  for (const column of columns)
    for (let first = 0; first < column.length; first += BLOCK)
      end = unpackBlock(packed, end, column.subarray(first, first + BLOCK));
  if (end !== packed.length) throw misfit();
}

function unpackBlock(packed: Uint8Array, start: number, block: Int8Array): number {
  const values = packed[start] + 1;
  const bits = bitsFor(values);
  const mask = (1 << bits) - 1;
  let end = start + 1 + values;
  let word = 0;
  let filled = 0;
  for (let row = 0; row < block.length; row++) {
    if (filled < bits) {
      word |= packed[end++] << filled;
      filled += 8;
    }
    block[row] = packed[start + 1 + (word & mask)];
    word >>= bits;
    filled -= bits;
  }
  return end;
}

export function packCalls(calls: readonly Int8Array[], positions: readonly Int8Array[]): Int8Array {
  const packed = new Int8Array(2 * cellsIn(calls));
  let end = 0;
  for (const [slot, column] of calls.entries()) end = packRuns(column, positions[slot], packed, end);
  return packed.slice(0, end);
}

function packRuns(calls: Int8Array, positions: Int8Array, packed: Int8Array, start: number): number {
  let end = start;
  for (let first = 0, row = 0; first < calls.length; first = row) {
    const usual = positions[first] - calls[first];
    const last = Math.min(calls.length, first + LONGEST_RUN);
    while (row < last && positions[row] - calls[row] === usual) row++;
    packed[end++] = usual;
    packed[end++] = row - first;
  }
  return end;
}

/** The positions must be in place. */
export function unpackCalls(saved: Int8Array, calls: readonly Int8Array[], positions: readonly Int8Array[]): void {
  const packed = unsigned(saved);
  let end = 0;
  for (const [slot, column] of calls.entries()) end = unpackRuns(packed, end, column, positions[slot]);
  if (end !== packed.length) throw misfit();
}

function unpackRuns(packed: Uint8Array, start: number, calls: Int8Array, positions: Int8Array): number {
  let end = start;
  for (let row = 0; row < calls.length; end += 2) {
    const usual = packed[end];
    const last = row + packed[end + 1];
    if (!(last > row && last <= calls.length)) throw misfit();
    for (; row < last; row++) calls[row] = positions[row] - usual;
  }
  return end;
}
