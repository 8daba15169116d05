import { parse } from 'node:path';
import type { Quotes } from '../../../quotes/quotes.js';
import { joinParts } from '../../../quotes/securities/join-parts.js';
import { type Part, partsOf } from '../../../quotes/securities/parts.js';
import type { ReadQuotesOptions } from '../../../quotes/settings.js';
import type { QuoteText } from './quote-text.js';
import { type Excerpt, parseTables } from './read-quotes.js';

/** What a security is called after its file. */
export const titleOf = (path: string) => parse(path.replace(/\.(gz|zip)$/i, '')).name;

/** What each table of a file has of each security. `title` and `home` are what the file and its folder would call one. */
export async function readParts(
  data: QuoteText,
  options: ReadQuotesOptions,
  {
    title = '',
    home = '',
    passedOver = [],
    ...excerpt
  }: Excerpt & { title?: string; home?: string; passedOver?: string[] },
): Promise<Part[]> {
  const tables = await parseTables(data, options, { ...excerpt, passedOver });
  return tables.flatMap(({ parser, table }) => {
    if (table === undefined) return partsOf(parser, title, home);
    return partsOf(parser, table.kind === 'sheet' ? table.name.trim() : titleOf(table.name), title);
  });
}

/**
 * The quotes of each security in one file, in the order of the file. A file that names none gives one, under the empty
 * name. Each has the warnings about its table and its own, and one whose columns are empty has no bars.
 */
export async function readQuotesBySymbol(
  data: QuoteText,
  options: ReadQuotesOptions = {},
  excerpt: Excerpt = {},
): Promise<Map<string, Quotes>> {
  const all = joinParts(await readParts(data, options, excerpt));
  return new Map([...all].map(([symbol, { table, source, ...quotes }]) => [symbol, quotes]));
}
