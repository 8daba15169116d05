import type { Column } from '../../../core/history.js';
import type { PortfolioRecord } from '../../../forecast/portfolio-record.js';
import { perBar } from '../../../verdict/sample.js';
import type { StoredBars } from '../stored/stored-bars.js';

/** The bars that a portfolio has of one security, numbered from 1 with no gaps, as a model's are. */
export class StoredSecurity implements StoredBars {
  readonly history: StoredBars['history'];
  readonly columns: StoredBars['columns'];
  /** The portfolio's number for each. */
  private readonly bars: number[];

  /** Only the portfolio's bars after `since` count. */
  constructor(record: PortfolioRecord, symbol: string, since: number) {
    const { open, high, low, close, volume } = record.of(symbol);
    const { time, utcOffset } = record.columns;
    const { firstBar, lastBar } = record.history;
    const bars: number[] = [];
    for (let bar = Math.max(firstBar, since + 1); bar <= lastBar; bar++) if (close.at(bar) > 0) bars.push(bar);
    const own = (column: Column): Column => ({ at: (number) => column.at(bars[number - 1] ?? 0) });
    this.bars = bars;
    this.history = { firstBar: 1, lastBar: bars.length };
    this.columns = {
      time: own(time),
      utcOffset: own(utcOffset),
      open: own(open),
      high: own(high),
      low: own(low),
      close: own(close),
      volume: own(volume),
    };
  }

  /** Its own number of its last bar up to this one of the portfolio's. */
  numberAt(portfolioBar: number): number {
    return this.bars.findLastIndex((bar) => bar <= portfolioBar) + 1;
  }

  portfolioBarOf(number: number): number {
    return this.bars[number - 1] ?? 0;
  }

  times(): Set<number> {
    return new Set(perBar(1, this.bars.length, this.columns.time.at));
  }
}
