import { EMA } from 'trading-signals';
import { expect, it } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { populationOf } from '../support/engine.js';

const HOLDINGS = [
  { cash: 1000, shares: 0 },
  { cash: 500, shares: 5 },
  { cash: 3000, shares: -4 },
];

function marked(count, minAge) {
  const closes = [100, ...dailyBars(count - 1).map(({ close }) => close)];
  const population = populationOf(HOLDINGS, { minAge });
  for (let bar = 2; bar <= count; bar++) {
    population.moveTo(bar, closes[bar - 1], minAge);
    population.mark(0, HOLDINGS.length);
  }
  return { population, paths: HOLDINGS.map(({ cash, shares }) => closes.map((close) => cash + shares * close)) };
}

it.each([
  [81, 80, 80],
  [600, 80, 80],
  [600, 400, 250],
])('after %i bars with a breeding age of %i, measures fitness over %i bars of a 20-bar EMA', (count, minAge, span) => {
  const { population, paths } = marked(count, minAge);
  for (const [slot, path] of paths.entries()) {
    const average = new EMA(20);
    const smoothed = path.map((wealth) => average.add(wealth));
    const recent = smoothed.at(-1) / smoothed.at(-1 - span) - 1;
    population.slot = slot;
    expect(population.wealth(slot)).toBeCloseTo(path.at(-1), 9);
    expect(population.breedingFitness(slot)).toBeCloseTo(recent, 12);
    expect(population.recentReturn()).toBeCloseTo(recent, 12);
    expect(population.replacementFitness(slot)).toBeCloseTo((smoothed.at(-1) / path[0]) ** (1 / (count - 1)) - 1, 12);
    expect(population.pastWealth(slot, span)).toBeCloseTo(path.at(-1 - span), 7);
  }
});

it('has no recent return before the breeding age, and no wealth before birth', () => {
  const { population } = marked(80, 80);
  population.slot = 1;
  expect([population.recentReturn(), population.pastWealth(1, 80)]).toEqual([0, Number.NaN]);
});

it('counts as defaulted a wealth of zero or less, and one of 1e100', () => {
  const holdings = [
    { cash: 2000, shares: -10 },
    { cash: 2001, shares: -10 },
    { cash: 1500, shares: -10 },
    { cash: 0, shares: 6e97 },
    { cash: 1, shares: 0 },
  ];
  const population = populationOf(holdings);
  population.moveTo(2, 200, 5);
  expect(population.mark(0, 5)).toBe(3);
  expect(holdings.map((_, slot) => population.hasDefaulted(slot))).toEqual([true, false, true, true, false]);
});
