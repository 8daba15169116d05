// node examples/exchange.mjs [EXCHANGE] [PAIR] [SECONDS]      It needs ccxt, and no account.
// Follows a pair's hourly candles. Stop it with Ctrl-C, or kill it: it goes on with the bar after its last.
import { existsSync } from 'node:fs';
import { AdaptiveMarketError, barFromOhlcv, Model, pollQuotes } from 'adaptive-market';
import { loadModel, saveModel } from 'adaptive-market/node';
import ccxt from 'ccxt';

const [name = 'binance', pair = 'BTC/USDT', seconds = 30] = process.argv.slice(2);
const HOUR = 3_600_000;
const FIRST_BARS = 5000;
const modelFile = `${name}-${pair.replace(/\W/g, '')}.model`;

const exchange = new ccxt[name]();
// `trader` is the preset for bars within the day. Give it your exchange's fee and its smallest lot.
const settings = {
  preset: 'trader',
  seed: 1,
  securities: { [pair]: { variableFee: 0.001, lotSize: 0.0001 } },
  signals: { allowShort: false },
};
const model = existsSync(modelFile) ? await loadModel(modelFile) : new Model(settings);

// An account on paper, which starts anew each time. A real one comes from exchange.fetchBalance().
let account = { holdings: 0, cash: 10_000 };
let isTradeDue = true;

async function fetchCandles(since) {
  // ccxt remembers a failure to load its markets, unless it is told to load them anew.
  if (!exchange.markets?.[pair]) await exchange.loadMarkets(true);
  return exchange.fetchOHLCV(pair, '1h', since);
}

/** An outage, a rate limit and "try again" pass. A wrong pair does not, nor a block on your region or address. */
function passes(error) {
  if (error instanceof AdaptiveMarketError) return error.code !== 'QUOTE_NO_BARS';
  return error instanceof ccxt.OperationFailed && !/ https?:\S+ (403|451) /.test(error.message);
}

const feed = pollQuotes(fetchCandles, {
  toBar: barFromOhlcv,
  after: model.lastTime ?? exchange.milliseconds() - FIRST_BARS * HOUR,
  pollMilliseconds: 1000 * seconds,
  onError(error) {
    if (!passes(error)) throw error;
    console.error(`Going on after: ${error.message}`);
  },
});
process.once('SIGINT', () => feed.close());

for await (const bar of feed) {
  const result = model.step(bar);
  isTradeDue ||= result.isTradeDue;
  // The model learns from the bars that it missed, but only the advice after the last one is still good.
  if (bar.time + 2 * HOUR <= exchange.milliseconds()) continue;
  if (isTradeDue) {
    const { orders, cash } = model.orders(account);
    for (const { quantity } of orders) {
      // A real order goes to exchange.createOrder().
      console.log(`${quantity > 0 ? 'Buy' : 'Sell'} ${Math.abs(quantity)} ${pair}`);
      account = { holdings: account.holdings + quantity, cash };
    }
    isTradeDue = false;
  }
  await saveModel(model, modelFile);
  console.log(`Bar ${model.barCount}: close ${bar.close}, forecast ${result.forecast}, exposure ${result.exposure}`);
}
