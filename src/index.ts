export type { Bar } from './core/bar.js';
export { AdaptiveMarketError, type ErrorCode } from './core/errors.js';
