import * as z from 'zod/mini';
import type { ArrayStore } from '../core/array-store.js';
import { float64Array, int32Array } from '../core/state-schema.js';

/** The limit of an order that takes any price. */
export const AT_MARKET = 0;

/** Orders as columns. Only the first `count` entries mean anything. */
export class OrderList {
  count = 0;
  /** Shares: above 0 to buy, below 0 to sell. */
  readonly quantities: Float64Array;
  /** In whole ticks, or `AT_MARKET`. */
  readonly limits: Float64Array;
  /** What the last auction executed, signed like the quantity. */
  readonly fills: Float64Array;
  /** Whose order it is. The market never looks. */
  readonly owners: Int32Array;

  constructor(store: ArrayStore, capacity: number) {
    this.quantities = store.allocate(Float64Array, capacity);
    this.limits = store.allocate(Float64Array, capacity);
    this.fills = store.allocate(Float64Array, capacity);
    this.owners = store.allocate(Int32Array, capacity);
  }
}

export const orderListState = z
  .strictObject({ quantities: float64Array, limits: float64Array, fills: float64Array, owners: int32Array })
  .check(
    z.refine(({ quantities, ...others }) => Object.values(others).every(({ length }) => length === quantities.length)),
  );

export function saveOrders({ count, quantities, limits, fills, owners }: OrderList): z.infer<typeof orderListState> {
  return {
    quantities: quantities.slice(0, count),
    limits: limits.slice(0, count),
    fills: fills.slice(0, count),
    owners: owners.slice(0, count),
  };
}

export function loadOrders(
  orders: OrderList,
  { quantities, limits, fills, owners }: z.infer<typeof orderListState>,
): void {
  orders.count = quantities.length;
  orders.quantities.set(quantities);
  orders.limits.set(limits);
  orders.fills.set(fills);
  orders.owners.set(owners);
}
