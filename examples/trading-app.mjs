// node examples/trading-app.mjs QUOTES.csv [FILE.model]
// Add lines to the quote file to feed it. Stop it with Ctrl-C, or kill it: it goes on where it left off.
import { existsSync } from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { Model } from 'adaptive-market';
import { followQuotes, loadModel, saveModel } from 'adaptive-market/node';

const [quoteFile, modelFile = 'app.model'] = process.argv.slice(2);
const SETTINGS = { preset: 'investor', seed: 1, sizing: { volatilityTarget: 0.1 }, simulator: { spread: 0.0004 } };

// Your broker goes here. This one keeps an account in a file, and fills every order at its price.
const accountFile = `${modelFile}.account.json`;
const broker = {
  async account() {
    return existsSync(accountFile) ? JSON.parse(await readFile(accountFile, 'utf8')) : { holdings: 0, cash: 100_000 };
  },
  async place({ quantity, price, cost }) {
    const { holdings, cash } = await this.account();
    const filled = { holdings: holdings + quantity, cash: cash - quantity * price - cost };
    await writeFile(`${accountFile}.new`, JSON.stringify(filled));
    await rename(`${accountFile}.new`, accountFile);
  },
};

const model = existsSync(modelFile) ? await loadModel(modelFile) : new Model(SETTINGS);
console.log(`Starting after bar ${model.barCount}`);

// Trading comes first. After a crash between the two, the bar is taken again, and the filled account needs no order.
async function tradeAndSave(isTradeDue) {
  const orders = isTradeDue ? model.orders(await broker.account()).orders : [];
  for (const order of orders) await broker.place(order);
  await saveModel(model, modelFile);
  console.log(
    `Bar ${model.barCount}: traded ${orders[0]?.quantity ?? 0}, holding ${(await broker.account()).holdings}`,
  );
}

// The model learns from the bars that it missed. A trade that fell due among them is made once, on the latest advice.
let wasTradeDue = false;
const missed = followQuotes(quoteFile, { after: model.lastTime, onCaughtUp: () => missed.close() });
for await (const bar of missed) if (model.step(bar).isTradeDue) wasTradeDue = true;

// Any async iterable of closed bars can be the feed, such as quoteSource(candles, barFromOhlcv).
const feed = followQuotes(quoteFile, { after: model.lastTime });
process.once('SIGINT', () => feed.close());
await tradeAndSave(wasTradeDue);
for await (const bar of feed) await tradeAndSave(model.step(bar).isTradeDue);
