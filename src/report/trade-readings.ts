import { MINUTE } from '../core/bar.js';
import type { Forecaster } from '../model/forecaster.js';
import type { LatestTrades } from './figures/trades-table.js';
import { whyIdle } from './standing-of.js';

export function latestTradesOf(model: Forecaster, count: number): LatestTrades {
  const offset = (model.value('security.utcOffset') ?? 0) * MINUTE;
  // A position may have been opened at a bar that has left history.
  const wallTime = (bar: number, time: number) => (bar < model.firstBar ? time + offset : model.wallTimeAt(bar));
  const trades = model.trading.simulator.trades
    .slice(-count)
    .filter(({ exitBar }) => exitBar >= model.firstBar)
    .map((trade) => ({
      ...trade,
      entryTime: wallTime(trade.entryBar, trade.entryTime),
      exitTime: wallTime(trade.exitBar, trade.exitTime),
    }));
  return { trades: trades.reverse(), position: model.value('simulator.position') ?? null, whyIdle: whyIdle(model) };
}

/** Gives 1 for a bar in which the simulator bought, −1 for one in which it sold, and otherwise NaN. */
export function tradeDirections(model: Forecaster): (bar: number) => number {
  const { wealth, position, transactions } = model.trading.columns;
  const sharesAt = (bar: number) => (position.at(bar) * wealth.at(bar)) / model.record.columns.close.at(bar) || 0;
  return (bar) => {
    const isKnown = bar <= model.barCount && (bar > model.firstBar || bar === 1);
    return (isKnown && transactions.at(bar) > 0 && Math.sign(sharesAt(bar) - sharesAt(bar - 1))) || Number.NaN;
  };
}
