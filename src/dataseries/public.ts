export type {
  BarRange,
  SeriesAccess,
  SeriesColumn,
  SeriesInfo,
  SeriesName,
  SeriesParameters,
  SeriesPoint,
  SeriesRow,
  SeriesValue,
} from './access.js';
export { defineSeries, type UserSeries } from './define-series.js';
export type { Distribution, DistributionSummary } from './distribution.js';
export type { PerformanceOptions, PerformanceOverview } from './overview/types.js';
export type { Period } from './period.js';
