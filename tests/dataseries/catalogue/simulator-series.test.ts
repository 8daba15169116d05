import fc from 'fast-check';
import { mean, sampleCorrelation, sampleCovariance, sampleStandardDeviation, sampleVariance } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { barReturns, fakeView, logReturns, randomColumns, randomWalk, values } from '../../support/fake-view.js';

const withWealth = (wealth) => fakeView().feed({ wealth });
const interval = 'bar';

describe('drawdown', () => {
  test.each([
    [[1, 0.9, 0.75], 0.25],
    [[50, 55, 52, 60, 54, 58], 0.1],
    [[1, 2, 3], 0],
    [[5, 0, 0], 1],
  ])('of %j is %d', (wealth, drawdown) => {
    expect(withWealth(wealth).value('simulator.maxDrawdown')).toBeCloseTo(drawdown, 14);
  });

  test('over trailing bars equals the worst of all pairs', () => {
    const levels = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 12, maxLength: 60 });
    fc.assert(
      fc.property(levels, fc.integer({ min: 1, max: 10 }), (wealth, bars) => {
        const worst = (part) =>
          Math.max(...part.flatMap((peak, index) => part.slice(index).map((later) => 1 - later / peak)));
        const expected = wealth.slice(bars).map((_, first) => worst(wealth.slice(first, first + bars + 1)));
        expect(values(withWealth(wealth).history('simulator.maxDrawdown', { period: { bars } }))).toEqual(expected);
      }),
    );
  });
});

describe('ratios', () => {
  const wealth = randomWalk(400, 5);
  const growth = wealth[399] / wealth[0];
  const perBar = growth ** (1 / 399) - 1;

  test('Sharpe', () => {
    const expected = (perBar - 0.0001) / sampleStandardDeviation(logReturns(wealth));
    expect(withWealth(wealth).value('simulator.sharpeRatio', { interval, riskFreeRate: 0.0001 })).toBeCloseTo(
      expected,
      12,
    );
  });

  test('Sharpe has no value with no trades, with a steady return, or over too short a time', () => {
    expect(withWealth(Array(400).fill(1000)).value('simulator.sharpeRatio')).toBeUndefined();
    expect(withWealth(wealth.map((_, bar) => 1.001 ** bar)).value('simulator.sharpeRatio')).toBeUndefined();
    expect(withWealth(wealth.slice(0, 100)).value('simulator.sharpeRatio')).toBeUndefined();
  });

  test('Sortino divides by all periods', () => {
    const downside = Math.sqrt(Math.log(0.9) ** 2 / 4);
    const expected = ((1.1 ** 3 * 0.9) ** (1 / 4) - 1) / downside;
    expect(withWealth([1000, 1100, 1210, 1089, 1197.9]).value('simulator.sortinoRatio', { interval })).toBeCloseTo(
      expected,
      12,
    );
  });

  test('Sortino has a divisor when all losses are equal, and no value with no loss', () => {
    expect(withWealth([8, 4, 2, 1]).value('simulator.sortinoRatio', { interval })).toBeCloseTo(-0.5 / Math.LN2, 12);
    expect(withWealth([1, 2, 3]).value('simulator.sortinoRatio', { interval })).toBeUndefined();
  });

  test('Sortino measures shortfalls from the target', () => {
    const downside = Math.sqrt(mean(logReturns(wealth).map((value) => Math.min(0, value - Math.log(1.002)) ** 2)));
    expect(withWealth(wealth).value('simulator.sortinoRatio', { interval, target: 0.002 })).toBeCloseTo(
      (perBar - 0.002) / downside,
      12,
    );
  });

  test('MAR', () => {
    const years = 560 / 365.25;
    const expected = (1.5 ** (1 / years) - 1) / 0.2;
    expect(withWealth([100, 80, ...Array(399).fill(150)]).value('simulator.marRatio')).toBeCloseTo(expected, 4);
    expect(withWealth(Array(400).fill(1)).value('simulator.marRatio')).toBeUndefined();
  });

  test('risk-adjusted return takes the value at risk over one interval', () => {
    const weekly = wealth
      .slice(5)
      .map((level, index) => level / wealth[index] - 1)
      .sort((a, b) => a - b);
    const expected = (growth ** (7 / 557) - 1) / -weekly[19];
    expect(withWealth(wealth).value('simulator.riskAdjustedReturn', { interval: 'week' })).toBeCloseTo(expected, 12);
  });
});

