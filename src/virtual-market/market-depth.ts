import { AT_MARKET, type OrderList } from './order-list.js';
import type { TickScale } from './tick-scale.js';

/** The virtual market's orders at one moment. */
export interface OrderBook {
  /** The limit orders at each price, by rising price. Market orders are not in them. */
  levels: {
    /** The limit price. */
    price: number;
    /** Shares to buy at this limit. */
    buy: number;
    /** Shares to sell at this limit. */
    sell: number;
    /** Shares to buy at this limit or above. */
    cumulativeBuy: number;
    /** Shares to sell at this limit or below. */
    cumulativeSell: number;
  }[];
  /** How many buy orders of each kind. */
  buys: { limit: number; market: number };
  /** How many sell orders of each kind. */
  sells: { limit: number; market: number };
}

/** The last auction of the virtual market. */
export interface MarketDepth {
  /** The clearing price; undefined when no orders matched. */
  price: number | undefined;
  /** The orders as they were placed. */
  before: OrderBook;
  /** What was left of them. */
  after: OrderBook;
}

export type DepthLevel = OrderBook['levels'][number];

/** The signed shares that an order stands for in one view of the book; 0 leaves it out. */
export type OrderShares = (orders: OrderList, order: number) => number;

export const placed: OrderShares = ({ quantities }, order) => quantities[order];
export const filled: OrderShares = ({ fills }, order) => fills[order];
export const remaining: OrderShares = ({ quantities, fills }, order) => quantities[order] - fills[order];

/** Counts one side's orders (1 for buys, −1 for sells), or with 0 both. */
export function countOrders(orders: OrderList, sharesOf: OrderShares, side: number): OrderBook['buys'] {
  const counts = { limit: 0, market: 0 };
  for (let order = 0; order < orders.count; order++) {
    const shares = sharesOf(orders, order);
    if (shares === 0 || shares * side < 0) continue;
    if (orders.limits[order] === AT_MARKET) counts.market++;
    else counts.limit++;
  }
  return counts;
}

function bookOf(orders: OrderList, sharesOf: OrderShares, scale: TickScale): OrderBook {
  const byLimit = new Map<number, DepthLevel>();
  for (let order = 0; order < orders.count; order++) {
    const limit = orders.limits[order];
    const shares = sharesOf(orders, order);
    if (limit === AT_MARKET || shares === 0) continue;
    const level = byLimit.get(limit) ?? {
      price: scale.toPrice(limit),
      buy: 0,
      sell: 0,
      cumulativeBuy: 0,
      cumulativeSell: 0,
    };
    byLimit.set(limit, level);
    level[shares > 0 ? 'buy' : 'sell'] += Math.abs(shares);
  }
  const levels = [...byLimit.values()].sort((one, other) => one.price - other.price);
  for (let low = 0, high = levels.length - 1; high >= 0; low++, high--) {
    levels[low].cumulativeSell = levels[low].sell + (levels[low - 1]?.cumulativeSell ?? 0);
    levels[high].cumulativeBuy = levels[high].buy + (levels[high + 1]?.cumulativeBuy ?? 0);
  }
  return { levels, buys: countOrders(orders, sharesOf, 1), sells: countOrders(orders, sharesOf, -1) };
}

export function marketDepth(orders: OrderList, scale: TickScale, price: number | undefined): MarketDepth {
  return { price, before: bookOf(orders, placed, scale), after: bookOf(orders, remaining, scale) };
}
