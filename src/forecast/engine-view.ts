import type { Column } from '../core/history.js';

/**
 * What the engine records for every bar. The forecast and the virtual market's columns at bar t hold what was worked
 * out right after bar t closed, and so speak of bar t + 1. They have no value during warm-up.
 */
export const ENGINE_COLUMNS = [
  'time',
  'utcOffset',
  'open',
  'high',
  'low',
  'close',
  'volume',
  // No value when the bar had none.
  'bid',
  'ask',
  'marketPrice',
  // The best limit orders left after clearing; no value when that side is empty.
  'marketBid',
  'marketAsk',
  // Shares bought plus shares sold.
  'marketVolume',
  'bestAgentsPrice',
  // Only while the consensus is worked out.
  'consensusPrice',
  'riseProbability',
  'forecast',
  'expectedReturn',
  // The part of that which lasts: the recent mean return, or the premium for holding.
  'drift',
  // The part of it that the first agents' prior weights give, where there is a horizon or a prior. The rest was learned.
  'priorReturn',
  // What the user's fixed rule asked for, if there is one.
  'rulePosition',
  // The forecast standard deviation of the next log return, and the prices between which nine closes in ten fall.
  'volatility',
  'intervalLow',
  'intervalHigh',
  'creations',
  'terminations',
  'defaults',
  'marginCalls',
  'mutations',
] as const;

export type EngineColumns = Readonly<Record<(typeof ENGINE_COLUMNS)[number], Column>>;

/** A number of orders of each kind. */
export interface OrderCounts {
  readonly limit: number;
  readonly market: number;
}

/** The orders of the last auction. */
export interface OrderBookView {
  readonly buys: OrderCounts;
  readonly sells: OrderCounts;
  /** Orders that were not filled, or only in part. */
  readonly buysRemaining: OrderCounts;
  readonly sellsRemaining: OrderCounts;
  /** Orders that were filled, at least in part. */
  readonly trades: OrderCounts;
}

/** The agents as they stand, by slot (0 to size − 1). Every number is NaN where the agent has no such value yet. */
export interface PopulationView {
  readonly size: number;
  /** Bars since birth. */
  age(slot: number): number;
  cash(slot: number): number;
  shares(slot: number): number;
  /** Cash plus shares at the last real close. */
  wealth(slot: number): number;
  /** That of all agents. It is watched often, and a call for each agent would cost a tenth of a bar. */
  totalWealth(): number;
  initialWealth(slot: number): number;
  /** The value of the shares as a fraction of wealth. */
  position(slot: number): number;
  /** Wealth as marked `barsAgo` bars back, for 0 ≤ barsAgo ≤ min(age, 250). At `age` it is the initial wealth. */
  pastWealth(slot: number, barsAgo: number): number;
  /** The real close at birth. */
  birthPrice(slot: number): number;
  /** The return of smoothed wealth over the last `fitnessSpan` bars. */
  breedingFitness(slot: number): number;
  /** The return per bar of smoothed wealth since birth. */
  replacementFitness(slot: number): number;
  /** The logarithm of the agent's weight in the consensus, while skill is tracked. */
  skill(slot: number): number;
  /** Fills so far; a switch between long and short counts as two. */
  transactions(slot: number): number;
  /** 0 for a random genome; otherwise one more than the later of the parents. */
  generation(slot: number): number;
  offspring(slot: number): number;
  genomeSize(slot: number): number;
  genomeDepth(slot: number): number;
  /** The bars over which breeding fitness is measured. */
  readonly fitnessSpan: number;
  /** The length, in bars, of the exponential average that smooths wealth: its weight is 2 / (n + 1). */
  readonly fitnessSmoothing: number;
  /** Nodes received in crossover per child, and nodes inserted per mutation, at the last bar. */
  readonly averageNodesCrossed: number;
  readonly averageNodesMutated: number;
}

/** Counts for each gene, in the order of `GeneView.names`. */
export interface GeneCounts {
  /** Every time, in any genome. */
  readonly total: Float64Array;
  /** At most once a genome. */
  readonly genomes: Float64Array;
}

export interface GeneView {
  readonly names: readonly string[];
  /** Walks every genome; the result is cached for the bar. */
  occurrences(): GeneCounts;
  /** Counts evaluations from the next bar on, until the returned function is called. It slows the model. */
  trackEvaluations(): () => void;
  /** The evaluations of the last bar, if they were tracked. */
  evaluations(): GeneCounts | undefined;
}

/** The read-only face of the agent-based model. Its members always show the present state. */
export interface EngineView {
  readonly seed: number;
  /** The newest bar. Bars count from 1, warm-up included; 0 before the first. */
  readonly lastBar: number;
  /** The oldest bar still in history. */
  readonly firstBar: number;
  /** How many bars history can hold. */
  readonly capacity: number;
  /** The model's start: the last warm-up bar, after which the first forecast was made. Undefined until then. */
  readonly start:
    | { readonly bar: number; readonly time: number; readonly utcOffset: number; readonly close: number }
    | undefined;
  readonly columns: EngineColumns;
  readonly custom: readonly Column[];
  /** Empty unless the bars have named them. */
  readonly customNames?: readonly string[];
  /** These three are undefined during warm-up. */
  readonly population: PopulationView | undefined;
  readonly orderBook: OrderBookView | undefined;
  readonly genes: GeneView | undefined;
}
