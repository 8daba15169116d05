import { createReadStream } from 'node:fs';
import { parse } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Bar } from '../../../core/bar.js';
import type { BarInterval } from '../../../core/bar-interval.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { quoted } from '../../../quotes/reading.js';
import type { ReadQuotesOptions } from '../../../quotes/settings.js';
import { findFiles } from '../../batches/find-files.js';
import { PORTFOLIO_HEADER } from '../export/portfolio-csv.js';
import { realPathOf } from '../real-path.js';
import { nameOfPath } from './quote-text.js';
import { readQuotesBySymbol } from './read-by-symbol.js';

const EXPORT_START = PORTFOLIO_HEADER.slice(0, 5).join(',');

/** One security's bars, as a file has them. */
export interface SecurityQuotes {
  readonly symbol: string;
  /** What messages call it: its file, and its symbol if the file holds several. */
  readonly place: string;
  readonly bars: readonly Bar[];
  readonly interval: BarInterval | undefined;
}

export interface PanelOptions {
  readonly quoteOptions: ReadQuotesOptions;
  /** Files that the command writes, which a folder or a wildcard may take in too. */
  readonly outputs: readonly string[];
  onWarning(message: string): void;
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
export async function readPanel(sources: readonly string[], options: PanelOptions): Promise<SecurityQuotes[]> {
  const panel = new Map<string, SecurityQuotes>();
  for (const file of await quoteFilesOf(sources, options.outputs)) {
    const all = await readQuotesBySymbol(file, options.quoteOptions);
    const warnings = new Set([...all.values()].flatMap((quotes) => quotes.warnings.map(({ message }) => message)));
    for (const message of warnings) options.onWarning(`${nameOfPath(file)}: ${message}`);
    for (const [named, { bars, interval }] of all) {
      const symbol = named || parse(file.replace(/\.(gz|zip)$/i, '')).name;
      const place = all.size > 1 ? `${nameOfPath(file)}, ${quoted(symbol)}` : nameOfPath(file);
      const twin = panel.get(symbol);
      if (twin) {
        throw new AdaptiveMarketError(
          'QUOTE_SYMBOL_REPEATED',
          `${place}: ${quoted(symbol)} is also in ${twin.place}. Keep one of them, or give them different names.`,
        );
      }
      panel.set(symbol, { symbol, place, bars, interval });
    }
  }
  return [...panel.values()];
}
