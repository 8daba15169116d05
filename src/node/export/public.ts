export { exportSeries } from './export-series.js';
export type { ExportOptions, LiveExportOptions } from './options.js';
export { type LiveExport, startExport } from './start-export.js';
