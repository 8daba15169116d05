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

const PARTS_NOTE =
  'A partial sale is a trade of its own. Size is the share of wealth that had gone into it. Entry and bars are averages over the purchases since the position was opened.';

export function describePosition({ trades, position, whyIdle }: LatestTrades): string {
  if (position === null) return whyIdle ?? 'The simulator has not started.';
  const held = `${position > 0 ? 'long' : 'short'}, ${percent(Math.abs(position), 0)} of wealth`;
  return `Open now: ${position === 0 ? 'nothing' : held}.${trades.length === 0 ? ' No trade has been closed.' : ''}`;
}

export function tradesTable({ trades }: LatestTrades, dateFormat?: DateFormat): Table {
  return {
    caption: '',
    head: ['Closed', 'Side', 'Size', 'Return', 'Profit', 'Opened', 'Entry', 'Exit', 'Bars'],
    rows: trades.map((trade) => [
      formatDate(trade.exitTime, dateFormat),
      SIGNAL_TEXT[trade.side],
      percent(trade.size, trade.size < 0.1 ? 1 : 0),
      signedPercent(trade.return, 2),
      decimal(trade.profit, Math.abs(trade.profit) < 100 ? 2 : 0),
      formatDate(trade.entryTime, dateFormat),
      formatValue(trade.entryPrice, 'price'),
      formatValue(trade.exitPrice, 'price'),
      decimal(trade.barsHeld, 0),
    ]),
    note: trades.some(({ size }) => size !== 1) ? PARTS_NOTE : undefined,
  };
}
