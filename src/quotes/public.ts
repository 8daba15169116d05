export { type QuoteInput, type QuoteSource, quoteSource } from './quote-source.js';
