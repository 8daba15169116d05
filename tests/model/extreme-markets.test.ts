import { describe, expect, it } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { ALL_GENES, agentsOf, smallModel } from '../support/engine.js';

const COUNT = 150;
const base = dailyBars(COUNT);
const withCloses = (closeAt) => base.map(({ time, close }, index) => ({ time, close: closeAt(close, index) }));

const MARKETS = {
  'flat prices': withCloses(() => 50),
  'prices near 0.00001': dailyBars(COUNT, { first: 0.00001, decimals: 9 }),
  'a flat 0.00001': withCloses(() => 0.00001),
  'prices near 10 million': dailyBars(COUNT, { first: 1e7, decimals: 0 }),
  'a 90% crash': withCloses((close, index) => (index < 70 ? close : close / 10)),
  'a tenfold jump': withCloses((close, index) => (index < 70 ? close : close * 10)),
  'a fall below the tick': withCloses((close, index) => (index < 70 ? close : close / 1e7)),
  'swings between the lowest and the highest price': withCloses((_, index) => (index % 3 ? 1e-15 : 1e15)),
};

const EDGE_SETTINGS = {
  'two agents': { population: { size: 2 }, evolution: { minAge: 1, parentShare: 1 } },
  'fees that ruin': { population: { fixedFee: 1e15, variableFee: 1 } },
  'too little for one share': { population: { fractionalShares: false, wealth: { amount: 1e-6 } } },
  'the most uneven wealth': { population: { wealth: { distribution: 'pareto', paretoIndex: 0.2, amount: 1e15 } } },
  'a tick above the price': { market: { tickSize: 1e9 } },
  'the finest tick': { market: { tickSize: 1e-15 } },
  'no best agents': { forecast: { source: 'bestAgents', bestAgentsShare: 0 } },
};

const isFaulty = (value) =>
  typeof value === 'object' && value !== null
    ? Object.values(value).some(isFaulty)
    : typeof value === 'number' && !Number.isFinite(value);

function expectSoundRun(settings, bars) {
  const model = smallModel(settings);
  const results = bars.map((bar) => model.step(bar)).slice(19);
  expect(results.filter((result) => isFaulty(result) || !(result.forecast > 0))).toEqual([]);
  expect([agentsOf(model), model.depth(), model.trades()].map(isFaulty)).toEqual([false, false, false]);
  const names = model.series.list().map(({ name }) => name);
  expect(names.filter((name) => !name.startsWith('simulation.') && isFaulty(model.value(name)))).toEqual([]);
  return results;
}

describe.each(['classic', 'consensus'])('the %s preset gives a finite forecast at every bar', (preset) => {
  it.each(Object.keys(MARKETS))('on %s', (market) => {
    for (const genes of [{}, ALL_GENES]) expectSoundRun({ preset, genome: { genes } }, MARKETS[market]);
  });

  it.each(Object.keys(EDGE_SETTINGS))('with %s', (name) => {
    expectSoundRun({ preset, ...EDGE_SETTINGS[name] }, base);
  });
});

it('forecasts no change in a flat market, by the classic preset', () => {
  const results = expectSoundRun({}, MARKETS['flat prices']);
  expect(new Set(results.map(({ forecast }) => forecast))).toEqual(new Set([50]));
});
