import type { ArrayStore } from '../core/array-store.js';

/** Wealth is smoothed by an exponential average of this many bars before fitness is measured on it. */
export const SMOOTHING_BARS = 20;
export const SMOOTHING_WEIGHT = 2 / (SMOOTHING_BARS + 1);
export const LONGEST_FITNESS_SPAN = 250;
/** Today, 250 bars back, and the one before that, from which that bar's plain wealth can be worked out. */
export const WEALTH_ROWS = LONGEST_FITNESS_SPAN + 2;

export const REAL_COLUMNS = ['cash', 'shares', 'initialWealth', 'birthPrice', 'desiredPosition'] as const;
export const WHOLE_COLUMNS = ['birthBar', 'generation', 'offspring', 'transactions'] as const;

/** Even, since the kernel writes two agents at a time. */
const rowLength = (size: number) => size + (size & 1);

/**
 * The agents, as one typed array for each property, indexed by slot. Wealth and position are not kept: they follow from
 * cash, shares and the last close.
 */
export class AgentColumns {
  readonly cash: Float64Array;
  readonly shares: Float64Array;
  readonly initialWealth: Float64Array;
  readonly birthPrice: Float64Array;
  readonly desiredPosition: Float64Array;
  readonly advisedLimit: Float64Array;
  readonly birthBar: Int32Array;
  readonly generation: Int32Array;
  readonly offspring: Int32Array;
  readonly transactions: Int32Array;
  readonly genome: Int32Array;
  /** A ring of `WEALTH_ROWS` rows, one for each bar and each as long as the population. Before its birth, an agent's entries mean nothing. */
  readonly smoothedWealth: Float64Array;

  constructor(store: ArrayStore, size: number) {
    this.cash = store.allocate(Float64Array, size);
    this.shares = store.allocate(Float64Array, size);
    this.initialWealth = store.allocate(Float64Array, size);
    this.birthPrice = store.allocate(Float64Array, size);
    this.desiredPosition = store.allocate(Float64Array, size);
    this.advisedLimit = store.allocate(Float64Array, size);
    this.birthBar = store.allocate(Int32Array, size);
    this.generation = store.allocate(Int32Array, size);
    this.offspring = store.allocate(Int32Array, size);
    this.transactions = store.allocate(Int32Array, size);
    this.genome = store.allocate(Int32Array, size);
    this.smoothedWealth = store.allocate(Float64Array, WEALTH_ROWS * rowLength(size));
  }
}

/** Where a bar's row starts in `smoothedWealth`. */
export function wealthRow(bar: number, size: number): number {
  return ((bar + WEALTH_ROWS) % WEALTH_ROWS) * rowLength(size);
}
