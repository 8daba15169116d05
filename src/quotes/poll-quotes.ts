import * as z from 'zod/mini';
import { type Bar, DAY, formatWallTime, wallClock } from '../core/bar.js';
import { AdaptiveMarketError, messageOf } from '../core/errors.js';
import { optional, real, withDefault } from '../core/schema.js';
import { showValue, validate } from '../core/validate.js';
import { barFromObject } from './adapters.js';
import { recordsIn } from './json/records-in.js';
import { barsOfItem } from './no-price-error.js';
import { type BarSupply, BufferedSource, type QuoteSource } from './quote-source.js';
import { READ_OPTIONS } from './stamp-options.js';

/** How to poll. */
export interface PollQuotesOptions<Item> {
  /** Makes a bar of each item of a page. Default: `barFromObject`, which takes bars and ccxt's arrays too. */
  toBar?: (item: Item) => Bar;
  /** Pass over the bars up to and including this time, in epoch milliseconds. To restart, give the model's `lastTime`. */
  after?: number | undefined;
  /** Milliseconds between requests, once there is nothing to catch up on. Default: 10,000. */
  pollMilliseconds?: number;
  /**
   * Called with each request that fails, which is then tried again for ever, and with a `QUOTE_BARS_MISSING` error for
   * bars that the pages no longer reach. Throw to give up. Without it, the tenth failure in a row ends the source, and
   * so do missing bars.
   */
  onError?: (error: unknown) => void;
}

const aFunction = <Type>() => z.custom<Type>((value) => typeof value === 'function', 'expected a function');
const pollOptions = z.strictObject({
  toBar: optional(aFunction<(item: unknown) => Bar>()),
  after: optional(z.union([z.number(), z.literal(-Infinity)])),
  pollMilliseconds: withDefault(real({ min: 1, max: DAY }), 10_000),
  onError: optional(aFunction<(error: unknown) => void>()),
});

const MOST_FAILURES = 10;
const FIRST_RETRY = 1000;
const LONGEST_RETRY = 60_000;

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = () => {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, milliseconds);
    signal.addEventListener('abort', wake);
  });
}

/** Undefined for an answer that is no page, such as an error that came with a status of success. */
function itemsOf(page: unknown): readonly unknown[] | undefined {
  if (Array.isArray(page)) return page;
  const hasEmptyList = (value: unknown, depth: number): boolean =>
    typeof value === 'object' &&
    value !== null &&
    depth < 3 &&
    Object.entries(value).some(
      ([key, child]) =>
        !/^err/i.test(key) && (Array.isArray(child) ? child.length === 0 : hasEmptyList(child, depth + 1)),
    );
  return recordsIn(page) ?? (hasEmptyList(page, 0) ? [] : undefined);
}

class Poller implements BarSupply {
  /** The time of the last bar handed out. */
  private last: number;
  /** The newest candle seen, which was still forming. */
  private forming: Bar | undefined;
  private isStalled = false;
  private failures = 0;
  private nextRequest = 0;

  constructor(
    private readonly fetchPage: (since: number | undefined) => unknown,
    private readonly options: z.output<typeof pollOptions>,
  ) {
    this.last = options.after ?? -Infinity;
  }

  async pull(idle: AbortSignal): Promise<Bar[]> {
    const wait = this.nextRequest - performance.now();
    if (wait > 0) await sleep(wait, idle);
    if (idle.aborted) return [];
    const items = await this.request();
    if (!items) return [];
    const bars = this.finishedAmong(items);
    // A page of many new bars may be one of several.
    this.nextRequest = performance.now() + (bars.length > 1 ? 0 : this.options.pollMilliseconds);
    return bars;
  }

  private async request(): Promise<readonly unknown[] | undefined> {
    const { onError, pollMilliseconds } = this.options;
    try {
      // A page that starts with the last bar shows that none is missing, but a very short one may then hold no new one.
      const page = await this.fetchPage(this.last === -Infinity ? undefined : this.last + Number(this.isStalled));
      const items = itemsOf(page);
      if (!items)
        throw new AdaptiveMarketError('QUOTE_SOURCE_INVALID', `Expected a page of quotes, but got ${showValue(page)}.`);
      this.failures = 0;
      return items;
    } catch (error) {
      if (onError) onError(error);
      else if (this.failures + 1 >= MOST_FAILURES) {
        const message = `Polling failed ${MOST_FAILURES} times in a row (${messageOf(error)}). To go on trying, pass onError.`;
        throw new AdaptiveMarketError('QUOTE_POLL_FAILED', message, { cause: error });
      }
      const delay = Math.min(pollMilliseconds, FIRST_RETRY) * 2 ** this.failures++;
      this.nextRequest = performance.now() + Math.min(delay, Math.max(pollMilliseconds, LONGEST_RETRY));
      return undefined;
    }
  }

  /** A candle is final only as a page has it that also has a later one. */
  private finishedAmong(items: readonly unknown[]): Bar[] {
    const { toBar = (item) => barFromObject(item as object) } = this.options;
    const all = items.flatMap((item) => barsOfItem(item, toBar));
    if (!all.every((bar) => Number.isFinite(bar?.time))) {
      throw new AdaptiveMarketError('QUOTE_BAR_INVALID', 'toBar must give a bar with a time in epoch milliseconds.');
    }
    const page = [...new Map(all.map((bar) => [bar.time, bar])).values()].sort((a, b) => a.time - b.time);
    if (this.forming && page[0]?.time > this.forming.time) this.reportGap(this.forming, page[0]);
    const fresh = page.filter(({ time }) => time > this.last);
    this.forming = fresh.pop() ?? this.forming;
    this.isStalled = fresh.length === 0 && page.length === 2 && page[0].time <= this.last;
    this.last = fresh.at(-1)?.time ?? this.last;
    return fresh;
  }

  private reportGap(missing: Bar, first: Bar): void {
    const [from, to] = [missing, first].map((bar) => formatWallTime(wallClock(bar)));
    const error = new AdaptiveMarketError(
      'QUOTE_BARS_MISSING',
      `The bar of ${from} never came finished: the next page starts at ${to}. Pass "since" on to the request, or ask for longer pages. To go on without it, pass onError.`,
    );
    if (!this.options.onError) throw error;
    this.options.onError(error);
  }
}

/**
 * A source of the finished bars of an API that is asked again and again, as with ccxt's `fetchOHLCV`. `fetchPage` gets
 * the time from which bars are wanted, and gives a list of them, or an answer with the list in it. Pages may overlap
 * and be in any order. The newest candle counts only once a later one exists.
 */
export function pollQuotes<Item>(
  fetchPage: (since: number | undefined) => readonly Item[] | object | Promise<readonly Item[] | object>,
  options: PollQuotesOptions<Item> = {},
): QuoteSource {
  if (typeof fetchPage !== 'function') {
    const message = `Expected a function that fetches a page of quotes, but got ${showValue(fetchPage)}.`;
    throw new AdaptiveMarketError('QUOTE_SOURCE_INVALID', message);
  }
  return new BufferedSource(new Poller(fetchPage, validate(pollOptions, options, READ_OPTIONS)));
}
