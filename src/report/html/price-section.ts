import type { Forecaster } from '../../model/forecaster.js';
import { percent } from '../figures/format.js';
import { describePosition, tradesTable } from '../figures/trades-table.js';
import { readColumn } from '../readings.js';
import { latestTradesOf, tradeDirections } from '../trade-readings.js';
import { type Content, markup } from './markup.js';
import { FULL_WIDTH, figure, remark, section, table } from './page.js';
import { type Candle, priceChart } from './price-chart.js';

const MOST_CANDLES = 120;
const PIXELS_PER_CANDLE = 8;
const TRADES_LISTED = 100;

/** The latest bars, and the one to come. */
function candlesOf(model: Forecaster): Candle[] {
  const [fromBar, toBar] = [Math.max(model.firstBar, model.barCount - MOST_CANDLES + 1), model.barCount + 1];
  const read = (name: string, lag = 0) => readColumn(model, { name }, fromBar - lag, toBar - lag);
  const [open, high, low, close, volume] = ['open', 'high', 'low', 'price', 'volume'].map((name) =>
    read(`security.${name}`),
  );
  const [forecast, rangeLow, rangeHigh] = ['price', 'intervalLow', 'intervalHigh'].map((name) =>
    read(`forecast.${name}`, 1),
  );
  const tradeAt = tradeDirections(model);
  return Array.from(close, (_, place) => ({
    wallTime: model.wallTimeAt(fromBar + place),
    open: open[place],
    high: high[place],
    low: low[place],
    close: close[place],
    volume: volume[place],
    forecast: forecast[place],
    rangeLow: rangeLow[place],
    rangeHigh: rangeHigh[place],
    trade: tradeAt(fromBar + place),
  }));
}

export function priceSection(model: Forecaster): Content {
  if (model.barCount === 0) return undefined;
  const candles = candlesOf(model);
  const coverage = model.value('forecast.intervalCoverage');
  const latest = latestTradesOf(model, TRADES_LISTED);
  const { length } = latest.trades;
  const inside = ` Nine closes in ten should lie inside their range, and so far ${percent(coverage)} have.`;
  return section(
    'Price, forecasts and trades',
    remark(
      `The latest bars, hollow for a rise, and the one to come. A forecast is drawn at the bar that it was for.${coverage === undefined ? '' : inside}`,
    ),
    figure(FULL_WIDTH, 360, (plot) => priceChart(candles.slice(-Math.ceil(plot.width / PIXELS_PER_CANDLE)), plot)),
    remark(describePosition(latest)),
    length > 0 &&
      markup`<details><summary>The latest ${length === 1 ? 'trade' : `${length} trades`}</summary>${table(tradesTable(latest))}</details>`,
  );
}
