import { validate } from '../../../core/validate.js';
import { QuoteParser } from '../../../quotes/quote-parser.js';
import { Reading } from '../../../quotes/reading.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../../quotes/settings.js';
import { READ_OPTIONS } from '../../../quotes/stamp-options.js';
import { type Row, widthOf } from '../../../quotes/table/row.js';
import { unpack } from './formats/unpack.js';
import { openQuoteData, piecesOf, type QuoteText } from './quote-text.js';

const MOST_ROWS = 100_000;

/** The cells of a small table of any kind, such as a list of holdings, titles included. Blank rows are left out. */
export async function readRows(data: QuoteText, options: ReadQuotesOptions = {}): Promise<Row[]> {
  const input = openQuoteData(data);
  const reading = new Reading(
    input.name,
    validate(readOptionsSchema, { lastBar: 'finished', ...options }, READ_OPTIONS),
  );
  const rows: Row[] = [];
  const parser = new QuoteParser(reading, Infinity);
  parser.divert = (row) => {
    if (row.line > MOST_ROWS)
      throw reading.error('QUOTE_FILE_TOO_LARGE', row.line, `it has more than the limit of ${MOST_ROWS} rows.`);
    if (widthOf(row) > 0) rows.push(row);
  };
  try {
    for await (const chunk of unpack(piecesOf(input), reading)) await parser.push(chunk);
  } finally {
    input.release();
  }
  await parser.settle('end');
  return rows;
}
