import { type OrderRules, placeOrders } from '../agents/trading.js';
import type { MarketRound } from './market-round.js';

/** Runs the part of a bar in which no agent depends on another, on one thread or on several. */
export interface Executor {
  /** Marks every agent, and returns how many have defaulted. */
  mark(market: MarketRound): number;
  /** May start on rules and orders. Until `finishOrders`, the caller may make and release genomes but change no agent. */
  beginOrders(market: MarketRound, rules: OrderRules): void;
  /** Leaves the orders in slot order, and returns the number of margin calls. */
  finishOrders(market: MarketRound, rules: OrderRules): number;
}

export const ONE_THREAD: Executor = {
  mark: ({ population }) => population.mark(0, population.size),
  beginOrders: ({ population, evaluator }) => evaluator.advise(population.columns),
  finishOrders({ population, orders, counts }, rules) {
    placeOrders(population, rules, orders, counts, 0, population.size);
    orders.count = counts[0];
    return counts[1];
  },
};
