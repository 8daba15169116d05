// Stands in as the package ccxt. It is the real one, but Binance's requests are answered here from scene.json, and none is sent.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const { default: ccxt } = await import(pathToFileURL(`${process.env.CCXT}/js/ccxt.js`).href);
const { candles, faults } = JSON.parse(readFileSync('scene.json', 'utf8'));
const MARKET = {
  ...{ symbol: 'BTCUSDT', status: 'TRADING', baseAsset: 'BTC', quoteAsset: 'USDT' },
  ...{ isSpotTradingAllowed: true, permissions: ['SPOT'], filters: [] },
};

/** `faults` has, for the markets and the candles, what their first requests get: a status and a body, or null for no line. */
async function answer(address) {
  const { pathname, searchParams } = new URL(address);
  const isCandles = pathname.endsWith('/klines');
  const fault = faults[isCandles ? 'candles' : 'markets']?.shift();
  if (fault === null) throw new TypeError('fetch failed');
  if (fault) return Response.json(fault[1], { status: fault[0] });
  if (!isCandles) return Response.json({ symbols: pathname === '/api/v3/exchangeInfo' ? [MARKET] : [] });
  return Response.json(candles.filter(([time]) => time >= Number(searchParams.get('startTime'))).slice(0, 50));
}

class binance extends ccxt.binance {
  constructor() {
    super({ enableRateLimit: false, fetchImplementation: answer });
    if (this.fetchImplementation !== answer) throw new Error('This ccxt would go online.');
  }
}

export default { ...ccxt, binance };
