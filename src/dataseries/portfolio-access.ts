import type { BuiltInSeries } from './built-in-series.generated.js';
import type {
  BarRange,
  SecuritySeriesName,
  SeriesAccess,
  SeriesParameters,
  SeriesPastValue,
  SeriesPoint,
  SeriesReference,
  SeriesValue,
  UserSeries,
} from './series-access.js';
import type { SeriesTransforms } from './transforms.js';

type AccountSeriesName = Extract<keyof BuiltInSeries, `simulator.${string}`>;
type ClockSeriesName = 'security.utcOffset' | 'security.barsPerYear';

/** The name of one of a portfolio's numeric series. Those of a security need its `symbol`. */
export type PortfolioSeriesName =
  Exclude<AccountSeriesName, 'simulator.returnDistribution'> | SecuritySeriesName | ClockSeriesName | `user.${string}`;

type Reference = PortfolioSeriesName | AccountSeriesName | UserSeries;
type Shared<Series> = Exclude<Extract<Series, SeriesReference>, SecuritySeriesName>;
type Params<Series> = { symbol?: string } & (Series extends SecuritySeriesName
  ? SeriesTransforms
  : SeriesParameters<Shared<Series>>);
type Value<Series> = Series extends SecuritySeriesName ? number : SeriesValue<Shared<Series>>;
type PastValue<Series> = Series extends SecuritySeriesName ? number : SeriesPastValue<Shared<Series>>;

/** The data series of a portfolio. They work as a model's do. */
export interface PortfolioAccess extends Pick<SeriesAccess, 'series'> {
  value<Series extends Reference>(series: Series, params?: Params<Series>): Value<Series> | undefined;
  history<Series extends Reference>(
    series: Series,
    params?: Params<Series>,
    range?: BarRange,
  ): SeriesPoint<PastValue<Series>>[];
  subscribe<Series extends Reference>(
    series: Series,
    listener: (point: SeriesPoint<Value<Series>>) => void,
  ): () => void;
  subscribe<Series extends Reference>(
    series: Series,
    params: Params<Series> | undefined,
    listener: (point: SeriesPoint<Value<Series>>) => void,
  ): () => void;
  table(
    columns?: readonly (Reference | { name: Reference; params?: Record<string, unknown>; label?: string })[],
    range?: BarRange & { dates?: boolean },
  ): { bar: number; time: number; symbol?: string; date?: string; [label: string]: number | string | undefined }[];
}
