import { stat } from 'node:fs/promises';
import type { Bar } from '../../../core/bar.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { MAX_FILE_BYTES } from '../../../quotes/limits.js';
import type { Chunk } from '../../../quotes/quote-parser.js';
import { unpack } from './formats/unpack.js';
import { openQuoteData, piecesOf } from './quote-text.js';
import type { BarFeed } from './text-source.js';

/** Milliseconds after which a file that cannot be unpacked is more likely damaged than being written. */
const PATIENCE = 5000;

/** A followed file that is packed, and so must be read whole each time that it has changed. */
export class PackedFile {
  private versionRead: string | undefined;
  private unreadable: { version: string; since: number } | undefined;

  constructor(
    private readonly path: string,
    private readonly feed: BarFeed,
  ) {}

  get isBeingWritten(): boolean {
    return this.unreadable !== undefined;
  }

  async newBars(): Promise<Bar[]> {
    const status = await stat(this.path).catch(() => undefined);
    const version = status?.size ? `${status.ino} ${status.size} ${status.mtimeMs}` : undefined;
    if (version === undefined || version === this.versionRead) return [];
    this.feed.restart();
    const chunks = await this.unpackAll(version);
    if (!chunks) return [];
    this.versionRead = version;
    return this.feed.collect(async (parser) => {
      for (const chunk of chunks) await parser.push(chunk);
      await parser.settle('end');
      return 'rest';
    });
  }

  /** Nothing is taken from a copy before all of it has proved sound. */
  private async unpackAll(version: string): Promise<Chunk[] | undefined> {
    const { reading } = this.feed.parser;
    const input = openQuoteData(this.path);
    const chunks: Chunk[] = [];
    let size = 0;
    try {
      for await (const chunk of unpack(piecesOf(input), reading)) {
        size += chunk instanceof Uint8Array ? chunk.length : 0;
        if (size > MAX_FILE_BYTES) throw reading.tooLarge();
        chunks.push(chunk);
      }
      this.unreadable = undefined;
      return chunks;
    } catch (error) {
      if (this.unreadable?.version !== version) this.unreadable = { version, since: performance.now() };
      const mayPass =
        error instanceof AdaptiveMarketError && /_(?:NOT_TEXT|FILE_NOT_FOUND|READ_FAILED)$/.test(error.code);
      if (!mayPass || performance.now() - this.unreadable.since > PATIENCE) throw error;
      return undefined;
    } finally {
      input.release();
    }
  }
}
