// node examples/trading-app.mjs QUOTES.csv [FILE.model]
// Add lines to the quote file to feed it. Stop it with Ctrl-C, or kill it: it goes on where it left off.
import { existsSync } from 'node:fs';
import { Model } from 'adaptive-market';
import { followQuotes, loadModel, saveModel } from 'adaptive-market/node';

const [quoteFile, modelFile = 'app.model'] = process.argv.slice(2);

// Your broker goes here. It is told what to hold and not what to buy, so that a repeat after a restart does no harm.
const broker = {
  async hold(position) {
    console.log(`Bar ${model.barCount}: hold ${position}, forecast ${model.latest.forecast}`);
  },
};

const model = existsSync(modelFile) ? await loadModel(modelFile) : new Model({ seed: 1 });
console.log(`Starting after bar ${model.barCount}`);

async function saveAndTrade() {
  await saveModel(model, modelFile);
  await broker.hold(model.latest.position);
}

// The model learns from the bars that it missed, but their signals are stale: only the last position is traded.
const missed = followQuotes(quoteFile, { after: model.lastTime, onCaughtUp: () => missed.close() });
await model.run(missed);

// Any async iterable of closed bars can be the feed, such as quoteSource(candles, barFromOhlcv).
const feed = followQuotes(quoteFile, { after: model.lastTime });
process.once('SIGINT', () => feed.close());
await saveAndTrade();
for await (const bar of feed) {
  model.step(bar);
  await saveAndTrade();
}
