import { type FileHandle, open } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import * as z from 'zod';
import type { Bar } from '../../../core/bar.js';
import { validate } from '../../../core/validate.js';
import { CHUNK_BYTES } from '../../../quotes/limits.js';
import type { QuoteParser } from '../../../quotes/quote-parser.js';
import type { BarSupply } from '../../../quotes/quote-source.js';
import { READ_OPTIONS } from '../../../quotes/stamp-options.js';
import { joinBytes } from '../../../quotes/text/byte-decoder.js';
import { packingOf } from './formats/unpack.js';
import { PackedFile } from './packed-file.js';
import { nameOfPath, pathOf, readBytes, readFailure, systemCodeOf } from './quote-text.js';
import { streamQuotes } from './stream-quotes.js';
import {
  BarFeed,
  FeedSource,
  listenerSchema,
  type Pause,
  type StreamQuotesOptions,
  streamOptionsSchema,
  type TextQuoteSource,
} from './text-source.js';

/** The options of `streamQuotes`, and those for following a file. */
export interface FollowQuotesOptions extends StreamQuotesOptions {
  /** Milliseconds between looks at a file that has nothing new. Default: 100. */
  pollMilliseconds?: number;
  /** Called each time that every bar in the file has been handed out and the wait for more begins. */
  onCaughtUp?: () => void;
}

const followOptionsSchema = streamOptionsSchema.extend({
  pollMilliseconds: z.number().min(1).max(86_400_000).default(100),
  onCaughtUp: listenerSchema<FollowQuotesOptions['onCaughtUp']>(),
});

/** So many of the bytes last read must still be in place for the file to count as the same one, grown. */
const LANDMARK_BYTES = 4096;
/** Milliseconds after which a line without an end is more likely forgotten than being written. */
const UNFINISHED_PATIENCE = 2000;
/** What opening a file gives while another program replaces or locks it, on a network drive too. */
const PASSING_FAULTS: unknown[] = ['ENOENT', 'EBUSY', 'EPERM', 'ESTALE'];

/** Polls, since file events miss changes on network drives and across a rename. It holds no handle between looks. */
class FollowedFile implements BarSupply {
  private position = 0;
  private landmark: Uint8Array = new Uint8Array(0);
  private hasBeenFound = false;
  private hasNewText = false;
  private isCaughtUp = false;
  private lastGrowth = 0;
  private packed: PackedFile | undefined;

  constructor(
    private readonly path: string,
    private readonly feed: BarFeed,
    private readonly settings: z.output<typeof followOptionsSchema>,
  ) {}

  async pull(idle: AbortSignal): Promise<Bar[]> {
    this.feed.throwIfFailed();
    const chunk = this.packed ? new Uint8Array(0) : await this.readOn();
    if (chunk.length === this.position && packingOf(chunk)) this.packed = new PackedFile(this.path, this.feed);
    if (chunk.length > 0 && !this.packed) {
      this.hasNewText = true;
      this.lastGrowth = performance.now();
    }
    const wasAtRest = !this.hasNewText;
    const work = (parser: QuoteParser) =>
      chunk.length > 0 ? parser.push(chunk).then(() => undefined) : this.rest(parser);
    const bars = await (this.packed ? this.packed.newBars() : this.feed.collect(work));
    if (bars.length > 0) this.isCaughtUp = false;
    if (bars.length > 0 || !wasAtRest) return bars;
    if (!this.packed?.isBeingWritten) {
      if (!this.isCaughtUp) this.settings.onCaughtUp?.();
      this.isCaughtUp = true;
    }
    await sleep(this.settings.pollMilliseconds, undefined, { signal: idle }).catch(() => {});
    return [];
  }

  private async rest(parser: QuoteParser): Promise<Pause> {
    if (this.hasNewText) await parser.settle('now');
    this.hasNewText = false;
    if (parser.hasUnfinishedLine && performance.now() - this.lastGrowth > UNFINISHED_PATIENCE) {
      parser.reading.warnings.add('QUOTE_LINE_UNFINISHED', parser.nextLine);
    }
    return 'rest';
  }

  /** The next bytes of the file, or its first if it has been replaced. */
  private async readOn(): Promise<Uint8Array> {
    let file: FileHandle | undefined;
    try {
      file = await open(this.path);
      this.hasBeenFound = true;
      // One read for the landmark and what follows it, so that both come from the same copy.
      const known = this.landmark.length;
      const bytes = await readBytes(file, this.position - known, known + CHUNK_BYTES);
      if (Buffer.compare(bytes.subarray(0, known), this.landmark) === 0) return this.advanceBy(bytes.subarray(known));
      this.feed.restart();
      this.position = 0;
      this.landmark = new Uint8Array(0);
      return this.advanceBy(await readBytes(file, 0, CHUNK_BYTES));
    } catch (error) {
      if (this.hasBeenFound && PASSING_FAULTS.includes(systemCodeOf(error))) return new Uint8Array(0);
      throw readFailure(nameOfPath(this.path), error);
    } finally {
      await file?.close();
    }
  }

  private advanceBy(chunk: Uint8Array): Uint8Array {
    this.position += chunk.length;
    if (chunk.length > 0) this.landmark = joinBytes(this.landmark, chunk).slice(-LANDMARK_BYTES);
    return chunk;
  }
}

/**
 * Hands out the bars of a file, and then each bar that is added to it, until the source is closed. A line counts once
 * it has its line end. The file may be replaced by another copy: only bars after the last one are then handed out.
 * `'-'` follows standard input to its end.
 */
export function followQuotes(file: string | URL, options: FollowQuotesOptions = {}): TextQuoteSource {
  const settings = validate(followOptionsSchema, options, READ_OPTIONS);
  if (file === '-') {
    const { pollMilliseconds: _interval, onCaughtUp: _listener, ...streamOptions } = options;
    return streamQuotes(file, streamOptions);
  }
  const path = pathOf(file);
  const feed = new BarFeed(nameOfPath(path), settings);
  return new FeedSource(feed, new FollowedFile(path, feed, settings));
}
