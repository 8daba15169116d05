import { mean } from 'simple-statistics';
import { expect, it } from 'vitest';
import { factorTables } from '../../../src/report/figures/portfolio-tables.js';
import { closesOf, nextReturn, noise, range, spearman, verdictOn } from '../../support/scripted-portfolio.js';

const { random, closes } = noise(10, 300);
const scores = closes.map((own) => own.map((_, bar) => nextReturn(own, bar) + 0.02 * random.normal() || 0));
const cellOf = (at, bar) => ({ close: closes[at][bar], score: scores[at][bar] });
const scoresAt = (bar) => scores.map((own) => own[bar]);
const returnsAt = (bar, horizon) => closes.map((own) => own[bar + horizon] / own[bar] - 1);
const orderAt = (bar) => range(0, 9).sort((one, other) => scores[one][bar] - scores[other][bar]);
const correlationAt = (horizon) =>
  mean(range(1, 300 - horizon).map((bar) => spearman(scoresAt(bar), returnsAt(bar, horizon))));

it('gives the rank correlation at each horizon that the bars are enough for', () => {
  const { byHorizon } = verdictOn(10, 300, cellOf).evidence.factor;
  expect(byHorizon.map(({ horizon }) => horizon)).toEqual([1, 5, 21]);
  for (const { horizon, rankCorrelation } of byHorizon) expect(rankCorrelation).toBeCloseTo(correlationAt(horizon), 12);
});

it.each([
  [1, {}],
  [10, { preset: 'investor', forecast: { horizon: 10 } }],
])('gives returns by fifth, and the main rank correlation, at a horizon of %d', (horizon, settings) => {
  const { evidence } = verdictOn(10, 300, cellOf, { settings });
  const bars = range(1, 300 - horizon);
  for (const fifth of range(0, 4)) {
    const excesses = bars.map((bar) => {
      const returns = returnsAt(bar, horizon);
      return (
        mean(
          orderAt(bar)
            .slice(2 * fifth, 2 * fifth + 2)
            .map((at) => returns[at]),
        ) - mean(returns)
      );
    });
    expect(evidence.factor.returnByFifth[fifth]).toBeCloseTo(mean(excesses), 12);
  }
  const newcomers = bars.slice(1).map(
    (bar) =>
      orderAt(bar)
        .slice(8)
        .filter((at) => orderAt(bar - 1).indexOf(at) < 8).length,
  );
  expect(evidence.factor.topFifthTurnover).toBeCloseTo(mean(newcomers) / 2, 12);
  expect(evidence.rankCorrelation.estimate).toBeCloseTo(correlationAt(horizon), 12);
  expect(factorTables(evidence)[1].rows[0]).toHaveLength(6);
});

it("counts a horizon in each security's own bars", () => {
  // S1 trades every other day. Five of its bars gain more than five of the other's, but five days gain less.
  const steady = closesOf(2, 300, (at) => (at ? 0.0007 : 0.001));
  const { factor } = verdictOn(2, 300, (at, bar) => ({
    close: at && bar % 2 ? undefined : steady[at][bar],
    score: at,
  })).evidence;
  expect(factor.byHorizon[1]).toMatchObject({ horizon: 5, rankCorrelation: 1 });
  expect(factor.returnByFifth.map((value) => value && Math.sign(value))).toEqual([null, -1, null, 1, null]);
});

it('counts as turnover only what the schedule trades', () => {
  const flipping = (at, bar) => ({ ...cellOf(at, bar), weight: (at + bar) % 2 });
  const turnoverBy = (rebalance) =>
    verdictOn(2, 120, flipping, { settings: { sizing: { rebalance } } }).evidence.factor.turnover;
  expect(turnoverBy('bar')).toBe(2 * 119);
  // The months start at bars 1, 32, 60 and 91.
  expect(turnoverBy('month')).toBe(4);
});
