import type { LayoutInput, Series } from '../layout.js';

/** What a model has to show. A built-in layout leaves out what would stay empty. */
interface Traits {
  /** An ensemble has none of its own. */
  hasAgents: boolean;
  /** Without it, the virtual market's series have no values, and no agent's wealth or position changes. */
  hasAuction: boolean;
  isSized: boolean;
}

const chart = (...series: (Series | string)[]) => ({
  series: series.map((one) => (typeof one === 'string' ? { name: one } : one)),
  log: 'auto' as const,
});
const only = <Item>(condition: boolean, ...items: Item[]) => (condition ? items : []);
const trailing = (name: string, bars: number) => ({ name, params: { period: { bars } } });
const lastYear = (name: string) => ({ name, params: { period: { last: 1, interval: 'year' } } });

const candles: Series = { name: 'security.price', style: 'candles', label: 'Price' };
const forecast = { name: 'forecast.price', label: 'Forecast' };
const signals = { name: 'forecast.signal', label: 'Signal' };
const exposure = chart({ name: 'forecast.exposure', label: 'Advised exposure' });
const tradingChart = chart(
  candles,
  forecast,
  { name: 'forecast.intervalLow', label: 'Range' },
  { name: 'forecast.intervalHigh', label: 'to' },
  { name: 'security.volume', style: 'volume', label: 'Volume' },
  { name: 'simulator.transactions', style: 'trades', label: 'Trades' },
);
const rightAndWrong = chart({ name: 'security.price', style: 'rightWrong' });
const growth = chart(
  { name: 'simulator.return', style: 'growth', label: 'Simulator' },
  { name: 'security.return', style: 'growth', params: { period: { since: 'simulatorStart' } }, label: 'Buy-and-hold' },
);

function commonPanels({ hasAgents, hasAuction }: Traits): LayoutInput['panels'] {
  return {
    series: { type: 'series' },
    signals: { type: 'signals' },
    trades: { type: 'trades' },
    log: { type: 'log' },
    verdict: { type: 'verdict' },
    performance: { type: 'performance' },
    outlook: { type: 'outlook' },
    ...(hasAuction && { depth: { type: 'depth' } }),
    ...(hasAgents && { rules: { type: 'rules' }, agent: { type: 'agent' } }),
  };
}

const bySkill = { type: 'population', y: 'skill', colour: 'genomeSize' } as const;

/** Every series over time in it can be recomputed, so it costs the model nothing between frames. */
function overview(traits: Traits): LayoutInput {
  const { hasAgents, hasAuction, isSized } = traits;
  const axes = { x: { deviations: 3 }, y: { deviations: 3 } };
  return {
    version: 1,
    panels: {
      ...commonPanels(traits),
      price: { type: 'charts', title: 'Price and forecast', bars: 100, charts: [tradingChart] },
      hits: { type: 'charts', title: 'Right and wrong', bars: 250, charts: [rightAndWrong] },
      advice: {
        type: 'charts',
        title: isSized ? 'Exposure' : 'Signals on price',
        bars: isSized ? 250 : 100,
        charts: [isSized ? exposure : chart(candles, forecast, signals)],
      },
      record: {
        type: 'charts',
        title: 'Track record',
        bars: null,
        charts: [growth, chart({ ...trailing('forecast.accuracy', 250), label: 'Right over the last 250 bars' })],
      },
      ...(hasAgents && { population: hasAuction ? { type: 'population', colour: 'position', axes } : bySkill }),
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
          ...only(hasAgents, 'population.averageAge'),
        ).series,
      },
    },
    dock: [
      { size: 15, tabs: ['series'] },
      {
        size: 58,
        split: [
          { size: 56, tabs: ['price', 'advice', 'hits', ...only(hasAuction, 'depth')] },
          { size: 44, tabs: ['record', 'trades', 'verdict', 'performance', 'outlook'] },
        ],
      },
      {
        size: 27,
        split: [
          ...only(hasAgents, { size: 56, tabs: ['population', 'rules'] }),
          { size: 44, tabs: ['values', 'signals', 'log'] },
        ],
      },
    ],
  };
}

function tutorial(traits: Traits): LayoutInput {
  const { hasAgents, hasAuction, isSized } = traits;
  const priceChart = isSized ? tradingChart : chart(candles, forecast, signals);
  const marketCharts = [
    chart('population.wealthDistribution'),
    chart('population.positionDistribution'),
    chart('population.genomeSizeDistribution'),
    chart('market.buyOrders', 'market.sellOrders'),
    chart('market.trades'),
    chart('market.volume'),
    chart('market.price'),
    chart('population.position'),
    priceChart,
  ];
  const adviceCharts = [priceChart, chart('forecast.expectedReturn'), chart('forecast.volatility'), exposure];
  const agentPanels: LayoutInput['panels'] = {
    agents: {
      type: 'charts',
      title: 'Agents',
      charts: [chart({ name: hasAuction ? 'agent.wealth' : 'agent.skill', params: { slot: 0 } })],
    },
    population: hasAuction ? { type: 'population' } : bySkill,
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
  };
  return {
    version: 1,
    glance: !hasAuction,
    panels: {
      ...commonPanels(traits),
      market: {
        type: 'charts',
        title: hasAuction ? 'Market' : 'Advice',
        bars: 60,
        charts: hasAuction ? marketCharts : adviceCharts,
      },
      ...(hasAgents && agentPanels),
      forecasts: {
        type: 'charts',
        title: 'Forecasts',
        charts: [
          priceChart,
          rightAndWrong,
          chart(trailing('forecast.accuracy', 100)),
          growth,
          chart(lastYear('simulator.return'), lastYear('security.return')),
          chart(lastYear('simulator.excessReturn')),
          chart(trailing('simulator.volatility', 250), trailing('security.volatility', 250)),
          chart('simulator.position'),
          chart('simulator.transactions'),
        ],
      },
      values: {
        type: 'values',
        series: chart('market.barsProcessed', 'security.price', 'forecast.price', ...only(isSized, 'forecast.exposure'))
          .series,
      },
    },
    dock: [
      {
        size: 21,
        split: [
          { size: 58, tabs: ['series'] },
          { size: 42, tabs: ['values', 'signals', 'log'] },
        ],
      },
      {
        size: 79,
        tabs: [
          'market',
          ...only(hasAgents, ...Object.keys(agentPanels)),
          ...only(hasAgents && !hasAuction, 'rules'),
          'forecasts',
          'trades',
          'performance',
          'verdict',
        ],
      },
    ],
  };
}

export const BUILT_IN_LAYOUTS = { overview, tutorial };
