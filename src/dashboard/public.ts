export { type ChartOptions, renderChart } from './report/render-chart.js';
export { type ReportOptions, renderReport } from './report/render-report.js';
export type { DashboardOptions } from './server/options.js';
export { type Dashboard, serveDashboard } from './server/serve-dashboard.js';
