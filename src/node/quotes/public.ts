export type { BarInterval } from '../../core/bar-interval.js';
export type { QuoteColumn, QuoteLayout } from '../../quotes/layout.js';
export type { ReadQuotesOptions } from '../../quotes/settings.js';
export type { QuoteWarning } from '../../quotes/warnings.js';
export { type FollowQuotesOptions, followQuotes } from './follow-quotes.js';
export type { QuoteData } from './quote-data.js';
export { type Quotes, readQuotes } from './read-quotes.js';
export { streamQuotes } from './stream-quotes.js';
export type { StreamQuotesOptions, TextQuoteSource } from './text-source.js';
