// node examples/first-forecast.mjs QUOTES.csv
import { Model } from 'adaptive-market';
import { readQuotes } from 'adaptive-market/node';

const { bars, warnings } = await readQuotes(process.argv[2]);
for (const { message } of warnings) console.warn(message);

// The advice depends on your costs. This is a spread of 0.04%.
const model = new Model({ preset: 'investor', seed: 1, simulator: { spread: 0.0004 } });
const { exposure, forecast, interval } = await model.run(bars);

console.log(`Last close: ${bars.at(-1).close}`);
console.log(`Exposure: ${exposure ?? 'none yet'}`);
console.log(`Forecast: ${forecast ?? 'none yet'}`);
if (interval) console.log(`Nine times in ten: ${interval.low} to ${interval.high}`);
for (const { quantity } of model.orders({ holdings: 0, cash: 10_000 }).orders)
  console.log(`Shares to buy with 10,000: ${quantity}`);
console.log(model.verdict().sentence);
