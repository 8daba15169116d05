import { KEEP_SECONDS } from './expiry.js';
import { putFile } from './file-transfer.js';
import type { Client } from './redis-server.js';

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
