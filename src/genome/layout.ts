/** The numbers that the genome's code and the kernel in assembly/ must agree on. Both compile this file, so it imports nothing. */

export const MAX_LAG = 250;
/** The Limit value that asks for a market order: the lowest double. */
export const MARKET_ORDER = -1.7976931348623157e308;

/**
 * The shapes of gene that the kernel runs by itself. Any gene is right as `Call`, which goes back to its definition; the
 * other forms only make it quicker. Those from `Advice` on are never scheduled.
 */
export enum Form {
  Call,
  /** if (a) b else c */
  Choice,
  /** Takes (Lag, Market), so one result a bar serves every node with those arguments. */
  Indicator,
  /** The same, with the arguments in the order (Market, Lag). */
  ReversedIndicator,
  Greater,
  And,
  Or,
  Not,
  Change,
  ScaledChange,
  Product,
  LagSum,
  LeverageSum,
  Limit,
  /** Pairs a position with a limit. */
  Advice,
  /** A number drawn at creation and kept in the node. */
  Literal,
  AgentPosition,
  AgentReturn,
}

/** A node of the genome graph is 1 << NODE_SHIFT integers: its gene's number, then its arguments, then the rest. */
export const NODE_SHIFT = 4;
export const FIRST_ARGUMENT = 1;

/** An instruction of the schedule is its node and then four arguments; with fewer, the last word is the gene's number. */
export const INSTRUCTION_WORDS = 5;
/** A batch of instructions is where they start, where they end, and where their room ends. */
export const BATCH_WORDS = 3;
export const BATCH_START = 0;
export const BATCH_END = 1;
export const BATCH_LIMIT = 2;
/** A batch's number is height << FORM_BITS | form. */
export const FORM_BITS = 4;

/** An Advice's value is 2⁵² + (position node << ADVICE_BITS) + limit node, so that a choice treats it as any number. */
export const ADVICE_BITS = 26;

/** The indicator table has, for each (gene, lag, market), a value and then the pass in which that was worked out. */
export const WINDOWS_PER_GENE = 2 * (MAX_LAG + 1);
