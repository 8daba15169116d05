import type { Bar } from '../../core/bar.js';
import type { AdaptiveMarketError } from '../../core/errors.js';
import type { QuoteLayout } from '../../quotes/layout.js';
import type { ReadQuotesOptions } from '../../quotes/settings.js';
import { followQuotes } from '../files/quotes/follow-quotes.js';
import type { TextQuoteSource } from '../files/quotes/text-source.js';
import type { NewBars, RevisionPolicy } from './new-bars.js';
import { revisedPrices } from './stored/new-bar-filter.js';

/** So many bars that are there already are read at a time, which is enough to show their interval. */
const BATCH_BARS = 256;
/** Standard input does not tell when it has caught up, so it is taken to have after so many silent milliseconds. */
const INPUT_PATIENCE = 500;

/** A followed file or standard input, in two parts: the bars that are there already, and those to come. */
export class LiveQuotes {
  /** Why reading has stopped, once a new copy of the file has other prices for bars that were handed out. */
  refusal: AdaptiveMarketError | undefined;
  /** Whether such a copy is to be read again from its start, so that it stops reading even where revisions are accepted. */
  willReopen = false;
  private source: TextQuoteSource;
  private caughtUp = new AbortController();
  private ahead: Bar[] = [];
  private failure: { error: unknown } | undefined;

  constructor(
    private readonly file: string,
    private readonly options: ReadQuotesOptions,
    private readonly policy: Omit<RevisionPolicy, 'acceptedTo'>,
    /** Joins inputs to the bars, and dates them. */
    private readonly prepare: (bars: Bar[]) => Promise<Bar[]>,
  ) {
    this.source = this.open();
  }

  get layout(): QuoteLayout | undefined {
    return this.source.layout;
  }

  /** Starts again at the top of the file. */
  async reopen(): Promise<void> {
    await this.close();
    [this.refusal, this.failure, this.ahead] = [undefined, undefined, []];
    this.caughtUp = new AbortController();
    this.source = this.open();
  }

  /** How many bars the file has now, counting no further than `limit`. Standard input does not tell. */
  async countUpTo(limit: number): Promise<number> {
    if (this.file === '-') return limit;
    while (this.ahead.length < limit && (await this.readAhead()));
    this.throwIfFailed(this.ahead.length < limit);
    return Math.min(limit, this.ahead.length);
  }

  /**
   * The bars that are there already, from about `from` to some way beyond `to`. They are still to be read. Standard input
   * is waited for until it has a first bar, or `signal` aborts.
   */
  async overlap(from: number, to: number, signal: AbortSignal): Promise<readonly Bar[]> {
    const first = this.file === '-' && (await this.read(signal));
    if (first) this.ahead.push(first);
    while (!signal.aborted && (this.ahead.at(-this.margin)?.time ?? -Infinity) <= to && (await this.readAhead())) {
      if (this.ahead[this.ahead.length - 1].time < from) this.ahead = this.ahead.slice(-BATCH_BARS);
    }
    return this.ahead;
  }

  /** The bars that are there already. Of standard input, that is only the first. */
  async *backlog(signal: AbortSignal): AsyncGenerator<Bar> {
    if (this.file === '-') {
      const first = await this.read(signal);
      if (first) yield first;
      return;
    }
    do yield* this.ahead.splice(0);
    while (!signal.aborted && (await this.readAhead()));
    this.throwIfFailed(true);
  }

  /** Waits for the next bar. Gives undefined at the end, or once `signal` aborts. */
  async read(signal: AbortSignal): Promise<Bar | undefined> {
    if (signal.aborted) return undefined;
    if (this.ahead.length > 0) return this.ahead.shift();
    this.throwIfFailed(true);
    const bar = await this.source.read(signal);
    if (this.refusal) throw this.refusal;
    return bar && (await this.prepare([bar]))[0];
  }

  /** Every bar that a model has yet to take, until `close`. It throws now for a fault in those that are there already. */
  async onlyNew(newBars: NewBars): Promise<AsyncIterable<Bar>> {
    const never = new AbortController().signal;
    const present: Bar[] = [];
    for await (const bar of this.backlog(never)) present.push(bar);
    const fresh = newBars.among(present);
    const next = () => this.read(never);
    return (async function* () {
      yield* fresh.splice(0);
      for (let bar = await next(); bar; bar = await next()) if (newBars.isNew(bar)) yield bar;
    })();
  }

  close(): Promise<void> {
    return this.source.close();
  }

  private open(): TextQuoteSource {
    const { acceptRevisions, onWarning } = this.policy;
    return followQuotes(this.file, {
      ...this.options,
      onCaughtUp: () => this.caughtUp.abort(),
      onWarning: ({ code, message }) => {
        if (code !== 'QUOTE_HISTORY_CHANGED' || (acceptRevisions && !this.willReopen)) return onWarning(message);
        this.refusal = revisedPrices(message, 'correction', 'model');
        void this.source.close();
      },
    });
  }

  /** How many new bars are worth reading ahead. Those of standard input may be slow to come. */
  private get margin(): number {
    return this.file === '-' ? 1 : BATCH_BARS;
  }

  /** False once there are no more for now. A refused row is kept for after the bars before it. */
  private async readAhead(): Promise<boolean> {
    const batch: Bar[] = [];
    const patience = this.file === '-' ? AbortSignal.timeout(INPUT_PATIENCE) : this.caughtUp.signal;
    try {
      while (batch.length < BATCH_BARS && !this.failure) {
        const bar = await this.source.read(patience);
        if (!bar) break;
        batch.push(bar);
      }
    } catch (error) {
      this.failure = { error };
    }
    if (batch.length > 0) this.ahead.push(...(await this.prepare(batch)));
    return batch.length > 0;
  }

  private throwIfFailed(isDue: boolean): void {
    if (isDue && this.refusal) throw this.refusal;
    if (isDue && this.failure) throw this.failure.error;
  }
}
