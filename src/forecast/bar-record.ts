import type { Bar } from '../core/bar.js';
import type { History, WritableColumn } from '../core/history.js';
import type { Quote } from '../genome/inputs/market-tapes.js';
import type { BarContext } from './check-bar.js';
import { ENGINE_COLUMNS } from './engine-view.js';

export function completeQuote({ close, open = close, high, low, volume = 0, bid = 0, ask = 0 }: Bar): Quote {
  return { open, high: high ?? Math.max(open, close), low: low ?? Math.min(open, close), close, volume, bid, ask };
}

/** The bars that a model has taken, and the engine's results for each, as columns of its history. */
export class BarRecord {
  readonly columns: Record<(typeof ENGINE_COLUMNS)[number], WritableColumn>;
  readonly custom: WritableColumn[] = [];

  constructor(readonly history: History) {
    this.columns = Object.fromEntries(
      ENGINE_COLUMNS.map((name) => [name, history.column(name)]),
    ) as BarRecord['columns'];
  }

  nextBarContext(skipNonPositive: boolean): BarContext {
    const { lastBar } = this.history;
    return {
      number: lastBar + 1,
      previousTime: this.columns.time.at(lastBar),
      customInputs: this.custom.length,
      skipNonPositive,
    };
  }

  /** Starts a new bar in history. */
  append(bar: Bar, quote: Quote): void {
    const { columns, custom, history } = this;
    history.advance();
    columns.time.set(bar.time);
    columns.utcOffset.set(bar.utcOffset ?? 0);
    columns.open.set(quote.open);
    columns.high.set(quote.high);
    columns.low.set(quote.low);
    columns.close.set(quote.close);
    columns.volume.set(quote.volume);
    if (quote.bid > 0) columns.bid.set(quote.bid);
    if (quote.ask > 0) columns.ask.set(quote.ask);
    this.expectCustomInputs(bar.custom?.length ?? 0);
    for (let index = 0; index < custom.length; index++)
      custom[index].set(bar.custom?.[index] ?? custom[index].at(history.lastBar - 1));
  }

  expectCustomInputs(count: number): void {
    while (this.custom.length < count) this.custom.push(this.history.column(`custom${this.custom.length}`));
  }
}
