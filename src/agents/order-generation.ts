import { clamp } from '../core/portable-math.js';
import type { AdviceReader } from '../genome/evaluation/rule-evaluator.js';
import { MARKET_ORDER } from '../genome/gene.js';
import { AT_MARKET, type OrderList } from '../virtual-market/order-list.js';
import type { TickScale } from '../virtual-market/tick-scale.js';
import type { Population } from './population.js';
import type { PopulationSettings } from './settings.js';

/** A short position beyond this fraction of wealth is bought back to −100% at the market. */
const MARGIN_CALL_POSITION = -2;
/** A virtual price that feeds on itself can grow without end. Limits stop this many times above the real close. */
const HIGHEST_LIMIT_RATIO = 1e6;

/** What orders at this bar must keep to. */
export interface OrderRules {
  /** No order is placed for a smaller change of position. */
  leastChange: number;
  fractionalShares: boolean;
  lowestLimit: number;
  highestLimit: number;
}

export function orderRules(
  { positionStep, fractionalShares, priceBand }: PopulationSettings,
  price: number,
  volatility: number,
): OrderRules {
  const band = priceBand > 0 ? priceBand * volatility : HIGHEST_LIMIT_RATIO;
  return {
    leastChange: positionStep / 2,
    fractionalShares,
    lowestLimit: price * (1 - band),
    highestLimit: price * (1 + band),
  };
}

/** Evaluates some agents' rules into their desired positions and, by slot in `limits`, their limit prices. */
export function adviseAgents(
  population: Population,
  reader: AdviceReader,
  limits: Float64Array,
  from: number,
  to: number,
): void {
  const { genome, desiredPosition } = population.columns;
  for (let slot = from; slot < to; slot++) {
    population.slot = slot;
    const advice = reader.advice(genome[slot]);
    desiredPosition[slot] = clamp(reader.position(advice), -1, 1) + 0;
    limits[slot] = reader.limit(advice);
  }
}

/**
 * Turns some agents' advice into orders, which are written from index `from` on. Sets `orders.count` to the end of
 * them, and returns the number of margin calls.
 */
export function placeOrders(
  population: Population,
  limits: Float64Array,
  { leastChange, fractionalShares, lowestLimit, highestLimit }: OrderRules,
  scale: TickScale,
  orders: OrderList,
  from: number,
  to: number,
): number {
  const { cash, shares, desiredPosition } = population.columns;
  const { price } = population;
  const { owners, quantities, limits: orderLimits } = orders;
  const sharesPerUnit = 1 / price;
  let count = from;
  let marginCalls = 0;
  for (let slot = from; slot < to; slot++) {
    const holding = shares[slot] * price;
    const wealth = cash[slot] + holding;
    let gap = desiredPosition[slot] * wealth - holding;
    let limit = limits[slot];
    if (holding < MARGIN_CALL_POSITION * wealth) {
      gap = -wealth - holding;
      limit = MARKET_ORDER;
      marginCalls++;
    }
    if (Math.abs(gap) < leastChange * wealth) continue;

    const side = 2 * Number(gap > 0) - 1;
    const ticks = limit === MARKET_ORDER ? AT_MARKET : scale.toTicks(clamp(limit, lowestLimit, highestLimit));
    let quantity = Math.abs(gap) * sharesPerUnit;
    if (!fractionalShares) quantity = Math.round(quantity);
    // Filled at the limit, each share adds `price` to the exposure and costs wealth its distance from the close.
    const strainPerShare = ticks === AT_MARKET ? price : price + side * (ticks * scale.size - price);
    const room = wealth - side * holding;
    if (quantity * strainPerShare > room)
      quantity = fractionalShares ? room / strainPerShare : Math.floor(room / strainPerShare);
    if (!(quantity > 0)) continue;
    owners[count] = slot;
    quantities[count] = side * quantity;
    orderLimits[count++] = ticks;
  }
  orders.count = count;
  return marginCalls;
}
