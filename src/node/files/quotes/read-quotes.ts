import { validate } from '../../../core/validate.js';
import { MAX_FILE_BYTES } from '../../../quotes/limits.js';
import { QuoteParser } from '../../../quotes/quote-parser.js';
import { type Quotes, quotesOf } from '../../../quotes/quotes.js';
import { type Precedent, Reading } from '../../../quotes/reading.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../../quotes/settings.js';
import { READ_OPTIONS } from '../../../quotes/stamp-options.js';
import { checkHeap } from './check-heap.js';
import { unpack } from './formats/unpack.js';
import { openQuoteData, piecesOf, type QuoteText } from './quote-text.js';

export type { Quotes };

const BYTES_BETWEEN_HEAP_CHECKS = 4 * 1024 * 1024;

export interface ParseContext {
  name?: string;
  precedent?: Precedent;
  allSymbols?: Reading['allSymbols'];
  /** For data that is the end of a delimited file: the lines above the file's first row, and where the data starts. */
  head?: Uint8Array;
  firstLine?: number;
}

/** A parser that has had all of the input. */
export async function parseAll(
  data: QuoteText,
  options: ReadQuotesOptions,
  { name, precedent, allSymbols, head, firstLine = 1 }: ParseContext = {},
): Promise<QuoteParser> {
  const settings = validate(readOptionsSchema, options, READ_OPTIONS);
  const checkSize = (bytes: number) => {
    if (bytes > MAX_FILE_BYTES) throw reading.tooLarge();
  };
  const input = openQuoteData(data, checkSize);
  const reading: Reading = Object.assign(new Reading(name ?? input.name, settings, precedent), { allSymbols });
  const parser = new QuoteParser(reading, Infinity);
  try {
    if (head) {
      await parser.push(head);
      parser.skipToLine(firstLine);
    }
    let size = 0;
    let nextHeapCheck = BYTES_BETWEEN_HEAP_CHECKS;
    for await (const chunk of unpack(piecesOf(input), reading)) {
      size += typeof chunk === 'string' || !('rows' in chunk) ? chunk.length : 0;
      checkSize(size);
      if (size >= nextHeapCheck || size === 0) {
        // JSON is held as text until it ends, and then takes several times the room.
        checkHeap(reading, 6 * parser.heldText);
        nextHeapCheck = size + BYTES_BETWEEN_HEAP_CHECKS;
      }
      await parser.push(chunk);
    }
  } finally {
    input.release();
  }
  await parser.settle('end');
  return parser;
}

/**
 * Reads a quote file from any common vendor: CSV, JSON, xlsx or Parquet, plain or in gzip or zip. It detects the encoding,
 * delimiter, columns and the notation of dates and numbers. Where the file leaves one of them open, it throws an error
 * that names the option to set.
 */
export async function readQuotes(data: QuoteText, options: ReadQuotesOptions = {}): Promise<Quotes> {
  return quotesOf(await parseAll(data, options));
}
