import * as z from 'zod/mini';
import { type Bar, DAY, formatWallTime, MINUTE, wallClock } from '../core/bar.js';
import { HOUR } from '../core/calendar/clock.js';
import { AdaptiveMarketError, messageOf } from '../core/errors.js';
import { optional, real, withDefault } from '../core/schema.js';
import { showValue, validate } from '../core/validate.js';
import { barFromObject, barsOfItem } from './adapters.js';
import { errorIn, isEmptyAnswer } from './json/empty-answer.js';
import { isDated, recordsIn } from './json/records-in.js';
import { PageSearch } from './page-search.js';
import { type BarSupply, BufferedSource, type QuoteSource } from './quote-source.js';
import { printable } from './reading.js';
import { FutureCheck } from './series/future-check.js';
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
   * Called with each request that fails or is answered with an error, which is then tried again for ever. It also gets
   * `QUOTE_BARS_MISSING` for bars that the pages no longer reach, and `QUOTE_FUTURE_SKIPPED` for a misdated candle. Throw
   * to give up. Without it, the tenth failure in a row ends the source, and so do missing bars.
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

const TIMES_KEPT = 200;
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

/** The items of an answer. It refuses an error, which may have come with a status of success and an empty list. */
function itemsOf(answer: unknown): readonly unknown[] {
  const items = Array.isArray(answer) ? answer : recordsIn(answer);
  if (items) return items;
  if (isEmptyAnswer(answer)) return [];
  throw notAPage(answer);
}

function notAPage(answer: unknown): AdaptiveMarketError {
  const shown =
    errorIn(answer) ?? (Array.isArray(answer) ? answer.slice(0, 5).map(showValue).join(', ') : showValue(answer));
  return new AdaptiveMarketError(
    'QUOTE_SOURCE_INVALID',
    `Expected a page of quotes, but got ${printable(shown, 200)}.`,
  );
}

const stepsOf = (times: readonly number[]) => times.slice(1).map((time, index) => time - times[index]);
const timesOf = (bars: readonly Bar[]) => bars.map(({ time }) => time);
const dateOf = (bar: Pick<Bar, 'time'>) => formatWallTime(wallClock(bar));

/** Whether the last time lies within the candle before it, as that of Yahoo's live row does. A page may show few others. */
function endsWithLiveRow(times: readonly number[]): boolean {
  const steps = stepsOf(times);
  const step = steps.pop();
  const last = times[times.length - 1];
  if (step === undefined) return false;
  if (steps.length === 0) return times[0] % (15 * MINUTE) === 0 && last % MINUTE !== 0;
  const shortest = Math.min(...steps);
  // A lone step may be the night between two sessions.
  if (shortest < DAY - HOUR) return step < shortest && (steps.length > 1 || last % (15 * MINUTE) !== 0);
  const period = shortest >= 27 * DAY ? shortest + 3 * DAY : shortest >= 6 * DAY ? shortest : DAY;
  // Summer time moves a stamp by an hour.
  const isWholeDays = step >= DAY - HOUR && [0, HOUR, DAY - HOUR].includes((Math.round(step / MINUTE) * MINUTE) % DAY);
  return step < period && !isWholeDays;
}

