import { getHeapStatistics } from 'node:v8';
import { type Bar, wallClock } from '../../core/bar.js';
import { type BarInterval, detectInterval } from '../../core/bar-interval.js';
import { detectDecimals } from '../../core/tick-size.js';
import { validate } from '../../core/validate.js';
import { QuoteParser } from '../../quotes/csv/quote-parser.js';
import type { QuoteLayout } from '../../quotes/layout.js';
import { MAX_FILE_BYTES } from '../../quotes/limits.js';
import { option, quoted, Reading } from '../../quotes/reading.js';
import { arrange } from '../../quotes/series/arrange.js';
import { BarFinisher } from '../../quotes/series/bar-finisher.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../quotes/settings.js';
import type { QuoteWarning } from '../../quotes/warnings.js';
import { nextChunk, openQuoteData, type QuoteText } from './quote-text.js';

/** The bars of a quote file, and how it was read. */
export interface Quotes {
  /** Oldest first. There is at least one. */
  bars: Bar[];
  /** Whatever was skipped, repaired or looks suspect. */
  warnings: QuoteWarning[];
  /** The names of the custom inputs, in the order of each bar's `custom`. */
  customNames: string[];
  /** How the text was understood. */
  layout: QuoteLayout;
  /** The order in which the file had the rows. */
  order: 'oldest-first' | 'newest-first' | 'unsorted';
  /** The time between bars, as of the latest ones. Undefined if all have one time. */
  interval: BarInterval | undefined;
  /** The decimals in which the latest closes are quoted, without float noise. */
  decimals: number;
  /** 10 to the power of minus `decimals`. A model finds its own from its warm-up bars, so as not to look ahead. */
  tickSize: number;
}

export const READ_OPTIONS = { code: 'QUOTE_OPTION_INVALID', noun: 'quote option' } as const;

const LATEST_BARS = 10_000;
/** Few enough to leave out the finer decimals that splits long ago have put into the history. */
const LATEST_CLOSES = 1000;
/** Beyond this share of the heap, sorting the bars could end the process. */
const USABLE_HEAP = 0.75;
const BYTES_BETWEEN_HEAP_CHECKS = 4 * 1024 * 1024;

function tooLarge(reading: Reading, cause: string): Error {
  return reading.error(
    'QUOTE_FILE_TOO_LARGE',
    undefined,
    `${cause}. Take it bar by bar, with streamQuotes or --follow.`,
  );
}

function checkSize(reading: Reading, bytes: number): void {
  if (bytes > MAX_FILE_BYTES)
    throw tooLarge(reading, `it is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MiB`);
}

function checkHeap(reading: Reading): void {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  if (used > USABLE_HEAP * limit)
    throw tooLarge(reading, "its bars do not fit in Node's memory (--max-old-space-size)");
}

async function parseAll(data: QuoteText, options: ReadQuotesOptions): Promise<QuoteParser> {
  const settings = validate(readOptionsSchema, options, READ_OPTIONS);
  const input = openQuoteData(data, (bytes) => checkSize(reading, bytes));
  const reading = new Reading(input.name, settings);
  const parser = new QuoteParser(reading, Infinity);
  try {
    let size = 0;
    let nextHeapCheck = BYTES_BETWEEN_HEAP_CHECKS;
    for (let chunk = await nextChunk(input); chunk !== undefined; chunk = await nextChunk(input)) {
      size += chunk.length;
      checkSize(reading, size);
      if (size >= nextHeapCheck) {
        checkHeap(reading);
        nextHeapCheck += BYTES_BETWEEN_HEAP_CHECKS;
      }
      await parser.push(chunk);
    }
  } finally {
    input.release();
  }
  await parser.settle('end');
  return parser;
}

export function noBars({ reading, rowReader }: QuoteParser): Error {
  const { symbol } = reading.settings;
  const others = rowReader?.symbols.others;
  const message =
    symbol !== undefined && others
      ? `no row has the symbol ${quoted(symbol)}. Set the option ${option('symbol')} to one such as ${others}.`
      : `no row has both a date and a price. Download the quotes again, or set the option ${option('columns')}.`;
  return reading.error('QUOTE_NO_BARS', undefined, message);
}

/**
 * Reads a quote file from any common vendor. It detects the encoding, delimiter, columns and the notation of dates and
 * numbers. Where the file leaves one of them open, it throws an error that names the option to set.
 */
export async function readQuotes(data: QuoteText, options: ReadQuotesOptions = {}): Promise<Quotes> {
  const parser = await parseAll(data, options);
  const { reading, layout, rowReader } = parser;
  if (!layout || !rowReader) throw noBars(parser);
  const { entries, order } = arrange(parser.take(), rowReader.firstPlan, reading);
  const finisher = new BarFinisher(rowReader.firstPlan, reading);
  const bars = entries.map((entry) => finisher.finish(entry)).filter((bar) => bar !== undefined);
  if (bars.length === 0) throw noBars(parser);

  const latest = bars.slice(-LATEST_BARS);
  // A mid can fall between ticks, which the bid does not.
  const isMid = (rowReader.firstPlan.values.close ?? rowReader.firstPlan.values.adjustedClose) === undefined;
  const decimals = detectDecimals(latest.slice(-LATEST_CLOSES).map((bar) => (isMid && bar.bid) || bar.close));
  return {
    bars,
    warnings: reading.warnings.list(),
    customNames: layout.customNames,
    layout,
    order,
    interval: detectInterval(latest.map(wallClock)),
    decimals,
    tickSize: Number(`1e-${decimals}`),
  };
}
