/** A function that gives the CRC-32 of zip and PNG. Node supplies a native one. */
export type Checksum = (bytes: Uint8Array, ofEarlierBytes?: number) => number;

const POLYNOMIAL = 0xedb88320;

/** Eight tables of 256 in one array. Table n holds the remainder of a byte that is followed by n zero bytes. */
let tables: Int32Array | undefined;

function createTables(): Int32Array {
  const entries = new Int32Array(8 * 256);
  for (let byte = 0; byte < 256; byte++) {
    let remainder = byte;
    for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
    entries[byte] = remainder;
  }
  for (let at = 256; at < entries.length; at++)
    entries[at] = (entries[at - 256] >>> 8) ^ entries[entries[at - 256] & 255];
  return entries;
}

/** Takes eight bytes a step. Browsers have no checksum that can be called synchronously. */
export const crc32: Checksum = (bytes, ofEarlierBytes = 0) => {
  tables ??= createTables();
  const table = tables;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let crc = ~ofEarlierBytes;
  let at = 0;
  for (const last = bytes.length - 8; at <= last; at += 8) {
    const low = view.getInt32(at, true) ^ crc;
    const high = view.getInt32(at + 4, true);
    crc =
      table[1792 + (low & 255)] ^
      table[1536 + ((low >>> 8) & 255)] ^
      table[1280 + ((low >>> 16) & 255)] ^
      table[1024 + (low >>> 24)] ^
      table[768 + (high & 255)] ^
      table[512 + ((high >>> 8) & 255)] ^
      table[256 + ((high >>> 16) & 255)] ^
      table[high >>> 24];
  }
  for (; at < bytes.length; at++) crc = (crc >>> 8) ^ table[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
};
