import * as z from 'zod/mini';
import { float64Array } from '../core/state-schema.js';

/** A position of the simulator, from its opening to its closing. */
export interface Trade {
  /** Whether it bought first or sold first. */
  readonly side: 'long' | 'short';
  /** The number of shares, always positive. */
  readonly shares: number;
  /** The bar in which it was opened, counting from 1 with the warm-up included. */
  readonly entryBar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly entryTime: number;
  /** The price paid or received on opening, spread and slippage included. */
  readonly entryPrice: number;
  /** The bar in which it was closed. */
  readonly exitBar: number;
  /** That bar's time, in epoch milliseconds. */
  readonly exitTime: number;
  /** The price received or paid on closing, spread and slippage included. */
  readonly exitPrice: number;
  /** The gain in cash, after all costs. */
  readonly profit: number;
  /** The profit as a fraction of the wealth before the trade. */
  readonly return: number;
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
] as const;

export const tradeListState = z.strictObject({
  rows: float64Array.check(z.refine((rows) => rows.length % ROW.length === 0 && rows.every(Number.isFinite))),
});

/** The closed trades that history still covers. */
export class TradeList {
  trades: Trade[] = [];

  add(trade: Trade, firstKeptBar: number): void {
    if (this.trades[PRUNING_BATCH - 1]?.exitBar < firstKeptBar) this.trades.splice(0, PRUNING_BATCH);
    this.trades.push(trade);
  }

  saveState(): z.infer<typeof tradeListState> {
    const rows = new Float64Array(this.trades.length * ROW.length);
    this.trades.forEach((trade, index) => {
      rows.set(
        ROW.map((field) => (field === 'shares' && trade.side === 'short' ? -trade.shares : trade[field])),
        index * ROW.length,
      );
    });
    return { rows };
  }

  loadState({ rows }: z.infer<typeof tradeListState>): void {
    this.trades = Array.from({ length: rows.length / ROW.length }, (_, index) => {
      const [shares, entryBar, entryTime, entryPrice, exitBar, exitTime, exitPrice, profit, gain] = rows.subarray(
        index * ROW.length,
      );
      const side = shares > 0 ? 'long' : 'short';
      return {
        side,
        shares: Math.abs(shares),
        entryBar,
        entryTime,
        entryPrice,
        exitBar,
        exitTime,
        exitPrice,
        profit,
        return: gain,
      };
    });
  }
}
