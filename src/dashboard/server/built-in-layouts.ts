import { checkNesting } from '../../core/check-nesting.js';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { validate } from '../../core/validate.js';
import type { Forecaster } from '../../model/forecaster.js';
import { type Layout, type LayoutInput, layoutSchema, type Series } from '../layout.js';

const chart = (...series: (Series | string)[]) => ({
  series: series.map((one) => (typeof one === 'string' ? { name: one } : one)),
});
const trailing = (name: string, bars: number) => ({ name, params: { period: { bars } } });
const lastYear = (name: string) => ({ name, params: { period: { last: 1, interval: 'year' } } });

const priceChart = chart(
  { name: 'security.price', style: 'ohlc', label: 'Price' },
  { name: 'forecast.price', label: 'Forecast' },
  { name: 'forecast.signal', label: 'Signal' },
);
const rightAndWrong = chart({ name: 'security.price', style: 'rightWrong' });

const commonPanels = {
  series: { type: 'series' },
  signals: { type: 'signals' },
  log: { type: 'log' },
  verdict: { type: 'verdict' },
  performance: { type: 'performance' },
  depth: { type: 'depth' },
  rules: { type: 'rules' },
  agent: { type: 'agent' },
} as const;

/** Every series over time in it can be recomputed, so it costs the model nothing between frames. */
const overview: LayoutInput = {
  version: 1,
  panels: {
    ...commonPanels,
    price: { type: 'charts', title: 'Price and forecast', bars: 100, charts: [priceChart] },
    hits: { type: 'charts', title: 'Right and wrong', bars: 250, charts: [rightAndWrong] },
    advice: {
      type: 'charts',
      title: 'Range and exposure',
      bars: 100,
      charts: [
        chart(
          { name: 'security.price', style: 'ohlc', label: 'Price' },
          { name: 'forecast.intervalLow', label: '90% range from' },
          { name: 'forecast.intervalHigh', label: '90% range to' },
        ),
        chart({ name: 'forecast.exposure', label: 'Advised exposure' }),
      ],
    },
    record: {
      type: 'charts',
      title: 'Track record',
      bars: null,
      charts: [
        chart(
          { name: 'simulator.return', label: 'Simulator' },
          { name: 'security.return', params: { period: { since: 'simulatorStart' } }, label: 'Buy-and-hold' },
        ),
        chart({ ...trailing('forecast.accuracy', 250), label: 'Right over the last 250 bars' }),
      ],
    },
    population: { type: 'population', colour: 'position', axes: { x: { deviations: 3 }, y: { deviations: 3 } } },
    values: {
      type: 'values',
      series: chart(
        'security.price',
        'forecast.price',
        'forecast.expectedReturn',
        'forecast.volatility',
        'forecast.exposure',
        { name: 'forecast.accuracy', label: 'Right, of all forecasts' },
        { ...trailing('forecast.accuracy', 250), label: 'Right, of the last 250' },
        'simulator.wealth',
        'simulator.position',
        'simulator.maxDrawdown',
        { name: 'simulator.sharpeRatio', label: 'Sharpe of compound return' },
        'population.averageAge',
      ).series,
    },
  },
  dock: [
    { size: 15, tabs: ['series'] },
    {
      size: 58,
      split: [
        { size: 53, tabs: ['price', 'advice', 'hits', 'depth'] },
        { size: 47, tabs: ['record', 'verdict', 'performance'] },
      ],
    },
    {
      size: 27,
      split: [
        { size: 53, tabs: ['population', 'rules'] },
        { size: 47, tabs: ['values', 'signals', 'log'] },
      ],
    },
  ],
};

const tutorial: LayoutInput = {
  version: 1,
  glance: false,
  panels: {
    ...commonPanels,
    market: {
      type: 'charts',
      title: 'Market',
      bars: 60,
      charts: [
        chart('population.wealthDistribution'),
        chart('population.positionDistribution'),
        chart('population.genomeSizeDistribution'),
        chart('market.buyOrders', 'market.sellOrders'),
        chart('market.trades'),
        chart('market.volume'),
        chart('market.price'),
        chart('population.position'),
        priceChart,
      ],
    },
    agents: { type: 'charts', title: 'Agents', charts: [chart({ name: 'agent.wealth', params: { slot: 0 } })] },
    population: { type: 'population' },
    breeding: {
      type: 'charts',
      title: 'Breeding',
      bars: null,
      charts: [
        chart('population.creations'),
        chart('population.averageAge'),
        chart('population.ageDistribution'),
        chart('population.averageGenomeSize'),
      ],
    },
    forecasts: {
      type: 'charts',
      title: 'Forecasts',
      charts: [
        priceChart,
        rightAndWrong,
        chart(trailing('forecast.accuracy', 100)),
        { ...chart('simulator.wealth'), log: true },
        chart(lastYear('simulator.return'), lastYear('security.return')),
        chart(lastYear('simulator.excessReturn')),
        chart(trailing('simulator.volatility', 250), trailing('security.volatility', 250)),
        chart('simulator.position'),
        chart('simulator.transactions'),
      ],
    },
    values: { type: 'values', series: chart('market.barsProcessed', 'security.price', 'forecast.price').series },
  },
  dock: [
    {
      size: 21,
      split: [
        { size: 58, tabs: ['series'] },
        { size: 42, tabs: ['values', 'signals', 'log'] },
      ],
    },
    { size: 79, tabs: ['market', 'agents', 'population', 'breeding', 'forecasts', 'performance', 'verdict'] },
  ],
};

const BUILT_IN_LAYOUTS = { overview, tutorial };

type LayoutName = keyof typeof BUILT_IN_LAYOUTS;

export const isLayoutName = (name: unknown): name is LayoutName =>
  typeof name === 'string' && Object.hasOwn(BUILT_IN_LAYOUTS, name);

/** Takes a built-in layout's name, or what a layout file holds. */
export function resolveLayout(layout: unknown): Layout {
  const subject = { code: 'DASHBOARD_INVALID_LAYOUT', noun: 'layout field' } as const;
  checkNesting(layout, subject);
  return validate(layoutSchema, isLayoutName(layout) ? BUILT_IN_LAYOUTS[layout] : layout, subject);
}

/** The layout that was saved with a model, or else the overview. */
export function savedLayoutOf(model: Forecaster): Layout {
  const text = model.fileNotes.layout;
  try {
    return resolveLayout(text === undefined ? 'overview' : JSON.parse(text));
  } catch (cause) {
    const message = `The layout that was saved with the model cannot be used. Name another, such as "overview". ${messageOf(cause)}`;
    throw new AdaptiveMarketError('DASHBOARD_INVALID_LAYOUT', message, { cause });
  }
}
