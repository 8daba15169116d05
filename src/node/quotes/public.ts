export { type Quotes, type ReadQuotesOptions, readQuotes } from './read-quotes.js';
