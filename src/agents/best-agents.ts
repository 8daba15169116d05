import { CallAuction } from '../virtual-market/call-auction.js';
import { addOrder, createOrderList, type OrderList } from '../virtual-market/order-list.js';
import { midpoint } from '../virtual-market/tick-scale.js';

/** A second auction, on paper only, among the orders of the best agents. */
export class BestAgentsAuction {
  private readonly isBest: Uint8Array;
  private readonly orders: OrderList;
  private readonly auction: CallAuction;

  constructor(
    populationSize: number,
    readonly groupSize: number,
  ) {
    this.isBest = new Uint8Array(populationSize);
    this.orders = createOrderList(groupSize);
    this.auction = new CallAuction(groupSize);
  }

  /** In ticks: their clearing price, else the middle of their bid and ask, else the one there is, else NaN. */
  price({ count, owners, quantities, limits }: OrderList, best: Int32Array, bestCount: number): number {
    const { isBest, orders, auction } = this;
    for (let index = 0; index < bestCount; index++) isBest[best[index]] = 1;
    orders.count = 0;
    for (let order = 0; order < count; order++) {
      if (isBest[owners[order]] === 1) addOrder(orders, owners[order], quantities[order], limits[order]);
    }
    for (let index = 0; index < bestCount; index++) isBest[best[index]] = 0;
    auction.match(orders);
    const { price, bid, ask } = auction;
    if (!Number.isNaN(price)) return price;
    if (Number.isNaN(bid)) return ask;
    return Number.isNaN(ask) ? bid : midpoint(bid, ask);
  }
}
