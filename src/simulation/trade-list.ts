import * as z from 'zod';
import { count, float64Array } from '../core/state-schema.js';
import type { Trade, TradeTotals } from './trade.js';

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
const NO_TRADES: TradeTotals = { count: 0, winners: 0, sumOfReturns: 0, grossProfit: 0, grossLoss: 0, barsHeld: 0 };

const totalsState = z.strictObject({
  count,
  winners: count,
  sumOfReturns: z.number(),
  grossProfit: z.number(),
  grossLoss: z.number(),
  barsHeld: count,
});

export const tradeListState = z.strictObject({
  rows: float64Array.refine((rows) => rows.length % ROW.length === 0 && rows.every(Number.isFinite)),
  totals: z.strictObject({ long: totalsState, short: totalsState }),
});

/** The closed trades that history still covers, and totals over all of them. */
export class TradeList {
  trades: Trade[] = [];
  totals = { long: NO_TRADES, short: NO_TRADES };

  add(trade: Trade, firstKeptBar: number): void {
    if (this.trades[PRUNING_BATCH - 1]?.exitBar < firstKeptBar) this.trades.splice(0, PRUNING_BATCH);
    this.trades.push(trade);
    const before = this.totals[trade.side];
    this.totals[trade.side] = {
      count: before.count + 1,
      winners: before.winners + (trade.profit > 0 ? 1 : 0),
      sumOfReturns: before.sumOfReturns + trade.return,
      grossProfit: before.grossProfit + Math.max(trade.profit, 0),
      grossLoss: before.grossLoss + Math.max(-trade.profit, 0),
      barsHeld: before.barsHeld + trade.exitBar - trade.entryBar,
    };
  }

  saveState(): z.infer<typeof tradeListState> {
    const rows = new Float64Array(this.trades.length * ROW.length);
    this.trades.forEach((trade, index) => {
      rows.set(
        ROW.map((field) => (field === 'shares' && trade.side === 'short' ? -trade.shares : trade[field])),
        index * ROW.length,
      );
    });
    return { rows, totals: { ...this.totals } };
  }

  loadState({ rows, totals }: z.infer<typeof tradeListState>): void {
    this.totals = { ...totals };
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
