import * as z from 'zod/mini';
import type { Population } from '../agents/population.js';
import type { PopulationSettings } from '../agents/settings.js';
import { type OrderRules, orderRules, settleTrades } from '../agents/trading.js';
import { damaged } from '../core/errors.js';
import { RandomStream } from '../core/random-stream.js';
import { scale } from '../core/rescaling.js';
import { real } from '../core/schema.js';
import { int32Array } from '../core/state-schema.js';
import type { RuleEvaluator } from '../genome/evaluation/rule-evaluator.js';
import { CallAuction } from '../virtual-market/call-auction.js';
import { AT_MARKET, loadOrders, OrderList, orderListState, saveOrders } from '../virtual-market/order-list.js';
import { TickScale } from '../virtual-market/tick-scale.js';

export const marketRoundState = z.strictObject({
  auctionRandom: int32Array,
  tickSize: real({ above: 0 }),
  orders: orderListState,
});

export function rescaleMarketRound(state: z.infer<typeof marketRoundState>, price: number, tickSize: number): void {
  const { orders } = state;
  const ticksPerTick = (price * state.tickSize) / tickSize;
  orders.limits = orders.limits.map((limit) =>
    limit === AT_MARKET ? limit : Math.max(1, Math.round(limit * ticksPerTick)),
  );
  scale(orders.quantities, 1 / price);
  scale(orders.fills, 1 / price);
  state.tickSize = tickSize;
}

/** One bar's trading among the agents: their advice becomes orders, and an auction clears those at one price. */
export class MarketRound {
  readonly orders: OrderList;
  readonly auction: CallAuction;
  /** Room for the two counts that `placeOrders` gives. */
  readonly counts: Int32Array;
  scale = new TickScale(1);
  private readonly random: RandomStream;

  constructor(
    readonly population: Population,
    readonly evaluator: RuleEvaluator,
    seed: number,
  ) {
    const { kernel, size } = population;
    this.orders = new OrderList(kernel, size);
    this.counts = kernel.allocate(Int32Array, 2);
    this.auction = new CallAuction(kernel, size);
    this.random = new RandomStream(seed, 'auction');
  }

  /** What this bar's orders must keep to. */
  open(settings: PopulationSettings, tickSize: number, volatility: number): OrderRules {
    if (this.scale.size !== tickSize) this.scale = new TickScale(tickSize);
    return orderRules(settings, this.scale, this.population.price, volatility);
  }

  /** Holds the auction, and books its fills to the agents. */
  clear(settings: PopulationSettings): void {
    const { auction, orders } = this;
    auction.clear(orders, this.random);
    settleTrades(this.population, orders, auction, this.scale.toPrice(auction.price), settings);
  }

  /** A price on the close's own tick is the close: what lies between them is float noise or rounding, not a direction. */
  priceOf(ticks: number): number {
    const close = this.population.price;
    return ticks === this.scale.toTicks(close) ? close : this.scale.toPrice(ticks);
  }

  /** The close after an expected move, on the tick and at least one tick away, so that rounding keeps its direction. */
  onTick(expectedMove: number, volatility: number): number {
    const closeTicks = this.scale.toTicks(this.population.price);
    const distance = Math.max(1, Math.round(Math.abs(expectedMove) * volatility * closeTicks));
    return this.priceOf(Math.max(1, closeTicks + Math.sign(expectedMove * volatility) * distance));
  }

  saveState(): z.infer<typeof marketRoundState> {
    return { auctionRandom: this.random.saveState(), tickSize: this.scale.size, orders: saveOrders(this.orders) };
  }

  loadState({ auctionRandom, tickSize, orders }: z.infer<typeof marketRoundState>): void {
    const { size } = this.population;
    if (orders.quantities.length > size) throw damaged('it has more orders than agents');
    if (orders.owners.some((owner) => owner < 0 || owner >= size)) throw damaged('it has an order with no agent');
    this.random.loadState(auctionRandom);
    this.scale = new TickScale(tickSize);
    loadOrders(this.orders, orders);
  }
}
