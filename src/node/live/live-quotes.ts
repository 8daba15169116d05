import type { Bar } from '../../core/bar.js';
import type { AdaptiveMarketError } from '../../core/errors.js';
import type { ReadQuotesOptions } from '../../quotes/settings.js';
import { followQuotes } from '../quotes/follow-quotes.js';
import type { TextQuoteSource } from '../quotes/text-source.js';
import { type NewBars, type RevisionPolicy, revisedPrices } from './new-bars.js';

/** A followed file or standard input, in two parts: the bars that are there already, and those to come. */
export class LiveQuotes {
  private readonly source: TextQuoteSource;
  private readonly caughtUp = new AbortController();
  private readonly ahead: Bar[] = [];
  private refusal: AdaptiveMarketError | undefined;

  constructor(
    private readonly file: string,
    options: ReadQuotesOptions,
    { acceptRevisions, onWarning }: Omit<RevisionPolicy, 'acceptedTo'>,
  ) {
    this.source = followQuotes(file, {
      ...options,
      onCaughtUp: () => this.caughtUp.abort(),
      onWarning: ({ code, message }) => {
        if (code !== 'QUOTE_HISTORY_CHANGED' || acceptRevisions) return onWarning(message);
        this.refusal = revisedPrices(message);
        void this.source.close();
      },
    });
  }

  /** How many bars the file has now, counting no further than `limit`. Standard input does not tell. */
  async countUpTo(limit: number): Promise<number> {
    if (this.file === '-') return limit;
    while (this.ahead.length < limit) {
      const bar = await this.read(this.caughtUp.signal);
      if (!bar) break;
      this.ahead.push(bar);
    }
    return this.ahead.length;
  }

  /** The bars that are there already. Of standard input, that is only the first. */
  async *backlog(signal: AbortSignal): AsyncGenerator<Bar> {
    yield* this.ahead.splice(0);
    const until = AbortSignal.any([signal, this.caughtUp.signal]);
    for (let bar = await this.read(until); bar; bar = await this.read(until)) {
      yield bar;
      if (this.file === '-') return;
    }
  }

  /** Waits for the next bar. Gives undefined at the end, or once `signal` aborts. */
  async read(signal: AbortSignal): Promise<Bar | undefined> {
    const bar = await this.source.read(signal);
    if (this.refusal) throw this.refusal;
    return bar;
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
}
