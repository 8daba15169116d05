/**
 * How often the verdict's estimate of the spread finds a bounce that is there, and one that is not.
 * Usage: npx tsx bench/spread.ts [quote files]
 */

import { readQuotes } from '../src/node/files/quotes/read-quotes.js';
import { observeSpread } from '../src/verdict/observe-spread.js';
import { BAR_FORMS, bouncingBars, pricesOf } from '../tests/support/bouncing-bars.js';
import { printTable } from './support/report.js';

const DRAWS = 100;
const BARS = 1500;
const DEFAULT_SPREAD = 0.0001;
const MARKETS = {
  'Random walk': {},
  'True reversal of 30%': { reversal: 0.3 },
  'The same, with no overnight move': { reversal: 0.3, overnight: 0 },
  'Spread of 0.5%': { spread: 0.005 },
  'Spread of 1%': { spread: 0.01 },
};
const forms = Object.entries(BAR_FORMS).slice(1);

function isFlagged(bars: object[]): boolean {
  const observed = observeSpread(pricesOf(bars), 1, bars.length);
  return observed !== undefined && observed.source !== 'tick' && observed.least > DEFAULT_SPREAD;
}

const tally = (sets: object[][]) =>
  forms.map(([, form]) => `${sets.filter((bars) => isFlagged(form(bars))).length} of ${sets.length}`);

const files = await Promise.all(process.argv.slice(2).map(async (file) => (await readQuotes(file)).bars));
printTable([
  ['Flagged', ...forms.map(([name]) => name)],
  ...Object.entries(MARKETS).map(([name, market]) => [
    name,
    ...tally(Array.from({ length: DRAWS }, (_, seed) => bouncingBars(BARS, { ...market, seed }))),
  ]),
  ...(files.length > 0 ? [['The files', ...tally(files)]] : []),
]);
