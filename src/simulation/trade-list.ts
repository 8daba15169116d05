import * as z from 'zod/mini';
import type { Column, History } from '../core/history.js';
import { optional, real } from '../core/schema.js';
import { count, float64Array } from '../core/state-schema.js';
import type { Fill } from './account.js';

/** Shares that the simulator held and then gave up: a whole position, or the part by which one was cut. */
export interface Trade {
  /** Whether it bought first or sold first. */
  readonly side: 'long' | 'short';
  /** The number of shares, always positive. */
  readonly shares: number;
  /** The bar in which the position was opened, counting from 1 with the warm-up included. */
  readonly entryBar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly entryTime: number;
  /** The price paid or received on opening, spread and slippage included. After additions it is the average. */
  readonly entryPrice: number;
  /** The bar in which it was closed. */
  readonly exitBar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly exitTime: number;
  /** The price received or paid on closing, spread and slippage included. */
  readonly exitPrice: number;
  /** The gain in cash, after all costs. */
  readonly profit: number;
  /** The profit as a fraction of the wealth that was put into these shares. */
  readonly return: number;
  /** That wealth, as a fraction of the account at the time: 1 for all of it, and less for a part that was cut. */
  readonly size: number;
  /** How long these shares were held. After additions it is the average, as the entry price is. */
  readonly barsHeld: number;
}

/** Old trades go in batches, since taking one from the front of a long list moves all the others. */
const PRUNING_BATCH = 64;
/** Saved trades are rows of these numbers. The sign of `shares` holds the side. */
const ROW = [
  'shares',
  'entryBar',
  'entryTime',
  'entryPrice',
  'exitBar',
  'exitTime',
  'exitPrice',
  'profit',
  'return',
  'size',
  'barsHeld',
] as const;

export const tradeListState = z.strictObject({
  rows: float64Array.check(z.refine((rows) => rows.length % ROW.length === 0 && rows.every(Number.isFinite))),
});

/** Puts saved trades into prices that are `factor` times the old ones. */
export function rescaleTradeRows(rows: Float64Array, factor: number): void {
  const factors = ROW.map((field) => (field === 'shares' ? 1 / factor : field.endsWith('Price') ? factor : 1));
  for (let index = 0; index < rows.length; index++) rows[index] *= factors[index % ROW.length];
}

/** How the open position came about. */
export const entryState = z.strictObject({
  bar: count,
  time: z.number(),
  /** The average over its shares. */
  price: z.number(),
  /** The cash that the account would have if the shares were closed with no profit. */
  wealth: z.number(),
  /** The wealth that was put into the shares. Without it, that was all of `wealth`. */
  stake: optional(real({ min: 0 })),
  /** The same as a fraction of the account, and the average bar of purchase. Without them, 1 and `bar`. */
  size: optional(real({ min: 0 })),
  meanBar: optional(real({ min: 0 })),
});

/** Turns the fills of one security into trades, and keeps those that history still covers. */
export class TradeList {
  trades: Trade[] = [];
  entry: z.infer<typeof entryState> | undefined;
  private readonly times: Column;

  constructor(private readonly history: History) {
    this.times = history.column('time');
  }

  /** An addition joins the open position at its average cost, and a cut closes a trade of the shares that it gives up. */
  book({ holding, sharesBefore, cashBefore, wealth, price, stake }: Fill, cash: number): void {
    const { entry } = this;
    const { firstBar, lastBar: bar } = this.history;
    const time = this.times.at(bar);
    if (!entry) {
      this.entry = { bar, time, price, wealth: cashBefore, stake, size: stake / wealth };
      return;
    }
    const { stake: staked = entry.wealth, size = 1, meanBar = entry.bar } = entry;
    if (stake > 0) {
      const average = (former: number, added: number) => added + ((former - added) * sharesBefore) / holding.shares;
      const averages = { price: average(entry.price, price), meanBar: average(meanBar, bar) };
      this.entry = { ...entry, ...averages, stake: staked + stake, size: size + stake / wealth };
      return;
    }
    const kept = holding.shares / sharesBefore;
    const profit = cash - entry.wealth + kept * (entry.wealth - cashBefore);
    if (this.trades[PRUNING_BATCH - 1]?.exitBar < firstBar) this.trades.splice(0, PRUNING_BATCH);
    this.trades.push({
      side: sharesBefore > 0 ? 'long' : 'short',
      shares: Math.abs(sharesBefore - holding.shares),
      entryBar: entry.bar,
      entryTime: entry.time,
      entryPrice: entry.price,
      exitBar: bar,
      exitTime: time,
      exitPrice: price,
      profit,
      return: profit / ((1 - kept) * staked),
      size: (1 - kept) * size,
      barsHeld: bar - meanBar,
    });
    const rest = { ...entry, wealth: entry.wealth + profit, stake: kept * staked, size: kept * size };
    this.entry = holding.shares === 0 ? undefined : rest;
  }

  saveState(): z.infer<typeof tradeListState> {
    const rows = new Float64Array(this.trades.length * ROW.length);
    let at = 0;
    for (const trade of this.trades) {
      rows[at++] = trade.side === 'short' ? -trade.shares : trade.shares;
      for (let field = 1; field < ROW.length; field++) rows[at++] = trade[ROW[field]];
    }
    return { rows };
  }

  loadState({ rows }: z.infer<typeof tradeListState>): void {
    this.trades = [];
    for (let at = 0; at < rows.length; at += ROW.length) {
      this.trades.push({
        side: rows[at] > 0 ? 'long' : 'short',
        shares: Math.abs(rows[at]),
        entryBar: rows[at + 1],
        entryTime: rows[at + 2],
        entryPrice: rows[at + 3],
        exitBar: rows[at + 4],
        exitTime: rows[at + 5],
        exitPrice: rows[at + 6],
        profit: rows[at + 7],
        return: rows[at + 8],
        size: rows[at + 9],
        barsHeld: rows[at + 10],
      });
    }
  }
}
