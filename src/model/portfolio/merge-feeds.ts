import * as z from 'zod/mini';
import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { naming } from '../../core/errors.js';
import { real, withDefault } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { iterateQuotes, type QuoteInput } from '../../quotes/quote-source.js';
import { type RunOptions, runBars } from '../run-bars.js';
import type { RunGuard } from '../run-guard.js';
import { isGroup } from '../settings.js';
import { alignByTime, type PortfolioBars, timeOf } from './align-by-time.js';
import type { PortfolioCycle } from './portfolio-cycle.js';

/** Options of a portfolio's run. */
export interface PortfolioRunOptions extends RunOptions {
  /**
   * With a feed for each symbol: how long bars wait for a silent feed, before their step is taken without it. Up to three
   * weeks. Default: 60,000.
   */
  waitMilliseconds?: number;
}

/** Just under the longest delay that a timer takes. */
const LONGEST_WAIT = 21 * 86_400_000;

const waitOption = z.looseObject({ waitMilliseconds: withDefault(real({ min: 1, max: LONGEST_WAIT }), 60_000) });

/** The bar that a run had drawn from a feed, but not taken, when it ended. The next run on that feed starts with it. */
const drawn = new WeakMap<QuoteInput, Bar>();

type ListPlace = { readonly list: QuoteInput; readonly rest: QuoteInput };

/** By portfolio and symbol, the lists that stood among the feeds of a run that was cut short, each with its place. */
const unfinished = new WeakMap<PortfolioCycle, Map<string, ListPlace>>();

/** A list would start again in the next run, where a feed goes on. */
function withListsAsFeeds(cycle: PortfolioCycle, inputs: Readonly<Record<string, QuoteInput>>) {
  const lists = unfinished.get(cycle) ?? new Map<string, ListPlace>();
  unfinished.set(cycle, lists);
  return Object.entries(inputs).map(([symbol, list]): [string, QuoteInput] => {
    if (!Array.isArray(list)) return [symbol, list];
    const known = lists.get(symbol);
    const place = known?.list === list ? known : { list, rest: list.values() };
    lists.set(symbol, place);
    return [symbol, place.rest];
  });
}

function iteratorOf(symbol: string, input: QuoteInput, signal: AbortSignal): Feed['bars'] {
  try {
    const source = iterateQuotes(input, signal);
    return Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  } catch (error) {
    throw naming(symbol, error);
  }
}

interface Feed {
  readonly symbol: string;
  readonly input: QuoteInput;
  readonly bars: Iterator<Bar> | AsyncIterator<Bar>;
  readonly closing: AbortController;
  /** Its next bar, once that has come. */
  next: { bar: Bar } | undefined;
  reading: Promise<void> | undefined;
  hasEnded: boolean;
  /** It has been waited for in vain. While the others catch up, it is not waited for at each of their bars. */
  isStalled: boolean;
}

/**
 * Merges feeds by time. A step is taken once every feed has shown its next bar or ended, so while none stalls, the steps
 * do not depend on when bars arrive.
 */
class MergedFeeds {
  private readonly feeds: Feed[];
  private failure: { error: unknown } | undefined;
  private wake = () => {};

  constructor(
    inputs: readonly (readonly [string, QuoteInput])[],
    private readonly waitMilliseconds: number,
    private readonly isLate: (bar: Bar) => boolean,
  ) {
    this.feeds = inputs.map(([symbol, input]) => {
      const closing = new AbortController();
      const bars = iteratorOf(symbol, input, closing.signal);
      const bar = drawn.get(input);
      return {
        symbol,
        input,
        bars,
        closing,
        next: bar && { bar },
        reading: undefined,
        hasEnded: false,
        isStalled: false,
      };
    });
  }

  /** As a `QuoteSource` reads, so that an abort loses no step. */
  async read(signal?: AbortSignal): Promise<PortfolioBars | undefined> {
    while (!signal?.aborted) {
      if (this.failure) throw this.failure.error;
      const silent = this.feeds.filter(({ next, hasEnded }) => !next && !hasEnded);
      const hasBars = this.feeds.some(({ next }) => next);
      for (const feed of silent) feed.reading ??= this.draw(feed);
      if (!hasBars && silent.length === 0) return undefined;
      const hasLateBar = this.feeds.some(({ next }) => next && this.isLate(next.bar));
      if (hasLateBar || (hasBars && silent.every(({ isStalled }) => isStalled))) return this.takeEarliest();
      // Once all have been silent, the others have caught up, and their next bars wait for every feed again.
      if (await this.staysSilent(signal)) for (const feed of silent) feed.isStalled = hasBars && !feed.next;
    }
    return undefined;
  }

  /** Gives a feed back the bar that was read from it last. */
  putBack(symbol: string, bar: Bar): void {
    for (const feed of this.feeds) if (feed.symbol === symbol) feed.next = { bar };
  }