describe('value at risk', () => {
  test('is the kth worst of the overlapping returns, at every bar', () => {
    const wealth = randomWalk(300, 6);
    const params = { period: { bars: 102 }, horizon: 3 };
    const samples = wealth
      .slice(102)
      .map((_, first) =>
        Array.from({ length: 100 }, (_, at) => wealth[first + at + 3] / wealth[first + at] - 1).sort((a, b) => a - b),
      );
    const series = withWealth(wealth);
    const last = samples.at(-1);
    expect(values(series.history('simulator.valueAtRisk', params))).toEqual(samples.map((sample) => -sample[4]));
    expect(series.value('simulator.valueAtRisk', { ...params, confidence: 0.99, inCash: true })).toBe(
      -last[0] * wealth[299],
    );
    expect(series.value('simulator.relativeValueAtRisk', params)).toBeCloseTo(mean(last) - last[4], 14);
  });

  test('is negative when even the worst was a gain, and needs one whole horizon', () => {
    expect(withWealth([1, 2, 3]).value('simulator.valueAtRisk')).toBe(-0.5);
    expect(withWealth([1, 2, 3]).value('simulator.valueAtRisk', { horizon: 3 })).toBeUndefined();
  });
});

describe('against the security', () => {
  const close = randomWalk(200, 7);
  const wealth = randomWalk(200, 8).map((noise, index) => noise * close[index] ** 0.5);
  const slope = (x, y) => sampleCovariance(barReturns(x), barReturns(y)) / sampleVariance(barReturns(x));
  const series = fakeView().feed({ close, wealth });

  test('beta, R squared and alpha', () => {
    const beta = slope(close, wealth);
    const perBar = (levels) => (levels[199] / levels[0]) ** (1 / 199) - 1;
    expect(series.value('simulator.beta')).toBeCloseTo(beta, 12);
    expect(series.value('simulator.rSquared')).toBeCloseTo(
      sampleCorrelation(barReturns(close), barReturns(wealth)) ** 2,
      12,
    );
    expect(series.value('simulator.alpha', { interval, riskFreeRate: 0.001 })).toBeCloseTo(
      perBar(wealth) - (0.001 + beta * (perBar(close) - 0.001)),
      12,
    );
  });

  test('weekly beta runs from Friday to Friday, over the weeks known to be over', () => {
    const fridays = (levels) => levels.filter((_, index) => index % 5 === 4 && index < 199);
    expect(series.value('simulator.beta', { changeInterval: 'week' })).toBeCloseTo(
      slope(fridays(close), fridays(wealth)),
      12,
    );
  });

  test('beta needs 20 returns and a security that moves', () => {
    expect(series.history('simulator.beta')[0].bar).toBe(21);
    expect(series.value('simulator.beta', { changeInterval: 'month' })).toBeUndefined();
    expect(withWealth(wealth).value('simulator.beta')).toBeUndefined();
  });
});

test('trades count in the period in which they closed', () => {
  const trade = [
    undefined,
    { side: 'long', entryBar: 1, profit: 30, return: 0.3 },
    undefined,
    undefined,
    { side: 'short', entryBar: 2, profit: -13, return: -0.1 },
    { side: 'long', entryBar: 5, profit: -7, return: -0.05 },
  ];
  const series = fakeView().feed({ trade, wealth: trade.map(() => 100) });
  const names = ['trades', 'winningTrades', 'winRate', 'averageTradeReturn', 'profitFactor', 'averageTradeDuration'];
  const all = (params) => names.map((name) => series.value(`simulator.${name}`, params));
  expect(all({})).toEqual([3, 1, 1 / 3, expect.closeTo(0.05, 14), 1.5, 5 / 3]);
  expect(all({ side: 'long' })).toEqual([2, 1, 0.5, 0.125, 30 / 7, 1]);
  expect(all({ side: 'short', period: { bars: 2 } })).toEqual([1, 0, 0, -0.1, 0, 3]);
  expect(all({ side: 'short', period: { bars: 1 } })).toEqual([0, 0, undefined, undefined, undefined, undefined]);
});

test('after ruin the return is −100% and there is no volatility', () => {
  const series = withWealth([100, 50, 0, 0]);
  expect(series.value('simulator.return', { method: 'compound', interval })).toBe(-1);
  expect(series.value('simulator.volatility')).toBeUndefined();
  expect(series.value('simulator.barReturn')).toBeUndefined();
});

test('a ruined account has no alpha or beta, but the time before its ruin has', () => {
  const columns = randomColumns(400);
  const registry = fakeView().feed({
    ...columns,
    wealth: columns.wealth.map((level, index) => (index < 350 ? level : 0)),
  });
  for (const name of ['simulator.alpha', 'simulator.beta', 'simulator.rSquared']) {
    expect(registry.history(name).at(-1).bar).toBe(350);
  }
});
