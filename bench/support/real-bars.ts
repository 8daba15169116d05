import { fileURLToPath } from 'node:url';
import { readQuotes } from '../../src/node/files/quotes/read-quotes.js';

/** The daily S&P 500 from 2000 to 2020, from a development dependency. */
export const SP500_FILE = fileURLToPath(
  new URL('../../node_modules/vega-datasets/data/sp500-2000.csv', import.meta.url),
);

export async function realBars(count = Infinity) {
  return (await readQuotes(SP500_FILE)).bars.slice(0, count);
}
