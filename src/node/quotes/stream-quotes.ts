import type { Bar } from '../../core/bar.js';
import { validate } from '../../core/validate.js';
import type { QuoteParser } from '../../quotes/csv/quote-parser.js';
import type { BarSupply } from '../../quotes/quote-source.js';
import { type Chunk, type ChunkInput, nextChunk, openQuoteData, type QuoteText } from './quote-text.js';
import { noBars, READ_OPTIONS } from './read-quotes.js';
import {
  BarFeed,
  FeedSource,
  type StreamQuotesOptions,
  streamOptionsSchema,
  type TextQuoteSource,
} from './text-source.js';

/** A live stream may never send a full sample, so this often, in milliseconds, the rows so far are tried. */
const SAMPLING_TIME = 100;
/** After this many tries, rows that leave the layout open are refused rather than held without a word. */
const MOST_TRIES = 50;
const TIME_IS_UP = Symbol('time is up');

async function within<Value>(promise: Promise<Value>, milliseconds: number): Promise<Value | typeof TIME_IS_UP> {
  let timer: NodeJS.Timeout | undefined;
  const timeout = new Promise<typeof TIME_IS_UP>((resolve) => {
    timer = setTimeout(resolve, milliseconds, TIME_IS_UP);
  });
  try {
    return await Promise.race([promise, timeout]);
  } finally {
    clearTimeout(timer);
  }
}

class StreamSupply implements BarSupply {
  private pending: Promise<Chunk | undefined> | undefined;
  private hasEnded = false;
  private hasUntriedText = false;
  /** Only time spent waiting for the stream counts, so that a slow machine reads as a fast one does. */
  private waited = 0;
  private tries = 0;

  constructor(
    private readonly input: ChunkInput,
    private readonly feed: BarFeed,
  ) {}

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
  }

  private async advance(parser: QuoteParser): Promise<void> {
    this.pending ??= nextChunk(this.input);
    const isSampling = this.input.isLive && !parser.rowReader && this.hasUntriedText;
    const start = performance.now();
    const chunk = await (isSampling ? within(this.pending, SAMPLING_TIME - this.waited) : this.pending);
    if (chunk === TIME_IS_UP) return this.trySample(parser);
    this.pending = undefined;
    this.hasEnded = chunk === undefined;
    if (chunk === undefined) return parser.settle('end');
    if (isSampling) this.waited += performance.now() - start;
    this.hasUntriedText = true;
    await parser.push(chunk);
    if (this.waited >= SAMPLING_TIME) await this.trySample(parser);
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
