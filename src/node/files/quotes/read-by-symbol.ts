import { buffer } from 'node:stream/consumers';
import { type Quotes, quotesOf } from '../../../quotes/quotes.js';
import { Reading } from '../../../quotes/reading.js';
import type { ReadQuotesOptions } from '../../../quotes/settings.js';
import type { Entry } from '../../../quotes/table/row-reader.js';
import type { QuoteText } from './quote-text.js';
import { type ParseContext, parseAll } from './read-quotes.js';

/**
 * The quotes of each security in a file that holds several, in rows or side by side, in the order of the file. A file
 * that names none gives one, under the empty name. Each has the warnings about the rows as a whole, and its own.
 */
export async function readQuotesBySymbol(
  given: QuoteText,
  options: ReadQuotesOptions = {},
  { inputs = [], ...context }: Pick<ParseContext, 'name' | 'head' | 'firstLine'> & { inputs?: readonly string[] } = {},
): Promise<Map<string, Quotes>> {
  const stream = given === '-' ? process.stdin : given;
  const data = typeof stream === 'object' && Symbol.asyncIterator in stream ? await buffer(stream) : stream;
  const allSymbols = { sideBySide: [] as string[], inputs };
  const parser = await parseAll(data, options, { ...context, allSymbols }).catch((error) => {
    if (allSymbols.sideBySide.length === 0) throw error;
  });
  const all = new Map<string, Quotes>();
  if (!parser || (allSymbols.sideBySide.length > 0 && options.symbol === undefined)) {
    for (const symbol of allSymbols.sideBySide)
      all.set(symbol, quotesOf(await parseAll(data, { ...options, symbol }, context)));
    return all;
  }
  const groups = new Map<string, Entry[]>();
  for (const entry of parser.take()) {
    const symbol = entry.symbol ?? options.symbol ?? '';
    if (!groups.get(symbol)?.push(entry)) groups.set(symbol, [entry]);
  }
  if (groups.size === 0) groups.set('', []);
  const { name, settings, warnings } = parser.reading;
  for (const [symbol, entries] of groups) {
    const reading = new Reading(name, settings);
    reading.warnings.unit = warnings.unit;
    const quotes = quotesOf(parser, entries, reading);
    all.set(symbol, { ...quotes, warnings: [...warnings.list(), ...quotes.warnings] });
  }
  return all;
}
