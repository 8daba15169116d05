export { barFromObject, barFromOhlcv, type DatedQuote } from './adapters.js';
export { type QuoteInput, type QuoteSource, quoteSource } from './quote-source.js';
