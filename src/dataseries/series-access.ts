import type { Signal } from '../signals/signal.js';
import type { BuiltInSeries } from './built-in-series.generated.js';
import type { Distribution, DistributionSummary } from './distribution.js';
import type { SeriesUnit } from './series-definition.js';
import type { SeriesTransforms } from './transforms.js';

/** The name of a built-in series, or of your own if it starts with `user.`. */
export type SeriesName = keyof BuiltInSeries | `user.${string}`;

/** The name of one of a portfolio's numeric series. Those of a security need its `symbol`. */
export type PortfolioSeriesName =
  | Exclude<Extract<SeriesName, `${'simulator' | 'user'}.${string}`>, 'simulator.returnDistribution'>
  | `security.${'price' | 'score' | 'weight' | 'expectedReturn' | 'volatility' | 'intervalLow' | 'intervalHigh' | 'profit'}`
  | 'security.utcOffset'
  | 'security.barsPerYear';

/** A series' name, or what `defineSeries` returned. */
export type SeriesReference = SeriesName | UserSeries;

/** What a series gives for a bar: a number, a signal or a distribution. */
export type SeriesValue<Series extends SeriesReference> = Series extends keyof BuiltInSeries
  ? BuiltInSeries[Series] extends { value: infer Value }
    ? Value
    : never
  : number;

/** What history keeps of a series: its value, but of a distribution only the summary statistics. */
export type SeriesPastValue<Series extends SeriesReference> = Series extends keyof BuiltInSeries
  ? SeriesValue<Series> extends Distribution
    ? DistributionSummary
    : SeriesValue<Series>
  : number;

/** The parameters of a series. Each may be left out. */
export type SeriesParameters<Series extends SeriesReference> = (Series extends keyof BuiltInSeries
  ? BuiltInSeries[Series] extends { params: infer Params }
    ? Params
    : never
  : Series extends UserSeries<infer Defaults>
    ? Partial<Defaults>
    : Record<string, unknown>) &
  (SeriesValue<Series> extends number ? SeriesTransforms : unknown);

/** What a series of your own is given to work out one bar's value. */
export interface SeriesInput<Params = Record<string, number | string | boolean>> {
  /** The bar to work out, counting from 1 with the warm-up included. */
  readonly bar: number;
  /** The bar's time, in epoch milliseconds. */
  readonly time: number;
  /** The parameters that were asked for, with the defaults filled in. */
  readonly params: Params;
  /** Another series' value at this bar, or `barsAgo` bars before it. Later bars cannot be read. */
  value<Series extends SeriesReference>(
    series: Series,
    params?: SeriesParameters<Series>,
    barsAgo?: number,
  ): SeriesValue<Series> | undefined;
  /** The same in a portfolio, for a series of one of its securities. */
  value(
    series: PortfolioSeriesName,
    params: { symbol: string } & SeriesTransforms,
    barsAgo?: number,
  ): number | undefined;
}

/** A numeric series of your own. */
export interface UserSeries<Params = unknown> {
  /** Any name that is not taken. One that starts with `user.` is accepted by the types wherever a name is. */
  readonly name: string;
  /** One sentence for lists of series. */
  readonly description?: string;
  /** What its numbers measure, which decides how charts show them. Default: `none`. */
  readonly unit?: SeriesUnit;
  /** Its parameters, each with its default value. Default: none. */
  readonly params?: Params;
  /** Set it to false if `compute` reads a series that is not recomputable, or anything outside the model. Default: true. */
  readonly recomputable?: boolean;
  /** Gives the value at one bar. Undefined, NaN and the infinities all mean "no value". */
  compute(input: SeriesInput<Params>): number | undefined;
}

/** A series' value at one bar. */
export interface SeriesPoint<Value = number> {
  /** Bars count from 1, warm-up included. */
  bar: number;
  /** The bar's time, in epoch milliseconds. */
  time: number;
  /** The series' value at that bar. */
  value: Value;
}

/** A stretch of bars, both ends included. Bars count from 1, warm-up included. */
export interface BarRange {
  /** The first bar. Default: the oldest that is kept. */
  fromBar?: number;
  /** The last bar. Default: the newest. */
  toBar?: number;
}

/** A column of a table or an export: a series, perhaps with parameters and a heading of your own. */
export type SeriesColumn =
  | SeriesName
  // A whole `UserSeries` has a name and params too, which would keep an editor from completing those below.
  | Pick<UserSeries, 'compute'>
  | { [Name in SeriesName]: { name: Name; params?: SeriesParameters<Name>; label?: string } }[SeriesName]
  | { name: UserSeries; params?: Record<string, unknown>; label?: string };

/** One bar of a table. A column with no value at that bar is undefined. */
export interface SeriesRow {
  /** Bars count from 1, warm-up included. */
  bar: number;
  /** The bar's time, in epoch milliseconds. */
  time: number;
  /** Each column's value, under its heading. */
  [label: string]: number | Signal | undefined;
}

/** What there is to know about a series. */
export interface SeriesInfo {
  /** What `value`, `history` and `subscribe` take. */
  name: SeriesName;
  /** What it gives for a bar. */
  kind: 'number' | 'signal' | 'distribution';
  /** What its numbers measure, with default parameters. */
  unit: SeriesUnit;
  /** What it means. */
  description: string;
  /** With default parameters, whether `history` can work out past values. If not, it has those since a subscription. */
  recomputable: boolean;
  /** A JSON Schema of the parameters. */
  parameters: Record<string, unknown>;
  /** For a distribution, the summary statistics that it has. */
  statistics?: (keyof DistributionSummary)[];
}

/** The data series of a model, an ensemble or one of its members. */
export interface SeriesAccess {
  /** The value at the newest bar; undefined where the series has none. */
  value<Series extends SeriesReference>(
    series: Series,
    params?: SeriesParameters<Series>,
  ): SeriesValue<Series> | undefined;
  /** The bars in history at which the series has a value, oldest first. */
  history<Series extends SeriesReference>(
    series: Series,
    params?: SeriesParameters<Series>,
    range?: BarRange,
  ): SeriesPoint<SeriesPastValue<Series>>[];
  /**
   * Calls the listener after each bar at which the series has a value, until the returned function is called. A
   * series that cannot be recomputed is recorded meanwhile.
   */
  subscribe<Series extends SeriesReference>(
    series: Series,
    listener: (point: SeriesPoint<SeriesValue<Series>>) => void,
  ): () => void;
  /** Calls the listener after each bar at which the series, with these parameters, has a value. */
  subscribe<Series extends SeriesReference>(
    series: Series,
    params: SeriesParameters<Series> | undefined,
    listener: (point: SeriesPoint<SeriesValue<Series>>) => void,
  ): () => void;
  /** With `dates`, a record also has its bar's ISO date on the market's wall clock, and the time unless it is midnight. */
  table(columns: readonly SeriesColumn[], range: BarRange & { dates: true }): (SeriesRow & { date: string })[];
  /** Several series side by side, as one plain record for each bar in history. */
  table(columns: readonly SeriesColumn[], range?: BarRange & { dates?: boolean }): SeriesRow[];
  /** The catalogue of series. */
  readonly series: {
    /** Every series, built-in and your own. */
    list(): SeriesInfo[];
  };
}
