import { formatWallTime } from '../../core/bar.js';
import { decimal, significant } from '../../core/number-format.js';
import type { OrderPlan } from '../../simulation/orders.js';
import { formatValue } from './format.js';
import type { Table } from './tables.js';

export const actionOf = (quantity: number) => (quantity < 0 ? 'Sell' : 'Buy');

const CAN_WAIT = 'The backtest makes no trade now. Place these to start, or after a deposit or a withdrawal.';

/** Without an order it has no rows, and its note says so. */
export function ordersTable({ orders, cash }: OrderPlan, isDue: boolean): Table {
  if (orders.length === 0)
    return { caption: '', rows: [], note: `No orders: none would be worth placing. Cash: ${decimal(cash)}.` };
  const stale = orders.flatMap(({ symbol, staleSince }) =>
    staleSince === undefined ? [] : [`${symbol} ${formatWallTime(staleSince)}`],
  );
  const notes = [
    stale.length > 0 && `* A stale price, so check it first: ${stale.join(', ')}.`,
    !isDue && CAN_WAIT,
    `Cash after them: ${decimal(cash)}. Cost is spread, slippage and fees.`,
  ];
  return {
    caption: isDue ? 'Orders, at the last closes' : 'Orders that can wait, at the last closes',
    head: ['Symbol', 'Action', 'Quantity', 'Price', 'Cost'],
    rows: orders.map(({ symbol, quantity, price, cost, staleSince }) => [
      staleSince === undefined ? symbol : `${symbol}*`,
      actionOf(quantity),
      significant(Math.abs(quantity), 8),
      formatValue(price, 'price'),
      decimal(cost),
    ]),
    note: notes.filter(Boolean).join(' '),
  };
}