class Poller implements BarSupply {
  private readonly search = new PageSearch((since) => this.fetchBars(since));
  /** The time of the last bar handed out. */
  private last: number;
  /** The times of the latest finished bars. */
  private recent: number[] = [];
  /** The newest candle seen, which was still forming. */
  private forming: Bar | undefined;
  private isStalled = false;
  private failures = 0;
  private nextRequest = 0;
  /** The last candle that was dated in the future, and the time of the last that was told of. */
  private misdated: Bar | undefined;
  private toldMisdated: number | undefined;
  /** Set when candles cannot be read from the start, which no further try would mend. */
  private isMisconfigured = false;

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
    const round = await this.request(idle).catch((error) => this.retryAfter(error));
    if (!round) return [];
    this.failures = 0;
    this.reportMisdated();
    if (round.missing) this.reportGap(round.missing, round.page[0]);
    const bars = this.finishedAmong(round.page);
    // A page of many new bars may be one of several.
    const isBehind = bars.length > 1 || this.search.isSearching;
    this.nextRequest = performance.now() + (isBehind ? 0 : this.options.pollMilliseconds);
    return bars;
  }

  /** The next page, and the words for the bars that it no longer reaches. */
  private async request(idle: AbortSignal): Promise<{ page: Bar[]; missing?: string }> {
    const { last, forming } = this;
    // A page that starts with the last bar shows that none is missing, but a very short one may then hold no new one.
    const since = last === -Infinity ? undefined : last + Number(this.isStalled);
    const step = stepsOf(this.recent.slice(-10)).sort((a, b) => a - b)[0];
    const page = await this.search.next(since, forming?.time ?? last, step, idle);
    if (page.length === 0) return { page };
    const first = page[0].time;
    if (forming)
      return first > forming.time ? { page, missing: `The bar of ${dateOf(forming)} never came finished` } : { page };
    // An `after` that was worked out from the clock only says how far back to go, and no bar is owed after it.
    const isRestart = last > 0 && (last % 1000 === 0 || first % 1000 !== 0);
    // Months differ in length by a ninth.
    const isNextBar =
      page.length > 1 && first - last <= 1.12 * Math.min(...stepsOf(timesOf(page.slice(0, TIMES_KEPT))));
    if (!isRestart || isNextBar || (await this.search.reaches(last))) return { page };
    return { page, missing: `The pages do not go back to the bars after ${dateOf({ time: last })}` };
  }

  /** A page's candles, oldest first, without a live row or any that is misdated. */
  private async fetchBars(since: number | undefined): Promise<Bar[]> {
    const all = this.barsOf(await this.fetchPage(since));
    const sorted = [...new Map(all.map((bar) => [bar.time, bar])).values()].sort((a, b) => a.time - b.time);
    const earlier = this.recent.filter((time) => time < sorted[0]?.time);
    const future = new FutureCheck();
    for (const time of earlier.length > 0 ? earlier : [Math.min(Date.now(), sorted[0]?.time)]) future.isMisdated(time);
    const page = sorted.filter(({ time }) => !future.isMisdated(time));
    this.misdated = sorted[page.length] ?? this.misdated;
    return endsWithLiveRow([...earlier, ...timesOf(page)].slice(-TIMES_KEPT)) ? page.slice(0, -1) : page;
  }

  private barsOf(answer: unknown): Bar[] {
    const { toBar = (item) => barFromObject(item as object) } = this.options;
    const items = itemsOf(answer);
    try {
      const bars = items.flatMap((item) => barsOfItem(item, toBar));
      if (bars.every((bar) => Number.isFinite(bar?.time))) return bars;
      throw new AdaptiveMarketError('QUOTE_BAR_INVALID', 'toBar must give a bar with a time in epoch milliseconds.');
    } catch (error) {
      if (errorIn(answer) || !items.some((item) => isDated(item))) throw notAPage(answer);
      this.isMisconfigured = !this.forming;
      throw error;
    }
  }

  private retryAfter(error: unknown): undefined {
    const { onError, pollMilliseconds } = this.options;
    if (this.isMisconfigured) throw error;
    if (onError) onError(error);
    else if (this.failures + 1 >= MOST_FAILURES) {
      const message = `Polling failed ${MOST_FAILURES} times in a row (${messageOf(error)}). To go on trying, pass onError.`;
      throw new AdaptiveMarketError('QUOTE_POLL_FAILED', message, { cause: error });
    }
    const delay = Math.min(pollMilliseconds, FIRST_RETRY) * 2 ** this.failures++;
    this.nextRequest = performance.now() + Math.min(delay, Math.max(pollMilliseconds, LONGEST_RETRY));
  }

  /** A candle is final only as a page has it that also has a later one. */
  private finishedAmong(page: readonly Bar[]): Bar[] {
    const fresh = page.filter(({ time }) => time > this.last);
    this.forming = fresh.pop() ?? this.forming;
    this.isStalled = fresh.length === 0 && page.length === 2 && page[0].time <= this.last;
    this.last = fresh.at(-1)?.time ?? this.last;
    const finished = timesOf(page).filter((time) => time <= this.last && !(time <= (this.recent.at(-1) as number)));
    this.recent = [...this.recent, ...finished].slice(-TIMES_KEPT);
    return fresh;
  }

  private reportGap(missing: string, first: Bar): void {
    const error = new AdaptiveMarketError(
      'QUOTE_BARS_MISSING',
      `${missing}: the next page starts at ${dateOf(first)}. Pass "since" on to the request, or ask for longer pages. To go on with the gap, pass onError.`,
    );
    if (!this.options.onError) throw error;
    this.options.onError(error);
  }

  private reportMisdated(): void {
    const { misdated } = this;
    if (!misdated || misdated.time === this.toldMisdated) return;
    this.toldMisdated = misdated.time;
    const message = `Skipped a candle of ${dateOf(misdated)}, which by this computer's clock has not come.`;
    this.options.onError?.(new AdaptiveMarketError('QUOTE_FUTURE_SKIPPED', message));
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
