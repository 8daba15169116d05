import type * as z from 'zod';
import type { Signal } from '../signals/signal.js';
import type { CATALOGUE } from './catalogue/index.js';
import type { UserSeries } from './define-series.js';
import type { SeriesKind, SeriesUnit } from './definition.js';
import type { Distribution, DistributionSummary } from './distribution.js';
import type { SeriesTransforms } from './transforms.js';

type Catalogue = typeof CATALOGUE;

/** The name of a built-in series, or of your own if it starts with `user.`. */
export type SeriesName = keyof Catalogue | `user.${string}`;

/** A series' name, or what `defineSeries` returned. */
export type SeriesReference = SeriesName | UserSeries;

type KindOf<Series> = Series extends keyof Catalogue ? Catalogue[Series]['kind'] : 'number';

/** An empty object type would accept anything. Numbers always have parameters: the transforms. */
type InputOf<Shape, Kind> = [keyof Shape, Kind] extends [never, 'signal' | 'distribution']
  ? Record<string, never>
  : { [Key in keyof Shape]?: z.input<Shape[Key]> };

type OwnParameters<Series> = Series extends keyof Catalogue
  ? InputOf<Catalogue[Series]['parameters'], Catalogue[Series]['kind']>
  : Series extends UserSeries<infer Defaults>
    ? Partial<Defaults>
    : Record<string, unknown>;

/** The parameters of a series. Each may be left out. */
export type SeriesParameters<Series extends SeriesReference> = OwnParameters<Series> &
  (KindOf<Series> extends 'number' ? SeriesTransforms : unknown);

/** What a series gives for a bar. */
export type SeriesValue<Series extends SeriesReference> = {
  number: number;
  signal: Signal;
  distribution: Distribution;
}[KindOf<Series>];

/** History keeps a distribution's summary statistics, not its histogram. */
export type PastValue<Series extends SeriesReference> = {
  number: number;
  signal: Signal;
  distribution: DistributionSummary;
}[KindOf<Series>];

/** A series' value at one bar. */
export interface SeriesPoint<Value = number> {
  /** Bars count from 1, warm-up included. */
  bar: number;
  /** The bar's time, in epoch milliseconds. */
  time: number;
  value: Value;
}

/** The bars `fromBar` to `toBar`, both included. Left out, they are the oldest bar kept and the newest. */
export interface BarRange {
  fromBar?: number;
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
  bar: number;
  time: number;
  [label: string]: number | Signal | undefined;
}

/** What there is to know about a series. */
export interface SeriesInfo {
  name: SeriesName;
  kind: SeriesKind;
  /** With default parameters. */
  unit: SeriesUnit;
  description: string;
  /** With default parameters, whether `history` can work out past values. If not, it has those since a subscription. */
  recomputable: boolean;
  /** A JSON Schema of the parameters. */
  parameters: Record<string, unknown>;
  /** For a distribution, the summary statistics that it has. */
  statistics?: (keyof DistributionSummary)[];
}

/** The data series of a model. */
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
  ): SeriesPoint<PastValue<Series>>[];
  /**
   * Calls the listener after each bar at which the series has a value, until the returned function is called. A
   * series that cannot be recomputed is recorded meanwhile.
   */
  subscribe<Series extends SeriesReference>(
    series: Series,
    listener: (point: SeriesPoint<SeriesValue<Series>>) => void,
  ): () => void;
  subscribe<Series extends SeriesReference>(
    series: Series,
    params: SeriesParameters<Series> | undefined,
    listener: (point: SeriesPoint<SeriesValue<Series>>) => void,
  ): () => void;
  /** Several series side by side, as one plain record for each bar in history. */
  table(columns: readonly SeriesColumn[], range?: BarRange): SeriesRow[];
  readonly series: {
    /** Every series, built-in and your own. */
    list(): SeriesInfo[];
  };
}
