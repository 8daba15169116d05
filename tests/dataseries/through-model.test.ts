import { mean } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { DAY, MINUTE } from '../../src/core/bar.js';
import { Model } from '../../src/index.js';
import { readQuotes } from '../../src/node.js';
import { coded, values, weekday } from '../support/fake-view.js';

const real = (await readQuotes('node_modules/vega-datasets/data/sp500-2000.csv')).bars.slice(0, 1150);
const reshaped = (closeOf) =>
  real.slice(0, 240).map(({ time, close }, index) => ({ time, close: closeOf(close, index) }));
const newModel = (settings = {}) =>
  new Model({ seed: 3, population: { size: 60 }, simulator: { startBar: 110 }, ...settings });

function isAllFinite(value) {
  if (typeof value === 'object' && value !== null) return Object.values(value).every(isAllFinite);
  return typeof value !== 'number' || Number.isFinite(value);
}

/** Subscribes to every series, and gives the last value that each has had. */
function subscribeToAll(model, slot = 0) {
  const latest = new Map();
  for (const { name } of model.series.list()) {
    const params = name.startsWith('simulation.') ? { evaluations: 5, horizon: 10 } : {};
    model.subscribe(name, name.startsWith('agent.') ? { slot } : params, ({ value }) => {
      if (!isAllFinite(value)) throw new Error(`${name} gave ${JSON.stringify(value)}`);
      latest.set(name, value);
    });
  }
  return latest;
}

describe.each(['classic', 'consensus'])('the %s preset on real quotes', (preset) => {
  // Of so few agents, the consensus preset's own share of parents is less than a pair.
  const [watched, bare] = [0, 1].map(() => newModel({ preset, evolution: { parentShare: 0.05 } }));
  // The Hurst exponent needs a long run, of which only the end is watched.
  const [unwatched, rest] = [real.slice(0, 1050), real.slice(1050)];
  let latest = new Map();

  test('subscribing to every series changes no forecast', () => {
    for (const model of [watched, bare]) for (const bar of unwatched) model.step(bar);
    const slots = Array.from({ length: 60 }, (_, slot) => slot);
    const trader = slots.find((slot) => bare.value('agent.transactions', { slot }) > 5 && bare.agent(slot).age > 250);
    latest = subscribeToAll(watched, trader);
    expect(rest.map((bar) => watched.step(bar))).toEqual(rest.map((bar) => bare.step(bar)));
  });

  test('every series has had a value, unless its input is missing', () => {
    const silent = watched.series
      .list()
      .map(({ name }) => name)
      .filter((name) => !latest.has(name));
    const noQuotes = ['security.bid', 'security.ask', 'security.spread', 'security.custom'];
    const noConsensus = [
      'market.consensusPrice',
      'forecast.riseProbability',
      'population.skillDistribution',
      'agent.skill',
    ];
    expect(silent).toEqual(preset === 'classic' ? [...noQuotes, ...noConsensus] : noQuotes);
  });

  test('values do not depend on having been subscribed', () => {
    const names = bare.series
      .list()
      .map(({ name }) => name)
      .filter((name) => !name.startsWith('genes.evalu'));
    const all = (model) => Object.fromEntries(names.map((name) => [name, model.value(name)]));
    expect(all(watched)).toEqual(all(bare));
  });

  test('the series agree with the agents and the trades', () => {
    const agents = Array.from({ length: 60 }, (_, slot) => bare.agent(slot));
    expect(bare.value('population.averageWealth')).toBeCloseTo(mean(agents.map(({ wealth }) => wealth)), 6);
    expect(bare.value('genes.occurrences') / 60).toBeCloseTo(bare.value('population.averageGenomeSize'), 9);
    expect(bare.value('simulator.trades')).toBe(bare.trades().length);
    expect(bare.value('simulator.averageTradeReturn')).toBeCloseTo(
      mean(bare.trades().map((trade) => trade.return)),
      14,
    );
    expect(values(watched.history('population.size'))).toEqual(Array(101).fill(60));
  });
});

