import type { Bar } from '../../../core/bar.js';
import { validate } from '../../../core/validate.js';
import { TIME_IS_UP, within } from '../../../quotes/map-source.js';
import type { Chunk, QuoteParser } from '../../../quotes/quote-parser.js';
import type { BarSupply } from '../../../quotes/quote-source.js';
import { noBars } from '../../../quotes/quotes.js';
import { READ_OPTIONS } from '../../../quotes/stamp-options.js';
import { unpack } from './formats/unpack.js';
import { type ChunkInput, openQuoteData, piecesOf, type QuoteText } from './quote-text.js';
import {
  BarFeed,
  FeedSource,
  type Pause,
  type StreamQuotesOptions,
  streamOptionsSchema,
  type TextQuoteSource,
} from './text-source.js';

/** A live stream may never send a full sample, so this often, in milliseconds, the rows so far are tried. */
const SAMPLING_TIME = 100;
/** After this many tries, rows that leave the layout open are refused rather than held without a word. */
const MOST_TRIES = 50;

class StreamSupply implements BarSupply {
  private pending: Promise<Chunk | undefined> | undefined;
  private readonly chunks: AsyncGenerator<Chunk>;
  private hasEnded = false;
  private isAtRest = true;
  private hasUntriedText = false;
  /** Only time spent waiting for the stream counts, so that a slow machine reads as a fast one does. */
  private waited = 0;
  private tries = 0;

  constructor(
    private readonly input: ChunkInput,
    private readonly feed: BarFeed,
  ) {
    this.chunks = unpack(piecesOf(input), feed.parser.reading);
  }

  async pull(): Promise<Bar[] | undefined> {
    try {
      if (!this.hasEnded) return await this.feed.collect((parser) => this.advance(parser));
      this.feed.throwIfFailed();
      if (!this.feed.hasHadBars) throw noBars(this.feed.parser);
      return undefined;
    } catch (error) {
      this.release();
      throw error;
    }
  }

  release(): void {
    this.input.release();
    this.chunks.return(undefined).catch(() => {});
  }

  private async advance(parser: QuoteParser): Promise<Pause> {
    this.pending ??= this.chunks.next().then(({ value }) => value);
    const isSampling = this.input.isLive && !parser.rowReader && this.hasUntriedText;
    const mayRest = this.input.isLive && !this.isAtRest;
    const start = performance.now();
    const chunk = await (isSampling || mayRest ? within(this.pending, SAMPLING_TIME - this.waited) : this.pending);
    if (chunk === TIME_IS_UP) {
      this.isAtRest = !isSampling;
      await (isSampling ? this.trySample(parser) : parser.settle('early'));
      return 'rest';
    }
    this.pending = undefined;
    this.hasEnded = chunk === undefined;
    if (chunk === undefined) return parser.settle('end').then(() => 'end');
    if (isSampling) this.waited += performance.now() - start;
    this.hasUntriedText = true;
    this.isAtRest = false;
    await parser.push(chunk);
    if (this.waited >= SAMPLING_TIME) await this.trySample(parser);
    return undefined;
  }

  private async trySample(parser: QuoteParser): Promise<void> {
    this.waited = 0;
    const isLastTry = ++this.tries >= MOST_TRIES;
    if (isLastTry) this.hasUntriedText = false;
    await parser.settle(isLastTry ? 'now' : 'early');
  }
}

/**
 * Reads quotes as `readQuotes` does, but hands out each bar as its line arrives and keeps none, so that memory stays
 * bounded. The rows must be oldest first. Close a source that is not read to its end.
 */
export function streamQuotes(data: QuoteText, options: StreamQuotesOptions = {}): TextQuoteSource {
  const settings = validate(streamOptionsSchema, options, READ_OPTIONS);
  const input = openQuoteData(data);
  const feed = new BarFeed(input.name, settings);
  return new FeedSource(feed, new StreamSupply(input, feed));
}
