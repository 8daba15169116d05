import { AdaptiveMarketError } from '../core/errors.js';
import { showValue, validate } from '../core/validate.js';
import { CHUNK_BYTES, MAX_FILE_BYTES } from './limits.js';
import { QuoteParser } from './quote-parser.js';
import { type Quotes, quotesOf } from './quotes.js';
import { Reading } from './reading.js';
import { type ReadQuotesOptions, readOptionsSchema } from './settings.js';
import { READ_OPTIONS } from './stamp-options.js';

/** Reads the content of a CSV or JSON file as `readQuotes` does. Give bytes to have their encoding detected. */
export async function parseQuotes(
  content: string | Uint8Array | ArrayBuffer,
  options: ReadQuotesOptions = {},
): Promise<Quotes> {
  const settings = validate(readOptionsSchema, options, READ_OPTIONS);
  const data = content instanceof ArrayBuffer ? new Uint8Array(content) : content;
  if (typeof data !== 'string' && !(data instanceof Uint8Array)) {
    const message = `Expected the text or bytes of a quote file, but got ${showValue(data)}. Await its text() or arrayBuffer().`;
    throw new AdaptiveMarketError('QUOTE_SOURCE_INVALID', message);
  }
  const reading = new Reading(typeof data === 'string' ? 'the text' : 'the bytes', settings);
  if (data.length > MAX_FILE_BYTES) throw reading.tooLarge();
  const parser = new QuoteParser(reading, Infinity);
  for (let start = 0; start < data.length; start += CHUNK_BYTES)
    await parser.push(data.slice(start, start + CHUNK_BYTES));
  await parser.settle('end');
  return quotesOf(parser);
}
