import { Kernel } from '../../src/core/kernel/kernel.js';
import { RandomStream } from '../../src/core/random-stream.js';
import { CallAuction } from '../../src/virtual-market/call-auction.js';
import { OrderList } from '../../src/virtual-market/order-list.js';
import { sum } from './engine.js';

const CAPACITY = 300;
const kernel = new Kernel();
// Shared by all calls, so that what one auction leaves in the scratch memory would show in the next.
const auction = new CallAuction(kernel, CAPACITY);
const list = new OrderList(kernel, CAPACITY);
const group = kernel.allocate(Int32Array, CAPACITY);

/** Clears orders given as [signed shares, limit in ticks], where a limit of 0 is a market order. */
export function clear(orders, seed = 1) {
  list.count = orders.length;
  for (const [index, [quantity, limit]] of orders.entries()) {
    list.quantities[index] = quantity;
    list.limits[index] = limit;
    list.owners[index] = index;
  }
  auction.clear(list, new RandomStream(seed, 'auction'));
  const { price, volume, bid, ask } = auction;
  return {
    price,
    volume,
    bid,
    ask,
    list,
    fills: Array.from(list.fills.subarray(0, list.count)),
    executed: Array.from(auction.executed.subarray(0, auction.executedCount)),
    priceAmong(owners) {
      group.set(owners);
      return auction.priceAmong(list, group, owners.length);
    },
  };
}

/** The shares of one side (1 buys, −1 sells) among the orders whose limit passes the test. */
export const sharesOf = (orders, side, passes) =>
  sum(orders.filter(([quantity, limit]) => quantity * side > 0 && passes(limit)).map(([quantity]) => quantity * side));

/** The middle of two ticks; of two equally near, the even one. */
export const middleTick = (low, high) =>
  [Math.floor((low + high) / 2), Math.ceil((low + high) / 2)].sort((one, other) => (one % 2) - (other % 2))[0];

/** Tries every tick up to `highestTick`. NaN where no limit orders cross. */
export function bruteForcePrice(orders, highestTick) {
  const matched = Array.from({ length: highestTick + 1 }, (_, tick) =>
    Math.min(
      sharesOf(orders, 1, (limit) => limit > 0 && limit >= tick),
      sharesOf(orders, -1, (limit) => limit > 0 && limit <= tick),
    ),
  );
  const most = Math.max(...matched);
  return most > 0 ? middleTick(matched.indexOf(most), matched.lastIndexOf(most)) : Number.NaN;
}
