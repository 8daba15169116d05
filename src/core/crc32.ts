import CRC32 from 'crc-32';

/** The CRC-32 of zip and PNG, without a sign. Browsers have no checksum that can be called synchronously. */
export const crc32 = (bytes: Uint8Array, ofEarlierBytes = 0): number => CRC32.buf(bytes, ofEarlierBytes) >>> 0;
