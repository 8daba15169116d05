export { AdaptiveMarketError } from '../core/errors.js';
