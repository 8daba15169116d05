/**
 * Reading, resampling and joining quotes. It needs nothing from Node, so it also runs in a browser.
 * @module adaptive-market/quotes
 */

export type { BarInterval } from '../core/bar-interval.js';
export { joinInputs } from './inputs/join-inputs.js';
export type { QuoteLayout } from './layout.js';
export type { ReadQuotesOptions } from './options.generated.js';
export { parseQuotes } from './parse-quotes.js';
export type { Quotes } from './quotes.js';
export { type ResampleOptions, resampleBars } from './resample/resample-bars.js';
export type { StampOptions } from './stamp-options.js';
export type { QuoteWarning } from './warnings.js';
