/** The numbers that the genome's code and the kernel in assembly/ must agree on. Both compile this file, so it imports nothing. */

export const MAX_LAG = 250;
/** A node counts its descendants of each type in 16 bits. */
export const LARGEST_GENOME = 65_535;
export const DEEPEST_GENOME = 64;
/** The Limit value that asks for a market order: the lowest double. */
export const MARKET_ORDER = -1.7976931348623157e308;

/** Their number, and that of an Advice, in `GENE_TYPES`. */
export const TYPE_COUNT = 13;
export const ADVICE_TYPE = 0;

/**
 * What the kernel does for a gene. The formulas are in genes/formulas.ts and genes/readings.ts. A gene is always right as
 * `Call`, which goes back to its definition; the other forms only make it quicker.
 */
export enum Form {
  // Indicators: these take a Lag and a Market, so one result a bar serves every node with those arguments.
  Open,
  High,
  Low,
  Close,
  Bid,
  Ask,
  MeanClose,
  LowestClose,
  HighestClose,
  Volume,
  MeanVolume,
  LowestVolume,
  HighestVolume,
  HasRisen,
  IsUpBar,
  BarsSinceLowest,
  BarsSinceHighest,
  Volatility,
  ExponentialAverage,
  IsStrong,
  IsWeak,
  IsFlowingIn,
  IsFlowingOut,
  IsStochasticAbove,
  IsStochasticBelow,
  /** These two have the Market first. */
  RevertingLimit,
  FollowingLimit,

  // At most two arguments.
  Greater,
  And,
  Or,
  Not,
  Change,
  Product,
  LagSum,
  LeverageSum,
  Size,
  Side,
  Sharpened,
  RateOfChange,
  Scale,
  Spread,
  BarRange,
  IsMonday,
  IsTuesday,
  IsWednesday,
  IsThursday,
  IsFriday,
  LongAverage10,
  LongAverage20,
  LongAverage50,
  LongAverage100,
  LongAverage200,
  Move,
  Trend,
  Place,
  OpenGap,
  Unrest,
  Width,
  Activity,
  IsInHours,
  IsAtTurnOfMonth,
  InputLevel,
  InputShift,
  Lead,
  GroupMove,
  ReturnRank,
  RiskRank,
  // The slow ones, whose formulas are in genes/slow-readings.ts.
  SlowTrend,
  SlowLead,
  LongTrend,
  SlowUnrest,
  InputYield,
  InputSize,
  InputExcess,
  InputTrend,
  InputRank,

  // Up to four arguments.
  /** if (a) b else c */
  Choice,
  ScaledChange,
  Limit,
  HasUpBars,
  Custom,
  MeanCustom,
  LowestCustom,
  HighestCustom,
  Call,

  // Never worked out once a bar.
  AgentPosition,
  OppositePosition,
  AddedPosition,
  AgentReturn,
  RandomPosition,
  RandomLimit,
  /** Pairs a position with a limit. */
  Advice,
  /** A number drawn at creation and kept in the node. */
  Literal,
  /** A number that follows from the settings. */
  Constant,
}

/** What a gene's result depends on besides its arguments. */
export enum Scope {
  Settings,
  Bar,
  Agent,
}

/** Which genomes a new one must differ from. */
export enum Taken {
  None,
  /** Those that `takeGenome` was given. */
  Marked,
  /** Those for which the host's `isTaken` says so. */
  Asked,
}

/** The integers of a node that TypeScript reads; assembly/genome/graph.ts has them all. */
export const NODE_WORDS = 16;
/** The gene is its low half, and the depth the byte above. */
export const NODE_GENE = 4;
/** The size is its high half. */
export const NODE_SIZE = 14;

/** The integers at the start of a table of nodes: see assembly/table.ts. */
export enum TableWord {
  Entries,
  Capacity,
  Count,
}

/** A lottery's guide has an entry for each value of so many top bits: see operators/selection-table.ts. */
export const GUIDE_BITS = 5;

/** Mondays to Fridays. */
export const DAYS_PER_MONTH = 21;
export const DAYS_PER_YEAR = 261;

/** The measures that slow genes read: see inputs/slow-tapes.ts. */
export enum Slow {
  /** The standard deviation of a day's return, now and over years. */
  Risk,
  UsualRisk,
  /** For each custom input, its long-run mean and standard deviation. */
  Inputs,
}
/** With `MAX_CUSTOM_INPUTS`. */
export const SLOW_LENGTH = Slow.Inputs + 2 * 100;

/** The doubles through which the kernel learns of a bar's `GeneInputs`. */
export enum Sheet {
  Bar,
  WallTime,
  Weekday,
  DayOfMonth,
  DaysInMonth,
  ChanceKey,
  RealVolatility,
  VirtualVolatility,
  TapeCount,
  LongAverages,
  /** For each of `GeneInputs.tapes`, the address of its lag 0. */
  Tapes = LongAverages + 5,
}
export const TAPES_PER_MARKET = 14;
/** After those of the two markets come the leads, the path by day and by month, and the custom inputs. */
export const LEADS_TAPE = 2 * TAPES_PER_MARKET;
export const DAYS_TAPE = LEADS_TAPE + 1;
export const MONTHS_TAPE = LEADS_TAPE + 2;
export const FIRST_CUSTOM_TAPE = LEADS_TAPE + 3;
/** With `MAX_CUSTOM_INPUTS`. */
export const MOST_TAPES = FIRST_CUSTOM_TAPE + 100;
/** Where the slow measures start. */
export const SHEET_SLOW = Sheet.Tapes + MOST_TAPES;
export const SHEET_LENGTH = SHEET_SLOW + SLOW_LENGTH;

/** A portfolio's securities are evaluated so many at a time, on at most so many threads. */
export const GROUP_LANES = 4;
export const MOST_GROUP_THREADS = 16;
