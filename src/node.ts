/**
 * Quote files, saved models, CSV export, threads, batches, reports and the dashboard.
 * @module adaptive-market/node
 */

export type { BarInterval } from './core/bar-interval.js';
export type { DashboardOptions } from './dashboard/server/dashboard-options.js';
export { type Dashboard, serveDashboard } from './dashboard/server/serve-dashboard.js';
export type { Batch } from './node/batches/batch.js';
export { loadBatch, saveBatch } from './node/batches/batch-file.js';
export { type BatchOptions, runBatch } from './node/batches/run-batch.js';
export type { ExportDateFormat } from './node/files/export/csv-text.js';
export type { ExportOptions, LiveExportOptions } from './node/files/export/export-series.js';
export { exportSeries } from './node/files/export/export-series.js';
export { type LiveExport, startExport } from './node/files/export/start-export.js';
export { type FollowQuotesOptions, followQuotes } from './node/files/quotes/follow-quotes.js';
export type { QuoteText } from './node/files/quotes/quote-text.js';
export { type Quotes, readQuotes } from './node/files/quotes/read-quotes.js';
export { readSecurities, type Securities } from './node/files/quotes/read-securities.js';
export { streamQuotes } from './node/files/quotes/stream-quotes.js';
export type { StreamQuotesOptions, TextQuoteSource } from './node/files/quotes/text-source.js';
export { loadModel, saveModel } from './node/files/save-model.js';
export { readSettings } from './node/files/settings-file.js';
export { useThreads } from './node/threads/use-threads.js';
export type { QuoteLayout } from './quotes/layout.js';
export type { ReadQuotesOptions } from './quotes/options.generated.js';
export type { QuoteWarning } from './quotes/warnings.js';
export type {
  BatchFailure,
  BatchModel,
  BatchProgress,
  BatchResult,
  BatchRow,
  BatchSummary,
} from './report/batch-result.js';
export { type ChartOptions, chart, renderChart } from './report/html/render-chart.js';
export { type ReportOptions, renderReport } from './report/html/render-report.js';
