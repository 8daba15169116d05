import type { RandomStream } from '../core/random-stream.js';
import type { OrderList } from './order-list.js';
import { PriceLevels } from './price-levels.js';
import { midpoint } from './tick-scale.js';

const BUY = 0;
const SELL = 1;
/** Volumes that differ by less than this fraction are equal: they are the same shares summed in another order. */
const ROUNDING = 1e-12;

/** Clears a list of orders at one price. Prices are in ticks, and NaN where there is none. */
export class CallAuction {
  /** The price that matches most limit volume; of several, the midpoint of the lowest and the highest. */
  price = Number.NaN;
  /** The shares that changed hands. */
  volume = 0;
  /** The best limit orders left in the book. */
  bid = Number.NaN;
  ask = Number.NaN;
  private readonly levels: PriceLevels;
  /** By rank: the limit volume that would buy, and that would sell, at that price. */
  private readonly demand: Float64Array;
  private readonly supply: Float64Array;
  /** By cell: 1 if its orders fill in full. */
  private readonly fillsInFull: Uint8Array;
  /** For each side, the cell that fills only in part (−1 if none), the shares left for it, and its orders. */
  private readonly marginalCells = new Int32Array(2);
  private readonly marginalShares = new Float64Array(2);
  private readonly marginalOrders: Int32Array;

  constructor(capacity: number) {
    this.levels = new PriceLevels(capacity);
    this.demand = new Float64Array(capacity);
    this.supply = new Float64Array(capacity);
    this.fillsInFull = new Uint8Array(2 * (capacity + 1));
    this.marginalOrders = new Int32Array(capacity);
  }

  /** Sets price, volume, bid and ask, and leaves the orders alone. */
  match(orders: OrderList): void {
    this.levels.collect(orders);
    this.fillsInFull.fill(0, 0, 2 * this.levels.count);
    this.findPrice();
    this.bid = this.allot(BUY);
    this.ask = this.allot(SELL);
  }

  /** Matches, then writes each order's fill: market orders first, then by price, and at the margin by lot. */
  clear(orders: OrderList, random: RandomStream): void {
    this.match(orders);
    const { count, quantities, fills } = orders;
    const { fillsInFull, marginalOrders } = this;
    const { cells } = this.levels;
    // The volume is all that one side offers at the price, so only the other can have a marginal cell.
    const side = this.marginalCells[BUY] >= 0 ? BUY : SELL;
    const marginalCell = this.marginalCells[side];
    let waiting = 0;
    for (let order = 0; order < count; order++) {
      fills[order] = quantities[order] * fillsInFull[cells[order]] + 0;
      marginalOrders[waiting] = order;
      waiting += Number(cells[order] === marginalCell);
    }
    for (let left = this.marginalShares[side]; waiting > 0 && left > this.volume * ROUNDING; ) {
      const drawn = random.below(waiting);
      const order = marginalOrders[drawn];
      marginalOrders[drawn] = marginalOrders[--waiting];
      const shares = Math.min(left, Math.abs(quantities[order]));
      fills[order] = side === BUY ? shares : -shares;
      left -= shares;
    }
  }

  private findPrice(): void {
    const { demand, supply } = this;
    const { ranked, ticks, volumes } = this.levels;
    const prices = this.levels.count - 1;
    for (let rank = 0, sum = 0; rank < prices; rank++) {
      sum += volumes[2 * ranked[rank] + SELL];
      supply[rank] = sum;
    }
    let most = 0;
    for (let rank = prices - 1, sum = 0; rank >= 0; rank--) {
      sum += volumes[2 * ranked[rank] + BUY];
      demand[rank] = sum;
      const matched = Math.min(sum, supply[rank]);
      if (matched > most) most = matched;
    }
    this.price = Number.NaN;
    this.volume = 0;
    if (most === 0) return;

    let lowest = 0;
    let highest = prices - 1;
    while (supply[lowest] < most * (1 - ROUNDING)) lowest++;
    while (demand[highest] < most * (1 - ROUNDING)) highest--;
    const price = midpoint(ticks[ranked[lowest]], ticks[ranked[highest]]);
    while (ticks[ranked[lowest]] < price) lowest++;
    while (ticks[ranked[highest]] > price) highest--;
    this.price = price;
    this.volume = Math.min(volumes[BUY] + demand[lowest], volumes[SELL] + supply[highest]);
  }

  /** Hands the volume to one side's cells in order of priority, and returns the best limit that is left over. */
  private allot(side: number): number {
    const { ranked, ticks, volumes } = this.levels;
    const prices = this.levels.count - 1;
    const dust = this.volume * ROUNDING;
    let left = this.volume;
    this.marginalCells[side] = -1;
    for (let priority = 0; priority <= prices; priority++) {
      const level = priority === 0 ? 0 : ranked[side === BUY ? prices - priority : priority - 1];
      const cell = 2 * level + side;
      if (volumes[cell] === 0) continue;
      if (left > dust && volumes[cell] <= left + dust) {
        this.fillsInFull[cell] = 1;
        left -= volumes[cell];
        continue;
      }
      if (left > dust) {
        this.marginalCells[side] = cell;
        this.marginalShares[side] = left;
        left = 0;
      }
      if (level !== 0) return ticks[level];
    }
    return Number.NaN;
  }
}
