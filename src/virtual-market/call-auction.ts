import type { Kernel } from '../core/kernel/kernel.js';
import type { RandomStream } from '../core/random-stream.js';
import { midpoint } from './midpoint.js';
import type { OrderList } from './order-list.js';

/** Clears a list of orders at one price; the work is in assembly/auction.ts. Prices are in ticks, and NaN where there is none. */
export class CallAuction {
  /** The price that matches most limit volume; of several, the midpoint of the lowest and the highest. */
  price = Number.NaN;
  /** The shares that changed hands. */
  volume = Number.NaN;
  /** The best limit orders left in the book. */
  bid = Number.NaN;
  ask = Number.NaN;
  /** The first `executedCount` entries are the orders that got a fill. */
  readonly executed: Int32Array;
  executedCount = 0;
  private readonly scratch: Float64Array;
  private readonly result: Float64Array;
  private readonly isInGroup: Uint8Array;
  private readonly groupQuantities: Float64Array;
  private readonly groupLimits: Float64Array;

  /** For up to `capacity` orders, whose owners are below `capacity` too. */
  constructor(
    private readonly kernel: Kernel,
    private readonly capacity: number,
  ) {
    this.executed = kernel.allocate(Int32Array, capacity);
    this.scratch = kernel.allocate(Float64Array, 8 * (capacity + 2));
    this.result = kernel.allocate(Float64Array, 4);
    this.isInGroup = kernel.allocate(Uint8Array, capacity);
    this.groupQuantities = kernel.allocate(Float64Array, capacity);
    this.groupLimits = kernel.allocate(Float64Array, capacity);
  }

  /** Finds the price and writes each order's fill: market orders first, then by price, and at the margin by lot. */
  clear({ count, quantities, limits, fills }: OrderList, random: RandomStream): void {
    const result = this.match(quantities, limits, count);
    this.price = result[0];
    this.volume = result[1];
    this.bid = result[2];
    this.ask = result[3];
    this.executedCount = this.kernel.functions.fillOrders(
      quantities.byteOffset,
      count,
      fills.byteOffset,
      this.executed.byteOffset,
      random.bits(),
    );
  }

  /**
   * An auction on paper among the orders of the first `size` owners in `group`. It gives their clearing price, else the
   * middle of their bid and ask, else the one of those that there is.
   */
  priceAmong({ count, owners, quantities, limits }: OrderList, group: Int32Array, size: number): number {
    const { groupQuantities, groupLimits } = this;
    const copied = this.kernel.functions.ordersOf(
      group.byteOffset,
      size,
      this.isInGroup.byteOffset,
      owners.byteOffset,
      quantities.byteOffset,
      limits.byteOffset,
      count,
      groupQuantities.byteOffset,
      groupLimits.byteOffset,
    );
    const result = this.match(groupQuantities, groupLimits, copied);
    const bid = result[2];
    const ask = result[3];
    return result[0] || midpoint(bid || ask, ask || bid);
  }

  private match(quantities: Float64Array, limits: Float64Array, count: number): Float64Array {
    const { scratch, capacity, result } = this;
    this.kernel.functions.matchOrders(
      scratch.byteOffset,
      capacity,
      quantities.byteOffset,
      limits.byteOffset,
      count,
      result.byteOffset,
    );
    return result;
  }
}
