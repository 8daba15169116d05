import type { DateFormat } from '../../core/date-format.js';
import type { Trade } from '../../simulation/trade-list.js';
import { decimal, formatDate, formatValue, percent, SIGNAL_TEXT, signedPercent } from './format.js';
import type { Table } from './tables.js';

/** The simulator's latest trades. */
export interface LatestTrades {
  /** Newest first, with their times on the market's wall clock. */
  trades: Trade[];
  /** What it holds now, as a fraction of its wealth; null before its start. */
  position: number | null;
  whyIdle?: string;
}

export function describePosition({ trades, position, whyIdle }: LatestTrades): string {
  if (position === null) return whyIdle ?? 'The simulator has not started.';
  const held = `${position > 0 ? 'long' : 'short'}, ${percent(Math.abs(position), 0)} of wealth`;
  return `Open now: ${position === 0 ? 'nothing' : held}.${trades.length === 0 ? ' No trade has been closed.' : ''}`;
}

export function tradesTable({ trades }: LatestTrades, dateFormat?: DateFormat): Table {
  return {
    caption: '',
    head: ['Closed', 'Side', 'Return', 'Profit', 'Opened', 'Entry', 'Exit', 'Bars'],
    rows: trades.map((trade) => [
      formatDate(trade.exitTime, dateFormat),
      SIGNAL_TEXT[trade.side],
      signedPercent(trade.return, 2),
      decimal(trade.profit, Math.abs(trade.profit) < 100 ? 2 : 0),
      formatDate(trade.entryTime, dateFormat),
      formatValue(trade.entryPrice, 'price'),
      formatValue(trade.exitPrice, 'price'),
      decimal(trade.exitBar - trade.entryBar, 0),
    ]),
  };
}
