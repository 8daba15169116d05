// Files travel in pieces. So a time limit on each command does not limit a file's size on a slow link, and the
// server's buffers, which count against its `maxmemory`, stay small.
import { randomUUID } from 'node:crypto';
import { KEEP_SECONDS } from './expiry.js';
import { type Client, EvictedError } from './redis-server.js';

const PIECE_BYTES = 1024 * 1024;

/** The key holds all of the file or nothing. */
export async function putFile(client: Client, key: string, file: Uint8Array): Promise<void> {
  const bytes = Buffer.from(file.buffer, file.byteOffset, file.length);
  if (bytes.length <= PIECE_BYTES) {
    await client.set(key, bytes, 'EX', KEEP_SECONDS);
    return;
  }
  const draft = `${key}:${randomUUID()}`;
  try {
    // From the end: the first piece then reserves just the file's length, and a draft that was evicted comes out short.
    for (let end = bytes.length; end > 0; end -= PIECE_BYTES) {
      const start = Math.max(0, end - PIECE_BYTES);
      const [length] = await Promise.all([
        client.setrange(draft, start, bytes.subarray(start, end)),
        client.expire(draft, KEEP_SECONDS),
      ]);
      if (length !== bytes.length) throw new EvictedError('a file was evicted while it was being sent');
    }
    await client.rename(draft, key);
  } catch (error) {
    await client.del(draft).catch(() => {});
    throw error;
  }
}

/** Undefined if the file is not there, or goes while it is read. */
export async function getFile(client: Client, key: string): Promise<Buffer | undefined> {
  // A write, so that a server that has become a replica refuses, and does not answer from its old data.
  const [exists, length] = await Promise.all([client.expire(key, KEEP_SECONDS), client.strlen(key)]);
  if (!exists) return undefined;
  const bytes = Buffer.alloc(length);
  for (let start = 0; start < length; start += PIECE_BYTES) {
    const piece = await client.getrangeBuffer(key, start, start + PIECE_BYTES - 1);
    if (piece.length !== Math.min(PIECE_BYTES, length - start)) return undefined;
    bytes.set(piece, start);
  }
  return bytes;
}
