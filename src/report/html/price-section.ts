import type { Forecaster } from '../../model/forecaster.js';
import { extentOf, padded, scaleOf, timeTicks } from '../figures/axes.js';
import { percent } from '../figures/format.js';
import { DOWN, NEUTRAL, UP } from '../figures/palette.js';
import { describePosition, tradesTable } from '../figures/trades-table.js';
import { latestTradesOf, readColumn, tradeDirections } from '../readings.js';
import { type Content, type Markup, markup } from './markup.js';
import { FULL_WIDTH, figure, remark, section, table } from './page.js';
import { type LegendEntry, type PlotOptions, round, SvgPlot } from './svg-plot.js';

const FORECAST = 3;
const VOLUME_SHARE = 0.16;

/** One bar, and what had been forecast for it. NaN stands for what it lacks, as all prices of the bar to come. */
export type Candle = Record<
  'wallTime' | 'open' | 'high' | 'low' | 'close' | 'volume' | 'forecast' | 'rangeLow' | 'rangeHigh' | 'trade',
  number
>;

/** Candlesticks inside their forecast ranges, over their volumes, with a mark for each purchase and sale. */
function priceChart(candles: readonly Candle[], options: PlotOptions): Markup {
  const column = (field: keyof Candle) => candles.map((candle) => candle[field]);
  const hasForecasts = candles.some(({ forecast }) => forecast > 0);
  const largestVolume = extentOf(column('volume'))?.[1] ?? 0;
  const entries: (LegendEntry | false)[] = [
    { label: 'Price', colour: NEUTRAL },
    hasForecasts && { label: 'Forecast and its 90% range', colour: FORECAST },
    candles.some(({ trade }) => trade > 0) && { label: 'Bought', colour: UP, sign: '▲' },
    candles.some(({ trade }) => trade < 0) && { label: 'Sold', colour: DOWN, sign: '▼' },
  ];
  const extent = extentOf(...(['low', 'high', 'close', 'rangeLow', 'rangeHigh'] as const).map(column));
  const [low, high] = padded(extent, false, 0.08);
  const range: [number, number] = [Math.max(0, largestVolume > 0 ? low - VOLUME_SHARE * (high - low) : low), high];
  const legend = entries.filter((entry) => entry !== false);
  const plot = new SvgPlot(options, legend, { left: { range, unit: 'price' } });
  const y = plot.yAxis(range, 'price');
  const x = scaleOf([-0.6, candles.length - 0.4], plot.across);
  const [[left, right], [bottom, top]] = [plot.across, plot.upward];
  for (const { index, label } of timeTicks(column('wallTime'), (right - left) / 60)) plot.xTick(x(index), label);

  const slot = x(1) - x(0);
  const half = Math.max(0.5, Math.min(5, 0.32 * slot));
  const box = (place: number, reach: number, one: number, other: number) =>
    `M${round(x(place) - reach)} ${round(one)}H${round(x(place) + reach)}V${round(other)}H${round(x(place) - reach)}z`;
  const pathOf = (shape: (candle: Candle, place: number) => string | false) =>
    candles.map((candle, place) => shape(candle, place) || '').join('');
  const bodies = (isRise: boolean) =>
    pathOf(
      ({ open, close }, place) => close > 0 && close >= open === isRise && box(place, half, y(open || close), y(close)),
    );
  const marks = (side: number) =>
    pathOf(({ trade, low, high, close }, place) => {
      const tip = y((side > 0 ? low : high) || close) + 4 * side;
      return trade === side && `M${round(x(place))} ${round(tip)}l-3.5 ${6 * side}h7z`;
    });
  const volumes = pathOf(
    ({ volume }, place) =>
      volume > 0 && box(place, half, bottom, bottom - (VOLUME_SHARE * (bottom - top) * volume) / largestVolume),
  );
  const ranges = pathOf((bar, place) => bar.rangeLow > 0 && box(place, slot / 2, y(bar.rangeLow), y(bar.rangeHigh)));
  const wicks = pathOf(({ low, high }, place) => low > 0 && `M${round(x(place))} ${round(y(low))}V${round(y(high))}`);
  // A forecast far from the price lies on the edge, so that it cannot squeeze the candles flat.
  const forecasts = pathOf(
    ({ forecast }, place) =>
      forecast > 0 &&
      `${candles[place - 1]?.forecast > 0 ? 'L' : 'M'}${round(x(place))} ${round(Math.min(bottom, Math.max(top, y(forecast))))}`,
  );
  const [ink, tint] = [plot.colour(NEUTRAL), plot.colour(FORECAST)];
  plot.add([
    markup`<path d="${volumes}" fill="${plot.palette.faint}" opacity="0.6"/>`,
    markup`<path d="${ranges}" fill="${tint}" opacity="0.15"/>`,
    markup`<path d="${wicks}" stroke="${ink}"/>`,
    markup`<path d="${bodies(true)}" stroke="${ink}" fill="${plot.palette.surface}"/>`,
    markup`<path d="${bodies(false)}" stroke="${ink}" fill="${ink}"/>`,
    markup`<path d="${forecasts}" stroke="${tint}" stroke-width="1.2" fill="none"/>`,
    markup`<path d="${marks(1)}" fill="${plot.colour(UP)}"/>`,
    markup`<path d="${marks(-1)}" fill="${plot.colour(DOWN)}"/>`,
  ]);
  return plot.finish();
}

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
