import { describe, expect, it } from 'vitest';
import { plantedBars } from '../../bench/support/patterns.js';
import { defineGene, Ensemble, Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { mean, refusal, smallModel } from '../support/engine.js';
import { shareOfEdge } from '../support/planted.js';
import { stepAll } from '../support/snapshots.js';

const { sign } = Math;
const momentum = ({ moves }) => 0.5 * moves[0];

// A coin's share is 0, give or take 0.04.
it.each([
  ['classic', 0.25],
  ['consensus', 0.85],
  ['trader', 0.95],
])('the %s preset learns a planted pattern', (preset, least) => {
  expect(shareOfEdge(new Model({ preset, seed: 1 }), momentum, 2000)).toBeGreaterThan(least);
});

describe('the trader preset', () => {
  const trader = (settings, extensions) => new Model({ preset: 'trader', seed: 2, ...settings }, extensions);

  it.each([
    ['two signs that agree', ({ moves }) => 0.4 * sign(moves[1] * moves[3])],
    ['a weekday and a fall', ({ moves, weekday }) => (weekday === 2 && moves[0] < 0 ? 1 : -0.11)],
    ['a custom input', ({ custom }) => 0.4 * (custom[2] - 100)],
    ['a pattern that turns round', ({ moves, bar }) => (bar < 800 ? 0.4 : -0.4) * moves[1]],
  ])('finds %s', (_, pattern) => {
    expect(shareOfEdge(trader(), pattern, 2400)).toBeGreaterThan(0.8);
  });

  it("finds what only a user's gene can see", () => {
    const isThird = (day) => day % 3 === 0;
    const third = defineGene({ name: 'third', returns: 'Bool', evaluate: ({ wallTime }) => isThird(wallTime / 864e5) });
    const firstDay = Date.UTC(2000, 0, 3) / 864e5;
    const pattern = ({ bar }) => (isThird(firstDay + bar + 2 * Math.floor(bar / 5)) ? 0.6 : -0.3);
    const model = trader({}, { genes: [third] });
    expect(shareOfEdge(model, pattern, 1600)).toBeGreaterThan(0.9);
    expect(model.explain().rules[0].text).toContain('third');
  });

  it('expects little of noise, to no tick, and holds', () => {
    const results = stepAll(trader(), dailyBars(1500, { first: 3, seed: 4 })).slice(500);
    // One tick is 0.3% here.
    expect(mean(results.map(({ expectedReturn }) => Math.abs(expectedReturn)))).toBeLessThan(0.0006);
    expect(new Set(results.map(({ exposure }) => exposure))).toEqual(new Set([1]));
  });

  it('trades an edge that pays for its costs, and not one that does not', () => {
    const bars = plantedBars(momentum, 1000, 3).map(({ bar }) => bar);
    const turnover = (spread) => {
      const results = stepAll(trader({ simulator: { spread }, sizing: { neutral: 0 } }), bars).slice(500);
      return mean(results.map(({ exposure }) => Math.abs(exposure)));
    };
    expect(turnover(0.0004)).toBeGreaterThan(0.9);
    expect(turnover(0.06)).toBe(0);
  });

  it("gives an ensemble the median of its members' expected returns, and a sizing of its own", () => {
    const ensemble = new Ensemble({ preset: 'trader', seed: 1, runs: 3, sizing: { neutral: 0.5 } });
    const { expectedReturn, exposure, volatility } = stepAll(ensemble, dailyBars(300)).at(-1);
    const members = ensemble.members.map(({ latest }) => latest.expectedReturn).sort((a, b) => a - b);
    expect([expectedReturn, exposure, volatility]).toEqual([members[1], 0.5, ensemble.members[0].latest.volatility]);
  });

  it('refuses what cannot work without an auction, and a change of its fitness', () => {
    expect(refusal(() => trader({ forecast: { source: 'virtualMarket' } }))).toMatch(
      /^CONFIG_INVALID: Without an auction/,
    );
    expect(refusal(() => trader().configure({ evolution: { fitness: 'skill' } }))).toMatch(/^CONFIG_FIXED/);
  });

  it('refuses a limit that would be ignored without sizing', () => {
    expect(refusal(() => trader({ sizing: { enabled: false, maxExposure: 0.5 } }))).toMatch(
      /^CONFIG_INVALID.*need sizing/,
    );
    expect(refusal(() => smallModel().configure({ sizing: { volatilityTarget: 0.1 } }))).toMatch(/need sizing/);
  });

  it('can have its auction turned on and off, which does not change its forecasts', () => {
    const [plain, switched] = [0, 1].map(() => smallModel({ preset: 'trader', population: { fixedFee: 0 } }));
    for (const [index, bar] of dailyBars(60).entries()) {
      if (index % 15 === 0) switched.configure({ market: { enabled: index % 30 === 0 } });
      expect(switched.step(bar).expectedReturn).toBe(plain.step(bar).expectedReturn);
    }
    expect(switched.history('market.price')).toHaveLength(15);
  });
});

it('takes no more memory each time that the consensus is switched on', () => {
  const model = smallModel({ evolution: { parentShare: 0 } });
  const sizes = dailyBars(40).map((bar, index) => {
    model.configure({ forecast: { source: index % 2 ? 'consensus' : 'virtualMarket' } });
    model.step(bar);
    return model.cycle.engine.started?.evolution.population.kernel.allocatedBytes;
  });
  expect(sizes.at(-1)).toBe(sizes[22]);
});
