import { Command } from 'commander';
import { describeQuotes, summarizeQuotes } from '../../node/files/quotes/describe-quotes.js';
import { readQuotes } from '../../node/files/quotes/read-quotes.js';
import { addQuoteOptions, quoteOptionsFrom } from '../quote-options.js';
import { print } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market inspect spy.csv
  adaptive-market inspect dax.csv --date-order dmy --decimal comma
  adaptive-market inspect rates.csv --columns close=USD --json
  adaptive-market inspect prices.xlsx --table Daily --resample 1w
  cat spy.csv | adaptive-market inspect -`;

export function inspectCommand(): Command {
  const command = new Command('inspect')
    .description('Show how a quote file is understood: its columns, formats, first and last bars, and warnings.')
    .argument('<file>', 'The quote file, or - for standard input.')
    .option('--json', 'Print JSON.')
    .addHelpText('after', EXAMPLES);
  return addQuoteOptions(command).action(async (file: string, flags: { json?: boolean }) => {
    const quotes = await readQuotes(file, quoteOptionsFrom(flags));
    print(flags.json ? JSON.stringify(summarizeQuotes(quotes), null, 2) : describeQuotes(quotes));
  });
}