  /** Leaves each feed open at its place. */
  async close(): Promise<void> {
    for (const feed of this.feeds) {
      feed.closing.abort();
      await feed.reading;
      if (feed.next) drawn.set(feed.input, feed.next.bar);
      else drawn.delete(feed.input);
      if (Symbol.asyncIterator in feed.input) await feed.bars.return?.();
    }
  }

  private async draw(feed: Feed): Promise<void> {
    try {
      const { done = false, value } = await feed.bars.next();
      Object.assign(feed, { hasEnded: done, next: done ? undefined : { bar: value }, isStalled: false });
    } catch (error) {
      this.failure ??= { error: naming(feed.symbol, error) };
      return this.wake();
    }
    feed.reading = undefined;
    this.wake();
  }

  /** True if the wait ran out, with nothing from any feed. */
  private staysSilent(signal: AbortSignal | undefined): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (hasRunOut: boolean) => {
        clearTimeout(timer);
        signal?.removeEventListener('abort', wake);
        resolve(hasRunOut);
      };
      const wake = () => end(false);
      const timer = setTimeout(end, this.waitMilliseconds, true);
      signal?.addEventListener('abort', wake);
      this.wake = wake;
    });
  }

  private takeEarliest(): PortfolioBars {
    const earliest = this.feeds.reduce((least, { next }) => Math.min(least, next ? timeOf(next.bar) : least), Infinity);
    const step: [string, Bar][] = [];
    for (const feed of this.feeds) {
      if (!feed.next || timeOf(feed.next.bar) > earliest) continue;
      step.push([feed.symbol, feed.next.bar]);
      feed.next = undefined;
    }
    return Object.fromEntries(step);
  }
}

/**
 * The rules read bars whose step has passed, so that their measures have no gap. Nothing is traded at those prices, which
 * nobody could get any more.
 */
function takeLate(cycle: PortfolioCycle, step: PortfolioBars): void {
  const { history, columns } = cycle.record;
  const [bar, time] = [history.lastBar, columns.time.at(history.lastBar)];
  const bars = Object.entries(step as Record<string, Bar>);
  for (const [symbol, late] of bars.filter(([symbol, late]) => cycle.checkBarOf(cycle.securityOf(symbol), late))) {
    const security = cycle.securityOf(symbol);
    security.take(late);
    const start = `${symbol}: its feed is late`;
    if (cycle.log.notices.some((notice) => notice.bar === bar && notice.message.startsWith(start))) continue;
    const message = `${start}, from the bar of ${formatWallTime(wallClock(late))} on. The rules read such bars, but they are neither traded nor judged. To wait longer, raise waitMilliseconds.`;
    cycle.log.add({ bar, time, code: 'BAR_LATE', message });
  }
}

function isStillWanted(cycle: PortfolioCycle, symbol: string, bar: Bar): boolean {
  try {
    return cycle.checkBarOf(cycle.securityOf(symbol), bar);
  } catch {
    return false;
  }
}

const isBySymbol = (input: unknown): input is Record<string, QuoteInput> =>
  isGroup(input) && !(Symbol.iterator in input || Symbol.asyncIterator in input);

/** Steps a portfolio through whatever its `run` takes. */
export async function runSteps(
  cycle: PortfolioCycle,
  guard: RunGuard,
  step: (bars: PortfolioBars) => void,
  input: object,
  options: PortfolioRunOptions = {},
): Promise<void> {
  const subject = { code: 'USAGE_INVALID_OPTION', noun: 'run option' } as const;
  const { waitMilliseconds, ...runOptions } = validate(waitOption, options, subject);
  if (!isBySymbol(input)) return runBars(guard, step, input as Iterable<PortfolioBars>, runOptions);
  for (const symbol of Object.keys(input)) cycle.securityOf(symbol);
  if (!Object.values(input).some((feed) => Symbol.asyncIterator in Object(feed)))
    return runBars(guard, step, alignByTime(input as Record<string, Iterable<Bar>>), runOptions);
  const { history, columns } = cycle.record;
  const isLate = (bar: Bar | undefined) => timeOf(bar) <= columns.time.at(history.lastBar);
  const merged = new MergedFeeds(withListsAsFeeds(cycle, input), waitMilliseconds, isLate);
  const take = (bars: Record<string, Bar>) => {
    try {
      if (Object.values(bars).some(isLate)) takeLate(cycle, bars);
      else step(bars);
    } catch (error) {
      // One bad bar refuses the whole step, and must not cost the other feeds theirs.
      for (const [symbol, bar] of Object.entries(bars))
        if (isStillWanted(cycle, symbol, bar)) merged.putBack(symbol, bar);
      throw error;
    }
  };
  await runBars(guard, take, merged as unknown as QuoteInput, runOptions).finally(() => merged.close());
  unfinished.delete(cycle);
}
