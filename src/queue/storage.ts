import { randomUUID } from 'node:crypto';
import { type Client, EvictedError } from './redis-server.js';

/** How long Redis keeps what nobody comes back for. BullMQ itself lets nothing expire. */
export const KEEP_SECONDS = 7 * 86_400;

const RENEW = `for _, key in ipairs(KEYS) do redis.call('EXPIRE', key, ${KEEP_SECONDS}) end`;
const START = `for _, key in ipairs(KEYS) do
  if redis.call('TTL', key) == -1 then redis.call('EXPIRE', key, ${KEEP_SECONDS}) end
end`;

/** Counts the time of these keys from now. */
export async function renewExpiry(client: Client, keys: readonly string[]): Promise<void> {
  await client.eval(RENEW, keys.length, ...keys);
}

/** Does so only for those that would never expire. */
export async function ensureExpiry(client: Client, keys: readonly string[]): Promise<void> {
  await client.eval(START, keys.length, ...keys);
}

// Files travel in pieces. So a time limit on each command does not limit a file's size on a slow link, and the
// server's buffers, which count against its `maxmemory`, stay small.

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

/** The rest is for jobs, saved models and the server's buffers. */
const SHARE_OF_FREE_MEMORY = 1 / 3;

/** The quote files that a batch has in Redis, within a budget of bytes. There is always room for one. */
export class StoredQuotes {
  /** By key, oldest first. */
  private readonly sizes = new Map<string, number>();
  private budget: number;

  constructor(
    private readonly client: Client,
    freeBytes: number,
  ) {
    this.budget = SHARE_OF_FREE_MEMORY * freeBytes;
  }

  get keys(): string[] {
    return [...this.sizes.keys()];
  }

  private get bytes(): number {
    return [...this.sizes.values()].reduce((sum, size) => sum + size, 0);
  }

  hasRoomFor(key: string, file: Uint8Array): boolean {
    return this.sizes.size === 0 || this.sizes.has(key) || this.bytes + file.length <= this.budget;
  }

  /** Counts a file that may be there already, from before the batch resumed. */
  adopt(key: string, file: Uint8Array): void {
    this.sizes.set(key, file.length);
  }

  async put(key: string, file: Uint8Array): Promise<void> {
    this.adopt(key, file);
    if (!(await this.client.expire(key, KEEP_SECONDS))) await putFile(this.client, key, file);
  }

  async remove(key: string): Promise<void> {
    await this.client.del(key);
    this.sizes.delete(key);
  }

  /** For a server that turned out to be full. Gives the keys of the newest files, which no longer fit. */
  halveBudget(): string[] {
    this.budget = this.bytes / 2;
    let kept = 0;
    return this.keys.filter((key, index) => {
      kept += this.sizes.get(key) ?? 0;
      return index > 0 && kept > this.budget;
    });
  }
}
