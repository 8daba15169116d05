import type { CallAuction } from '../virtual-market/call-auction.js';
import type { OrderList } from '../virtual-market/order-list.js';
import type { TickScale } from '../virtual-market/tick-scale.js';
import type { Population } from './population.js';
import type { PopulationSettings } from './settings.js';

/** A virtual price that feeds on itself can grow without end. Limits stop this many times above the real close. */
const HIGHEST_LIMIT_RATIO = 1e6;

/** What orders at this bar must keep to. */
export interface OrderRules {
  /** No order is placed for a smaller change of position. */
  leastChange: number;
  /** 1 or 0. */
  wholeShares: number;
  lowestLimit: number;
  highestLimit: number;
  ticksPerUnit: number;
  tickSize: number;
}

export function orderRules(
  { positionStep, fractionalShares, priceBand }: PopulationSettings,
  scale: TickScale,
  price: number,
  volatility: number,
): OrderRules {
  const band = priceBand > 0 ? priceBand * volatility : HIGHEST_LIMIT_RATIO;
  return {
    leastChange: positionStep / 2,
    wholeShares: fractionalShares ? 0 : 1,
    lowestLimit: price * (1 - band),
    highestLimit: price * (1 + band),
    ticksPerUnit: scale.ticksPerUnit,
    tickSize: scale.size,
  };
}

/**
 * Turns some agents' advice into orders, listed from index `from` (assembly/orders.ts). A range must start at a multiple
 * of 4, and end at one or with the population. Writes where the list ends, and the number of margin calls, into `counts`.
 */
export function placeOrders(
  { kernel, columns }: Population,
  rules: OrderRules,
  orders: OrderList,
  counts: Int32Array,
  from: number,
  to: number,
): void {
  kernel.functions.placeOrders(
    columns.desiredPosition.byteOffset,
    columns.advisedLimit.byteOffset,
    orders.owners.byteOffset,
    orders.quantities.byteOffset,
    orders.limits.byteOffset,
    counts.byteOffset,
    rules.leastChange,
    rules.wholeShares,
    rules.lowestLimit,
    rules.highestLimit,
    rules.ticksPerUnit,
    rules.tickSize,
    from,
    to,
  );
}

/** Books the fills of an auction, and their fees, to the agents that placed the orders. */
export function settleTrades(
  { kernel, columns }: Population,
  { owners, fills }: OrderList,
  { executed, executedCount }: CallAuction,
  price: number,
  { fixedFee, variableFee }: PopulationSettings,
): void {
  kernel.functions.settleTrades(
    owners.byteOffset,
    fills.byteOffset,
    executed.byteOffset,
    executedCount,
    columns.transactions.byteOffset,
    price,
    fixedFee,
    variableFee,
  );
}
