import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { MAX_FILE_BYTES, SAMPLE_ROWS } from '../../../quotes/limits.js';
import { QuoteParser } from '../../../quotes/quote-parser.js';
import { type Quotes, quotesOf } from '../../../quotes/quotes.js';
import { Reading } from '../../../quotes/reading.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../../quotes/settings.js';
import { packingOf } from './formats/unpack.js';
import { nameOfPath } from './quote-text.js';
import { parseAll, readQuotes } from './read-quotes.js';

/** The part of a file that has been read and found clean: its length, and a digest of it and of how it was read. */
export interface ReadMark {
  bytes: number;
  digest: string;
}

/** The first lines settle the layout. The last are always read again, to show what is usual and to be compared. */
const HEAD_LINES = SAMPLE_ROWS + 50;
const TAIL_LINES = 500;
/** A smaller file is read about as fast whole. */
const SMALLEST_BYTES = 128 * 1024;
const LINE_FEED = 0x0a;
const OF_THE_LAYOUT = /^QUOTE_(?:TITLE_SKIPPED|HEADER_REPAIRED|COLUMNS_INFERRED|DATE_ORDER_INFERRED|ONLY_ADJUSTED)$/;
const OF_THE_LAST_ROW = /^QUOTE_(?:LAST_ROW_CUT|LIVE_ROW|FORMING_SKIPPED|MAY_BE_FORMING)$/;

/** Where each line starts. */
function lineStartsOf(bytes: Buffer): number[] {
  const starts = [0];
  for (let end = bytes.indexOf(LINE_FEED); end >= 0; end = bytes.indexOf(LINE_FEED, end + 1)) starts.push(end + 1);
  return starts;
}

/** Whether no bar depends on rows far from its own, and no warning would be lost with the old rows. */
function isPlain({ layout, order, interval, warnings }: Quotes): boolean {
  const isOrderly =
    layout.format === 'csv' && layout.encoding === 'utf-8' && order === 'oldest-first' && interval?.variable === false;
  return (
    isOrderly &&
    warnings.every(({ code, count }) => OF_THE_LAYOUT.test(code) || (OF_THE_LAST_ROW.test(code) && count === 1))
  );
}

function markOf(bytes: Buffer, length: number, options: ReadQuotesOptions, { layout, warnings }: Quotes): ReadMark {
  const how = JSON.stringify([
    readOptionsSchema.parse(options),
    layout,
    warnings.filter(({ code }) => OF_THE_LAYOUT.test(code)),
  ]);
  return { bytes: length, digest: createHash('sha256').update(how).update(bytes.subarray(0, length)).digest('base64') };
}

/** The quotes from a line on, read with the layout of the file's first lines. */
async function readTail(name: string, bytes: Buffer, starts: number[], line: number, options: ReadQuotesOptions) {
  const parser = new QuoteParser(new Reading(name, readOptionsSchema.parse(options)), Infinity);
  try {
    await parser.push(bytes.subarray(0, starts[HEAD_LINES]));
    if (parser.take().length === 0 || !parser.skipToLine(line + 1)) return undefined;
    await parser.push(bytes.subarray(starts[line]));
    await parser.settle('end');
    return quotesOf(parser);
  } catch (error) {
    if (error instanceof AdaptiveMarketError) return undefined;
    throw error;
  }
}

/**
 * Reads a file as `readQuotes` does, but leaves out the bars before `known.mark` if that part is provably as it was and
 * they are all before `known.lastTime`. It gives the mark for the next time, if the file is of a kind that can have one.
 */
export async function readGrownFile(
  path: string,
  options: ReadQuotesOptions,
  known: { mark?: ReadMark | undefined; lastTime?: number | undefined } = {},
): Promise<Quotes & { mark?: ReadMark }> {
  const status = path === '-' || options.resample ? undefined : await stat(path).catch(() => undefined);
  const isWorthIt = status?.isFile() && status.size >= SMALLEST_BYTES && status.size <= MAX_FILE_BYTES / 4;
  const bytes = isWorthIt ? await readFile(path).catch(() => undefined) : undefined;
  if (!bytes || packingOf(bytes)) return readQuotes(path, options);

  const { mark, lastTime = -Infinity } = known;
  const name = nameOfPath(path);
  const starts = lineStartsOf(bytes);
  const line = mark ? starts.lastIndexOf(mark.bytes) : -1;
  const tail =
    line > HEAD_LINES && starts.length - line < 100 * TAIL_LINES
      ? await readTail(name, bytes, starts, line, options)
      : undefined;
  const isUnchanged =
    tail &&
    isPlain(tail) &&
    tail.bars[0].time < lastTime &&
    markOf(bytes, starts[line], options, tail).digest === mark?.digest;
  const quotes = isUnchanged ? tail : quotesOf(await parseAll(bytes, options, { name }));
  if (!isPlain(quotes) || starts.length <= HEAD_LINES + TAIL_LINES) return quotes;
  return { ...quotes, mark: markOf(bytes, starts[starts.length - TAIL_LINES], options, quotes) };
}
