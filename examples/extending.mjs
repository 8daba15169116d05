// node examples/extending.mjs QUOTES.csv
import { Model } from 'adaptive-market';
import { streamQuotes } from 'adaptive-market/node';
import { genes, series } from './plugin.mjs';

/** A quote source is any iterable of bars. This one joins every few bars into one, and holds back an unfinished one. */
async function* joined(bars, count) {
  let parts = [];
  for await (const bar of bars) {
    parts.push(bar);
    if (parts.length < count) continue;
    yield {
      time: bar.time,
      utcOffset: bar.utcOffset,
      open: parts[0].open ?? parts[0].close,
      high: Math.max(...parts.map(({ high, close }) => high ?? close)),
      low: Math.min(...parts.map(({ low, close }) => low ?? close)),
      close: bar.close,
    };
    parts = [];
  }
}

// The horizon counts bars, and ten of two days are about a month.
const model = new Model({ preset: 'investor', seed: 1, forecast: { horizon: 10 } }, { genes, series });
const { exposure } = await model.run(joined(streamQuotes(process.argv[2]), 2));

console.log(`Bars: ${model.barCount}`);
console.log(`Exposure: ${exposure}`);
console.log(`Rules with closedHigh: ${model.value('genes.occurringInGenomes', { gene: 'closedHigh' })}`);
console.log(`Mean range of 20 bars: ${model.value('user.range', { movingAverage: 20 })}`);
