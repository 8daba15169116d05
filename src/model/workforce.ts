import type { Population } from '../agents/population.js';
import { type OrderRules, placeOrders } from '../agents/trading.js';
import type { RuleEvaluator } from '../genome/evaluation/rule-evaluator.js';
import type { OrderList } from '../virtual-market/order-list.js';

/** What the work on single agents reads and writes. */
export interface Workplace {
  readonly population: Population;
  readonly evaluator: RuleEvaluator;
  readonly orders: OrderList;
  /** Room for the two counts that `placeOrders` gives. */
  readonly counts: Int32Array;
}

/** Does the part of a bar in which no agent depends on another, and so may be spread over threads. */
export interface Workforce {
  /** Marks every agent, and returns how many have defaulted. */
  mark(workplace: Workplace): number;
  /** May start on rules and orders. Until `finishOrders`, the caller may add to the genome graph but change no agent. */
  beginOrders(workplace: Workplace, rules: OrderRules): void;
  /** Returns once the values that all agents share are worked out. From then on the caller may adopt and release genomes, but make no node. */
  awaitSharedValues(workplace: Workplace): void;
  /** Leaves the orders in slot order, and returns the number of margin calls. */
  finishOrders(workplace: Workplace, rules: OrderRules): number;
}

export const ONE_THREAD: Workforce = {
  mark: ({ population }) => population.mark(0, population.size),
  beginOrders: ({ population, evaluator }) => evaluator.advise(population.columns),
  awaitSharedValues() {},
  finishOrders({ population, orders, counts }, rules) {
    placeOrders(population, rules, orders, counts, 0, population.size);
    orders.count = counts[0];
    return counts[1];
  },
};
