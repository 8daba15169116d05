import type { ArrayStore } from '../core/array-store.js';

/** Wealth is smoothed by an exponential average of this many bars before fitness is measured on it. */
export const SMOOTHING_BARS = 20;
export const SMOOTHING_WEIGHT = 2 / (SMOOTHING_BARS + 1);
export const LONGEST_FITNESS_SPAN = 250;
/** Today, 250 bars back, and the one before that, from which that bar's plain wealth can be worked out. */
export const WEALTH_ROWS = LONGEST_FITNESS_SPAN + 2;

export const REAL_COLUMNS = ['cash', 'shares', 'initialWealth', 'birthPrice', 'desiredPosition'] as const;
export const WHOLE_COLUMNS = ['birthBar', 'generation', 'offspring', 'transactions'] as const;

/**
 * The agents, as one typed array for each property, indexed by slot. Wealth and position are not kept: they follow from
 * cash, shares and the last close.
 */
export interface AgentColumns
  extends Record<(typeof REAL_COLUMNS)[number], Float64Array>,
    Record<(typeof WHOLE_COLUMNS)[number], Int32Array> {
  genome: Int32Array;
  advisedLimit: Float64Array;
  /** A ring of `WEALTH_ROWS` rows, one for each bar and each as long as the population. Before its birth, an agent's entries mean nothing. */
  smoothedWealth: Float64Array;
}

/** Even, since the kernel writes two agents at a time. */
const rowLength = (size: number) => size + (size & 1);

export function createAgentColumns(store: ArrayStore, size: number): AgentColumns {
  return {
    cash: store.allocate(Float64Array, size),
    shares: store.allocate(Float64Array, size),
    initialWealth: store.allocate(Float64Array, size),
    birthPrice: store.allocate(Float64Array, size),
    desiredPosition: store.allocate(Float64Array, size),
    advisedLimit: store.allocate(Float64Array, size),
    birthBar: store.allocate(Int32Array, size),
    generation: store.allocate(Int32Array, size),
    offspring: store.allocate(Int32Array, size),
    transactions: store.allocate(Int32Array, size),
    genome: store.allocate(Int32Array, size),
    smoothedWealth: store.allocate(Float64Array, WEALTH_ROWS * rowLength(size)),
  };
}

/** Where a bar's row starts in `smoothedWealth`. */
export function wealthRow(bar: number, size: number): number {
  return ((bar + WEALTH_ROWS) % WEALTH_ROWS) * rowLength(size);
}