const scaled = (factor) => reshaped((close) => close * factor);
const timed = (timeOf) => scaled(1).map(({ close }, index) => ({ time: timeOf(index), close }));
/** Stamped with their end, from 09:45 to 16:00. */
const quarterHour = (index) => weekday(Math.floor(index / 26)) + (585 + 15 * (index % 26)) * MINUTE;

test.each([
  ['flat prices', reshaped(() => 100)],
  ['prices near 0.00001', scaled(1e-8)],
  ['prices near 10 million', scaled(1e4)],
  ['a crash of 90%', reshaped((close, index) => (index < 200 ? close : close / 10))],
  ['prices that swing tenfold', reshaped((close, index) => (index % 3 ? close : close * 10))],
  ['weekly bars', timed((index) => index * 7 * DAY)],
  ['15-minute bars', timed(quarterHour)],
  ['ticks in bursts of one time', timed((index) => 1000 * Math.floor(index / 7))],
  ['bars that all have one time', timed(() => 0)],
])('no NaN or infinity comes of %s', (_, bars) => {
  const model = newModel({ population: { size: 20 } });
  const latest = subscribeToAll(model);
  for (const bar of bars) model.step(bar);
  expect(latest.size).toBeGreaterThan(100);
  const reports = [model.performance({ riskFreeRate: 0.02 }), model.verdict({ resamples: 100 }), model.stylisedFacts()];
  expect(isAllFinite(reports)).toBe(true);
});

test('a model tells its trading hours, their changes and when the next bar is due', () => {
  const model = newModel({ population: { size: 20 } });
  expect([model.tradingHours(), model.nextTime]).toEqual([[], undefined]);
  const bars = timed(quarterHour);
  for (const bar of bars.slice(0, 5 * 26)) model.step(bar);
  expect(model.nextTime).toBe(Date.parse('2020-01-13T09:45Z'));
  expect(model.value('security.barsPerYear') / (26 * 252)).toBeCloseTo(1, 1);

  model.configure({ tradingHours: { open: '09:00', close: '17:00' } });
  model.step(bars[5 * 26]);
  expect(model.tradingHours()).toMatchObject([
    { bar: 27, open: '09:30', close: '16:00', origin: 'detected' },
    { bar: 131, open: '09:00', close: '17:00', origin: 'settings' },
  ]);
});

test.each([
  [{ period: { last: 3, interval: 'months' } }, 'SERIES_INVALID_PARAMETER', 'week, month, quarter'],
  [{ period: { last: 3 } }, 'SERIES_INVALID_PARAMETER', 'needs an "interval"'],
  [{ period: { since: new Date(0) } }, 'SERIES_INVALID_PARAMETER', 'epoch milliseconds'],
  [{ fromBar: 3 }, 'SERIES_UNKNOWN_PARAMETER', 'Pass it third'],
])('the slip %j is answered with its remedy', (params, code, remedy) => {
  expect(() => newModel().history('security.return', params)).toThrow(coded(code, remedy));
});

test('a table has a series that was never subscribed at the newest bar, and only there', () => {
  const model = newModel();
  for (const bar of real.slice(0, 120)) model.step(bar);
  const columns = [
    'population.averageWealth',
    { name: 'simulation.monteCarlo', params: { evaluations: 7 }, label: 'm' },
  ];
  const [before, newest] = model.table(columns, { fromBar: 119 });
  const wealths = Array.from({ length: 60 }, (_, slot) => model.agent(slot).wealth);
  expect(newest['population.averageWealth']).toBeCloseTo(mean(wealths), 4);
  expect([before['m count'], newest['m count']]).toEqual([undefined, 7]);
  expect(model.table(columns, { fromBar: 119, toBar: 119 })).toEqual([before]);
});
