import { readFile, stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { Command } from 'commander';
import { AdaptiveMarketError } from '../../core/errors.js';
import {
  describeQuotes,
  describeSecurities,
  summarizeQuotes,
  summarizeSecurities,
} from '../../node/files/quotes/describe-quotes.js';
import { nameOfPath, type QuoteText } from '../../node/files/quotes/quote-text.js';
import { readPanel } from '../../node/files/quotes/read-panel.js';
import { parseAll } from '../../node/files/quotes/read-quotes.js';
import { quotesOf } from '../../quotes/quotes.js';
import type { QuoteWarning } from '../../quotes/warnings.js';
import { addQuoteOptions, quoteOptionsFrom } from '../quote-options.js';
import { print } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market inspect spy.csv
  adaptive-market inspect dax.csv --date-order dmy --decimal comma
  adaptive-market inspect closes.csv --json
  adaptive-market inspect closes.csv --symbol SPY
  adaptive-market inspect prices.xlsx --table Daily --resample 1w
  cat spy.csv | adaptive-market inspect -`;

/** Refusals of one security that say no more than that there are several. */
const OF_SEVERAL = /^QUOTE_(?:SEVERAL_\w+|NOT_A_FILE|NO_CLOSE_COLUMN|AMBIGUOUS_COLUMNS|DUPLICATE_TIMES)$/;

/** Shows one security as `run` reads it, and several as `portfolio` does. */
async function inspect(files: string[], flags: { json?: boolean }): Promise<string> {
  const quoteOptions = quoteOptionsFrom(flags);
  const toJson = (summary: object) => JSON.stringify(summary, null, 2);
  // A pipe can be read only once.
  const [path] = files;
  const isPipe = (await stat(path).catch(() => undefined))?.isFIFO();
  const sources: QuoteText[] = [...files];
  if (path === '-' || isPipe) sources[0] = await (isPipe ? readFile(path) : buffer(process.stdin));
  const name = path === '-' ? 'standard input' : nameOfPath(path);
  const asError = (error: unknown) => (error instanceof AdaptiveMarketError ? error : Promise.reject(error));
  const isOne = files.length === 1;
  const one = isOne ? await parseAll(sources[0], quoteOptions, { name }).then(quotesOf).catch(asError) : undefined;
  const quotes = one instanceof Error ? undefined : one;

  if (!quotes || (quotes.layout.ignoredNumbers.length > 0 && quotes.bars[0].high === undefined)) {
    const warnings: QuoteWarning[] = [];
    const onWarning = (_: string, warning: QuoteWarning) => warnings.push(warning);
    const panel = await readPanel(sources, { quoteOptions, onWarning }).catch(asError);
    if (!(panel instanceof Error) && (!quotes || panel.length > 1))
      return flags.json ? toJson(summarizeSecurities(panel, warnings)) : describeSecurities(panel, warnings);
    if (!quotes) throw one instanceof Error && !OF_SEVERAL.test(one.code) && !/[*?]/.test(path) ? one : panel;
  }
  return flags.json ? toJson(summarizeQuotes(quotes)) : describeQuotes(quotes);
}

export function inspectCommand(): Command {
  const command = new Command('inspect')
    .description('Show how quote files are understood: their securities, columns, first and last bars, and warnings.')
    .argument('<files...>', 'Quote files, folders or wildcards, or - for standard input.')
    .option('--json', 'Print JSON.')
    .addHelpText('after', EXAMPLES);
  return addQuoteOptions(command).action(async (files: string[], flags) => print(await inspect(files, flags)));
}
