import type { Bar } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { showValue } from '../core/validate.js';
import { barsOfItem } from './adapters.js';
import { recordsIn } from './json/records-in.js';

/**
 * Bars that arrive over time, oldest first. A source hands out each bar once and keeps its place: after an abort or a
 * `break`, reading again goes on with the next bar.
 */
export interface QuoteSource extends AsyncIterable<Bar> {
  /** Waits for the next bar. Gives undefined at the end, and at once when `signal` aborts, which loses no bar. */
  read(signal?: AbortSignal): Promise<Bar | undefined>;
  /** Ends the source, and any wait on it, and releases what it holds. */
  close(): Promise<void>;
}

/** Whatever a model can run on. */
export type QuoteInput = Iterable<Bar> | AsyncIterable<Bar> | QuoteSource;

/** Where a `BufferedSource` gets its bars. */
export interface BarSupply {
  /** The next bars, which may be none, or undefined at the end. It may return early once `idle` aborts. */
  pull(idle: AbortSignal): Promise<readonly Bar[] | undefined>;
  release?(): unknown;
}

/** Keeps the contract of `QuoteSource` for any supply: a pull that outlives its reader is kept for the next. */
export class BufferedSource implements QuoteSource {
  private batch: readonly Bar[] = [];
  private position = 0;
  private ended = false;
  private closed = false;
  private failure: { error: unknown } | undefined;
  private pulling: AbortController | undefined;
  private readonly waiting = new Set<() => void>();

  constructor(private readonly supply: BarSupply) {}

  async read(signal?: AbortSignal): Promise<Bar | undefined> {
    while (!this.closed && !signal?.aborted) {
      if (this.position < this.batch.length) return this.batch[this.position++];
      if (this.failure) throw this.failure.error;
      if (this.ended) break;
      await this.waitForPull(signal);
    }
    return undefined;
  }

  async close(): Promise<void> {
    if (this.closed) return;
    this.closed = true;
    const wasPulling = this.pulling !== undefined;
    this.wakeAll();
    const released = Promise.resolve(this.supply.release?.());
    // A generator does not return before its pending `next` does, which on a silent feed is never.
    if (wasPulling) released.catch(() => {});
    else await released;
  }

  [Symbol.asyncIterator](): AsyncIterator<Bar> {
    return readUntilAborted(this);
  }

  private waitForPull(signal: AbortSignal | undefined): Promise<void> {
    return new Promise((resolve) => {
      const wake = () => {
        signal?.removeEventListener('abort', wake);
        this.waiting.delete(wake);
        if (this.waiting.size === 0) this.pulling?.abort();
        resolve();
      };
      signal?.addEventListener('abort', wake);
      this.waiting.add(wake);
      if (!this.pulling) void this.pull();
    });
  }

  private async pull(): Promise<void> {
    this.pulling = new AbortController();
    try {
      const batch = await this.supply.pull(this.pulling.signal);
      this.ended = batch === undefined;
      this.batch = batch ?? [];
      this.position = 0;
    } catch (error) {
      this.failure = { error };
    }
    this.pulling = undefined;
    this.wakeAll();
  }

  private wakeAll(): void {
    for (const wake of [...this.waiting]) wake();
  }
}

function readUntilAborted(source: QuoteSource, signal?: AbortSignal): AsyncIterableIterator<Bar> {
  return {
    async next() {
      const value = await source.read(signal);
      return value === undefined ? { done: true, value } : { done: false, value };
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

function hasMethod(value: unknown, key: PropertyKey): boolean {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, key) === 'function';
}

/** A Node stream has `read` and may have `close`, but is only an async iterable. */
function isQuoteSource(input: QuoteInput): input is QuoteSource {
  return hasMethod(input, 'read') && hasMethod(input, 'close') && !hasMethod(input, 'pipe');
}

function checkIterable(input: unknown): void {
  if (hasMethod(input, Symbol.iterator) || hasMethod(input, Symbol.asyncIterator)) return;
  const remedy = hasMethod(input, 'then') ? 'Await it first.' : 'For a file, pass the `bars` that readQuotes returns.';
  throw new AdaptiveMarketError(
    'QUOTE_SOURCE_INVALID',
    `Expected an array, an iterable or a QuoteSource of bars, but got ${showValue(input)}. ${remedy}`,
  );
}

/** Puts an array, an iterable or an async iterable of bars behind the `QuoteSource` interface. */
export function quoteSource(bars: QuoteInput): QuoteSource;
/** A source of the bars that an adapter, such as `barFromOhlcv`, makes of the items. Null rows are passed over. */
export function quoteSource<Item>(items: Iterable<Item> | AsyncIterable<Item>, toBar: (item: Item) => Bar): QuoteSource;
/** The same for an API's answer that has the items somewhere within it, such as `{ meta, quotes }`. */
export function quoteSource(answer: object, toBar: (item: never) => Bar): QuoteSource;
export function quoteSource(input: object, toBar?: (item: never) => Bar): QuoteSource {
  const isAnswer = toBar && !hasMethod(input, Symbol.iterator) && !hasMethod(input, Symbol.asyncIterator);
  const bars = ((isAnswer && recordsIn(input)) || input) as QuoteInput;
  if (!toBar && isQuoteSource(bars)) return bars;
  checkIterable(bars);
  const iterator = Symbol.asyncIterator in bars ? bars[Symbol.asyncIterator]() : bars[Symbol.iterator]();
  return new BufferedSource({
    async pull() {
      const { done, value } = await iterator.next();
      if (done) return undefined;
      // Passed on, it would look like the end of the source.
      if (value === undefined) {
        throw new AdaptiveMarketError('QUOTE_BAR_INVALID', 'The source gave undefined for a bar. Leave it out.');
      }
      return toBar ? barsOfItem(value as never, toBar) : [value];
    },
    release: () => iterator.return?.(),
  });
}

/** Async iterables whose iteration was aborted, each with the source that holds its place and any late bar. */
const interrupted = new WeakMap<object, QuoteSource>();

async function* borrow(input: AsyncIterable<Bar>, signal: AbortSignal | undefined): AsyncGenerator<Bar> {
  const source = interrupted.get(input) ?? quoteSource(input);
  interrupted.delete(input);
  try {
    yield* readUntilAborted(source, signal);
  } finally {
    if (signal?.aborted) interrupted.set(input, source);
    else await source.close();
  }
}

/**
 * Something to loop over. A synchronous input comes back as it is, so the caller checks `signal` between its bars.
 * Any other ends quietly as soon as `signal` aborts, and passing the same input again resumes with the next bar.
 */
export function iterateQuotes(input: QuoteInput, signal?: AbortSignal): Iterable<Bar> | AsyncIterable<Bar> {
  if (isQuoteSource(input)) return readUntilAborted(input, signal);
  checkIterable(input);
  return Symbol.asyncIterator in input ? borrow(input, signal) : input;
}
