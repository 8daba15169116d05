import { mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { DAY } from '../../../src/core/bar.js';
import { barReturns, fakeView, logReturns, randomWalk, values, weekday } from '../../support/fake-view.js';

describe.each([
  ['security', 'close'],
  ['market', 'marketPrice'],
  ['simulator', 'wealth'],
])('%s', (group, column) => {
  const seriesOf = (levels) => fakeView().feed({ [column]: levels });

  test('bar returns', () => {
    const series = seriesOf([100, 125, 100]);
    const expected = {
      barReturn: -0.2,
      absoluteReturn: 0.2,
      logReturn: Math.log(0.8),
      absoluteLogReturn: Math.log(1.25),
    };
    for (const [name, value] of Object.entries(expected))
      expect(series.value(`${group}.${name}`)).toBeCloseTo(value, 14);
    expect(series.history(`${group}.barReturn`).map(({ bar }) => bar)).toEqual([2, 3]);
  });

  test('a compound return needs three quarters of an interval', () => {
    const series = seriesOf([100, 1, 1, 1, 1, 1, 1, 1, 1, 1, 121]);
    expect(series.value(`${group}.return`)).toBeCloseTo(0.21, 14);
    expect(series.value(`${group}.return`, { method: 'compound', interval: 'week' })).toBeCloseTo(0.1, 14);
    expect(series.value(`${group}.return`, { method: 'compound', interval: 'day' })).toBeCloseTo(1.21 ** 0.1 - 1, 14);
    expect(series.value(`${group}.return`, { method: 'compound', interval: 'month' })).toBeUndefined();
  });

  test('historical volatility, about the actual or an assumed mean', () => {
    const levels = randomWalk(60, 1);
    const returns = logReturns(levels).slice(-40);
    const params = { period: { bars: 40 }, interval: 'bar' };
    const series = seriesOf(levels);
    expect(series.value(`${group}.volatility`, params)).toBeCloseTo(sampleStandardDeviation(returns), 14);
    const aboutAssumed = Math.sqrt(sum(returns.map((value) => (value - 0.004) ** 2)) / 39);
    expect(series.value(`${group}.volatility`, { ...params, mean: 0.004 })).toBeCloseTo(aboutAssumed, 14);
    expect(series.value(`${group}.volatility`, { period: { bars: 1 } })).toBeUndefined();
  });

  test('weighted volatility stops at the bars that carry 99.9% of the weight', () => {
    const levels = randomWalk(300, 2);
    const weighted = (bars) => {
      const terms = logReturns(levels)
        .reverse()
        .slice(0, bars)
        .map((value, age) => 0.94 ** age * value ** 2);
      return Math.sqrt(((1 - 0.94) / (1 - 0.94 ** bars)) * sum(terms));
    };
    const series = seriesOf(levels);
    expect(series.value(`${group}.weightedVolatility`, { interval: 'bar' })).toBeCloseTo(weighted(112), 14);
    expect(series.value(`${group}.weightedVolatility`, { interval: 'bar', period: { bars: 9 } })).toBeCloseTo(
      weighted(9),
      14,
    );
  });

  test('the return distribution', () => {
    const levels = randomWalk(50, 3);
    const series = seriesOf(levels);
    expect(series.value(`${group}.returnDistribution`)).toMatchObject({
      count: 49,
      max: Math.max(...barReturns(levels)),
    });
    expect(series.value(`${group}.returnDistribution`, { logarithmic: true }).mean).toBeCloseTo(
      mean(logReturns(levels)),
      14,
    );
  });
});

test.each([
  ['daily stock', 250, 262, weekday],
  ['daily crypto', 363, 367, (index) => index * DAY],
  ['weekly', 51.5, 52.5, (index) => index * 7 * DAY],
  [
    '15-minute stock',
    250 * 26,
    262 * 26,
    (index) => weekday(Math.floor(index / 26)) + (9.75 + (index % 26) / 4) * 3_600_000,
  ],
])('%s bars are annualised at between %d and %d a year', (_, least, most, timeOf) => {
  const close = randomWalk(2600, 4);
  const annual = fakeView()
    .feed({ close, time: close.map((_, index) => timeOf(index)) })
    .value('security.volatility');
  const barsPerYear = (annual / sampleStandardDeviation(logReturns(close))) ** 2;
  expect(barsPerYear).toBeGreaterThan(least);
  expect(barsPerYear).toBeLessThan(most);
});

test("the simulator's return counts the cost of its first transaction", () => {
  const series = fakeView({ capital: 100 }).feed({ close: [10, 12], wealth: [99, 110] });
  expect(values(series.history('simulator.return'))).toEqual([99 / 100 - 1, 110 / 100 - 1]);
  expect(series.value('simulator.excessReturn')).toBeCloseTo(-0.1, 14);
});

describe('the Hurst exponent', () => {
  const hurstOf = (close) => fakeView().feed({ close }).value('security.hurstExponent');

  test('is about 0.54 for noise', () => {
    const estimates = Array.from({ length: 40 }, (_, seed) => hurstOf(randomWalk(1025, seed)));
    expect(Math.abs(mean(estimates) - 0.545)).toBeLessThan(0.025);
  });

  test('is 0 for a zigzag, whose rescaled range is 1 at every size', () => {
    expect(hurstOf(Array.from({ length: 1025 }, (_, index) => 100 + (index % 2)))).toBeCloseTo(0, 10);
  });

  test('is 1 for returns that grow steadily, whose rescaled range grows with the size', () => {
    expect(hurstOf(Array.from({ length: 1025 }, (_, index) => Math.exp(1e-6 * index ** 2)))).toBeCloseTo(1, 2);
  });

  test('needs 1,000 returns and some movement', () => {
    expect(hurstOf(randomWalk(1000, 1))).toBeUndefined();
    expect(hurstOf(randomWalk(1001, 1))).toBeGreaterThan(0);
    expect(hurstOf(Array(1100).fill(5))).toBeUndefined();
  });
});

test('quotes, spreads and custom inputs', () => {
  const series = fakeView().feed({
    close: [50, 50],
    bid: [49, Number.NaN],
    ask: [51, 51],
    custom0: [7, 8],
    marketPrice: [40, 40],
    marketBid: [39, 39],
    marketAsk: [Number.NaN, 43],
  });
  expect(series.history('security.spread')).toEqual([{ bar: 1, time: weekday(0), value: 0.04 }]);
  expect(values(series.history('market.spread'))).toEqual([0.1]);
  expect(series.value('security.custom')).toBe(8);
  expect(series.value('security.custom', { index: 1 })).toBeUndefined();
  expect(series.value('market.barsProcessed')).toBe(1);
});
