import { validate } from '../../../core/validate.js';
import { MAX_FILE_BYTES } from '../../../quotes/limits.js';
import { QuoteParser } from '../../../quotes/quote-parser.js';
import { type Quotes, quotesOf } from '../../../quotes/quotes.js';
import { type Precedent, quoted, Reading, type TableName } from '../../../quotes/reading.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../../quotes/settings.js';
import { READ_OPTIONS } from '../../../quotes/stamp-options.js';
import { checkHeap } from './check-heap.js';
import { unpack } from './formats/unpack.js';
import { openQuoteData, piecesOf, type QuoteText } from './quote-text.js';

export type { Quotes };

const HOLDS_NO_QUOTES = /^QUOTE_(?:NO_BARS|NOT_A_TABLE)$/;
const BYTES_BETWEEN_HEAP_CHECKS = 256 * 1024;

/** For the last rows of a file, which are read with its header before them. */
export interface Excerpt {
  /** What messages call the file. */
  name?: string;
  head?: Uint8Array;
  /** The number that the first line after `head` has in the file. */
  firstLine?: number;
  /** Reads several securities as a portfolio of format 2 did. */
  asFormat2?: boolean | undefined;
}

/**
 * For each table, a parser that has had all of it. With `passedOver`, which gets the names of the
 * tables that are not read, every security is wanted. Without it there is one table, of one security.
 */
export async function parseTables(
  data: QuoteText,
  options: ReadQuotesOptions,
  {
    name,
    head,
    firstLine,
    precedent,
    passedOver,
    asFormat2,
  }: Excerpt & { precedent?: Precedent; passedOver?: string[] },
): Promise<{ parser: QuoteParser; table?: TableName }[]> {
  const settings = validate(readOptionsSchema, options, READ_OPTIONS);
  const checkSize = (bytes: number) => {
    if (bytes > MAX_FILE_BYTES) throw reading.tooLarge();
  };
  const input = openQuoteData(data, checkSize);
  const reading: Reading = new Reading(name ?? input.name, settings, precedent);
  const tables: { parser: QuoteParser; table?: TableName }[] = [{ parser: new QuoteParser(reading, Infinity) }];
  const open = (table: TableName) => {
    const own = new Reading(`${reading.name}, ${table.kind} ${quoted(table.name)}`, settings, precedent);
    own.allSymbols = reading.allSymbols;
    tables.push({ parser: new QuoteParser(own, Infinity), table });
    return own;
  };
  if (passedOver) reading.allSymbols = { open, passedOver, asFormat2 };

  const fed: typeof tables = [];
  // Among the files of a zip may be a list of symbols, or the bare header of a download that failed.
  const refusals = new Map<object, Error>();
  const finish = (one: (typeof tables)[number] | undefined) =>
    one?.parser.settle('end').catch((error) => {
      if (!one.table || !HOLDS_NO_QUOTES.test(error?.code)) throw error;
      refusals.set(one, error);
      passedOver?.push(one.table.name);
    });
  try {
    if (head) await tables[0].parser.push(head);
    if (firstLine) tables[0].parser.skipToLine(firstLine);
    let size = 0;
    let nextHeapCheck = BYTES_BETWEEN_HEAP_CHECKS;
    for await (const chunk of unpack(piecesOf(input), reading)) {
      const current = tables[tables.length - 1];
      if (current !== fed.at(-1)) {
        await finish(fed.at(-1));
        fed.push(current);
        if (passedOver) checkHeap(reading);
      }
      size += typeof chunk === 'string' || !('rows' in chunk) ? chunk.length : 0;
      checkSize(size);
      if (size >= nextHeapCheck || size === 0) {
        // JSON is held as text until it ends, and then takes several times the room.
        checkHeap(reading, 6 * current.parser.heldText);
        nextHeapCheck = size + BYTES_BETWEEN_HEAP_CHECKS;
      }
      await current.parser.push(chunk);
    }
  } finally {
    input.release();
  }
  if (fed.length === 0) fed.push(tables[tables.length - 1]);
  await finish(fed.at(-1));
  if (refusals.size === fed.length) throw refusals.get(fed[0]);
  // An empty file gives no chunk, and nor does one that only holds others.
  for (const one of tables)
    if (one.table && !fed.includes(one) && !/\.(?:xlsx|zip)$/i.test(one.table.name)) passedOver?.push(one.table.name);
  return fed.filter((one) => !refusals.has(one));
}

/** A parser that has had all of an input with one security. */
export async function parseAll(
  data: QuoteText,
  options: ReadQuotesOptions,
  how: Excerpt & { precedent?: Precedent } = {},
): Promise<QuoteParser> {
  return (await parseTables(data, options, how))[0].parser;
}

/**
 * Reads a quote file from any common vendor: CSV, JSON, xlsx or Parquet, plain or in gzip or zip. It detects the encoding,
 * delimiter, columns and the notation of dates and numbers. Where the file leaves one of them open, it throws an error
 * that names the option to set.
 */
export async function readQuotes(data: QuoteText, options: ReadQuotesOptions = {}): Promise<Quotes> {
  return quotesOf(await parseAll(data, options));
}
