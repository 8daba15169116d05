import type { Bar } from '../core/bar.js';
import type { History, WritableColumn } from '../core/history.js';
import { type Rescaling, scale } from '../core/rescaling.js';
import { completeQuote } from './bar-record.js';

export const SECURITY_PRICES = ['open', 'high', 'low', 'close', 'bid', 'ask'] as const;

/** Why a security leaves a portfolio. One that is halted has long had no bar, and may yet come back. */
export const ENDINGS = { removed: 1, halted: 2 } as const;

const SECURITY_COLUMNS = [
  // These have no value where the security had no bar.
  ...SECURITY_PRICES,
  'volume',
  // Nor has this while it is warming up.
  'score',
  // The part of the score that the first agents' prior weights give, if they have any.
  'priorScore',
  'expectedReturn',
  'volatility',
  'intervalLow',
  'intervalHigh',
  // What it has gained the simulator so far; no value before its start.
  'profit',
  // No value before its first bar, nor once it has ended.
  'weight',
  // One of ENDINGS, at the bar at which it left.
  'ended',
] as const;

export type SecurityColumns = Readonly<Record<(typeof SECURITY_COLUMNS)[number], WritableColumn>>;

/** From a security's first bar up to the one at which it ends. */
export const isListed = ({ weight, ended }: SecurityColumns, bar: number) =>
  !Number.isNaN(weight.at(bar)) || ended.at(bar) > 0;

export const columnName = (name: keyof SecurityColumns, symbol: string) => `${name} of ${symbol}`;

export function rescaleSecurityColumns(columns: Record<string, Float64Array>, symbol: string, by: Rescaling): void {
  for (const name of [...SECURITY_PRICES, 'intervalLow', 'intervalHigh'] as const)
    scale(columns[columnName(name, symbol)], by.price);
  scale(columns[columnName('volume', symbol)], by.volume);
}

/** A portfolio's history. Its bars are the times at which any of its securities had one. */
export class PortfolioRecord {
  /** `close` is the level of the benchmark: the securities in equal weights or the user's own, at no cost. */
  readonly columns: Readonly<Record<'time' | 'utcOffset' | 'close' | 'wealth', WritableColumn>>;
  /** Of every security that it has had, so that a verdict does not forget those that were dropped. In the order of their symbols. */
  securities = new Map<string, SecurityColumns>();

  constructor(readonly history: History) {
    this.columns = { ...history.columnsOf(['time', 'utcOffset', 'close']), wealth: history.column('simulator.wealth') };
  }

  /** Its columns, made on first use. Most securities never have a bid, an ask or an end, and those then take no memory. */
  of(symbol: string): SecurityColumns {
    const known = this.securities.get(symbol);
    if (known) return known;
    const entries = SECURITY_COLUMNS.map((name) => [name, this.history.sparseColumn(columnName(name, symbol))]);
    const columns = Object.fromEntries(entries) as SecurityColumns;
    this.securities = new Map(
      [...this.securities.set(symbol, columns)].sort(([one], [other]) => (one < other ? -1 : 1)),
    );
    return columns;
  }

  /** Starts a new bar in history, at the time of this one. */
  advance({ time, utcOffset = 0 }: Bar): void {
    this.history.advance();
    this.columns.time.set(time);
    this.columns.utcOffset.set(utcOffset);
  }

  setPrices(symbol: string, bar: Bar): void {
    const columns = this.of(symbol);
    const { open, high, low, close, bid, ask } = completeQuote(bar);
    columns.open.set(open || Number.NaN);
    columns.high.set(high || Number.NaN);
    columns.low.set(low || Number.NaN);
    columns.close.set(close || Number.NaN);
    columns.bid.set(bid || Number.NaN);
    columns.ask.set(ask || Number.NaN);
    columns.volume.set(bar.volume ?? Number.NaN);
  }
}
