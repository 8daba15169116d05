import { createReadStream } from 'node:fs';
import { parse } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Bar } from '../../../core/bar.js';
import type { BarInterval } from '../../../core/bar-interval.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import type { Quotes } from '../../../quotes/quotes.js';
import { quoted } from '../../../quotes/reading.js';
import type { ReadQuotesOptions } from '../../../quotes/settings.js';
import type { QuoteWarning } from '../../../quotes/warnings.js';
import { findFiles } from '../../batches/find-files.js';
import { PORTFOLIO_HEADER } from '../export/portfolio-csv.js';
import { realPathOf } from '../real-path.js';
import { nameOfPath, pathOf, type QuoteText } from './quote-text.js';
import { readQuotesBySymbol } from './read-by-symbol.js';
import { arrangeInputs, inputNamesOf } from './share-inputs.js';

const EXPORT_START = PORTFOLIO_HEADER.slice(0, 5).join(',');

/** One security's bars, as a file has them. */
export interface SecurityQuotes {
  readonly symbol: string;
  /** What messages call it: its file, and its symbol if the file holds several. */
  readonly place: string;
  readonly bars: readonly Bar[];
  readonly interval: BarInterval | undefined;
  readonly layout?: Quotes['layout'];
}

export interface PanelOptions {
  readonly quoteOptions: ReadQuotesOptions;
  /** Files that the command writes, which a folder or a wildcard may take in too. */
  readonly outputs?: readonly string[];
  /** Columns to read as custom inputs wherever a security has them, besides those that are read anyway. They come first. */
  readonly inputs?: readonly string[];
  /** Reads a file in place of `readQuotesBySymbol`, unless it gives undefined. */
  readFile?(path: string): Promise<Map<string, Quotes> | undefined>;
  /** Securities that are to be kept, without bars, if their columns are empty. */
  readonly known?: readonly string[];
  onWarning(message: string, warning: QuoteWarning): void;
}

async function isExport(file: string): Promise<boolean> {
  const start = await text(createReadStream(file, { end: 64 })).catch(() => '');
  return start.replace(/^\uFEFF/, '').startsWith(EXPORT_START);
}

async function quoteFilesOf(sources: readonly string[], outputs: readonly string[]): Promise<string[]> {
  const found = await findFiles(sources).catch((error) => {
    throw error instanceof AdaptiveMarketError ? new AdaptiveMarketError('QUOTE_NO_FILES', error.message) : error;
  });
  const written = outputs.map(realPathOf);
  const isWritten = (file: string) => written.includes(realPathOf(file));
  const files: string[] = [];
  // One that is named may be a pipe, which can be read only once.
  for (const file of found)
    if (sources.includes(file) || !(isWritten(file) || (await isExport(file)))) files.push(file);
  if (files.length > 0) return files;
  throw new AdaptiveMarketError('QUOTE_NO_FILES', "The only files are the portfolio's own output. Name quote files.");
}

/** The securities in files, folders and wildcards. One whose file does not name it is called after the file. */
export async function readPanel(sources: readonly QuoteText[], options: PanelOptions): Promise<SecurityQuotes[]> {
  const { quoteOptions, inputs = [], outputs = [] } = options;
  const panel = new Map<string, SecurityQuotes & Quotes>();
  const paths = sources.filter((source) => typeof source === 'string' || source instanceof URL).map(pathOf);
  const others = sources.filter((source) => typeof source !== 'string' && !(source instanceof URL));
  const warn = (warning: QuoteWarning) => options.onWarning(warning.message, warning);
  for (const source of [...(paths.length > 0 ? await quoteFilesOf(paths, outputs) : []), ...others]) {
    const file = typeof source === 'string' ? source : 'quotes';
    const all =
      (source === file && (await options.readFile?.(file))) ||
      (await readQuotesBySymbol(source, quoteOptions, { inputs }));
    const warnings = new Map([...all.values()].flatMap((quotes) => quotes.warnings.map((one) => [one.message, one])));
    for (const [message, warning] of warnings) warn({ ...warning, message: `${nameOfPath(file)}: ${message}` });
    for (const [named, quotes] of all) {
      const symbol = named || parse(file.replace(/\.(gz|zip)$/i, '')).name;
      const place = all.size > 1 ? `${nameOfPath(file)}, ${quoted(symbol)}` : nameOfPath(file);
      const twin = panel.get(symbol);
      if (twin) {
        throw new AdaptiveMarketError(
          'QUOTE_SYMBOL_REPEATED',
          `${place}: ${quoted(symbol)} is also in ${twin.place}. Keep one of them, or give them different names.`,
        );
      }
      panel.set(symbol, { ...quotes, symbol, place });
    }
  }
  const customNames = inputNamesOf([...panel.values()], inputs);
  for (const security of panel.values()) {
    for (const name of arrangeInputs(security, customNames)) {
      const message = `${security.place}: There is no column ${quoted(name)}, so that input is 0.`;
      warn({ code: 'QUOTE_INPUT_MISSING', message, count: security.bars.length, lines: [] });
    }
  }
  return [...panel.values()].map(({ symbol, place, bars, interval, layout }) => ({
    symbol,
    place,
    bars,
    interval,
    layout,
  }));
}
