/**
 * Reading, resampling and joining quotes. It needs nothing from Node, so it also runs in a browser.
 * @module adaptive-market/quotes
 */

export type { QuoteLayout } from './layout.js';
export type { ReadQuotesOptions } from './options.generated.js';
export type { QuoteWarning } from './warnings.js';
