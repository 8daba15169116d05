// node examples/portfolio.mjs QUOTES.csv OTHER.csv …
import { parse } from 'node:path';
import { Portfolio } from 'adaptive-market';
import { readQuotes } from 'adaptive-market/node';

const WEALTH = 100_000;

const bars = {};
for (const file of process.argv.slice(2)) bars[parse(file).name] = (await readQuotes(file)).bars;

// The weights leave equal ones only once that has paid for these costs, so give your own.
const portfolio = new Portfolio(Object.keys(bars), { seed: 1, simulator: { spread: 0.0004 } });
const { securities } = await portfolio.run(bars);

for (const [symbol, { weight, close }] of Object.entries(securities)) {
  console.log(`${symbol}: hold ${Math.trunc((weight * WEALTH) / close)} shares at ${close}`);
}
console.log(portfolio.verdict().sentence);
