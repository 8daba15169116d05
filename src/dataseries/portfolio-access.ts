import type {
  BarRange,
  PortfolioSeriesName,
  SeriesAccess,
  SeriesName,
  SeriesParameters,
  SeriesPastValue,
  SeriesPoint,
  SeriesValue,
  UserSeries,
} from './series-access.js';
import type { SeriesTransforms } from './transforms.js';

/** The data series of a portfolio. They work as a model's do, and those of a security take its `symbol`. */
export interface PortfolioAccess extends Pick<SeriesAccess, 'series'> {
  /** The value at the newest bar; undefined where the series has none. */
  value<Series extends Extract<SeriesName, `${'simulator' | 'user'}.${string}`> | UserSeries>(
    series: Series,
    params?: SeriesParameters<Series>,
  ): SeriesValue<Series> | undefined;
  /** The same, for a series of one security. */
  value(series: PortfolioSeriesName, params?: { symbol?: string } & SeriesTransforms): number | undefined;
  /** The bars in history at which the series has a value, oldest first. */
  history<Series extends Extract<SeriesName, `${'simulator' | 'user'}.${string}`> | UserSeries>(
    series: Series,
    params?: SeriesParameters<Series>,
    range?: BarRange,
  ): SeriesPoint<SeriesPastValue<Series>>[];
  /** The same, for a series of one security. */
  history(
    series: PortfolioSeriesName,
    params?: { symbol?: string } & SeriesTransforms,
    range?: BarRange,
  ): SeriesPoint[];
  /** Calls the listener after each bar at which the series has a value, until the returned function is called. */
  subscribe(series: PortfolioSeriesName | UserSeries, listener: (point: SeriesPoint) => void): () => void;
  /** The same, with parameters. */
  subscribe<Series extends Extract<SeriesName, `${'simulator' | 'user'}.${string}`> | UserSeries>(
    series: Series,
    params: SeriesParameters<Series> | undefined,
    listener: (point: SeriesPoint<SeriesValue<Series>>) => void,
  ): () => void;
  /** The same, for a series of one security. */
  subscribe(
    series: PortfolioSeriesName,
    params: ({ symbol?: string } & SeriesTransforms) | undefined,
    listener: (point: SeriesPoint) => void,
  ): () => void;
  /** A plain record for each bar, or for each bar and security if a column that takes a `symbol` is given none. */
  table(
    columns?: readonly (
      | PortfolioSeriesName
      | UserSeries
      | { name: PortfolioSeriesName | UserSeries; params?: Record<string, unknown>; label?: string }
    )[],
    range?: BarRange & { dates?: boolean },
  ): { bar: number; time: number; symbol?: string; date?: string; [label: string]: number | string | undefined }[];
}
