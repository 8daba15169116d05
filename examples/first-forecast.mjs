// node examples/first-forecast.mjs QUOTES.csv
import { Model } from 'adaptive-market';
import { readQuotes } from 'adaptive-market/node';

const { bars, warnings } = await readQuotes(process.argv[2]);
for (const { message } of warnings) console.warn(message);

// The model learns all the time. The simulator and the verdict leave it the first half of the bars to settle in.
const model = new Model({ seed: 1, simulator: { startBar: Math.ceil(bars.length / 2) } });
const { forecast, position } = await model.run(bars);

console.log(`Last close: ${bars.at(-1).close}`);
console.log(`Forecast: ${forecast ?? 'none yet'}`);
console.log(`Position: ${position}`);
console.log(model.verdict().sentence);
