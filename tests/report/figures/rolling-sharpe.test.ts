import { mean, sampleStandardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { rollingSharpe } from '../../../src/report/figures/rolling-sharpe.js';
import { dailyBars } from '../../support/bars.js';

test('is the mean over the deviation of each window, and has no value while wealth stands still', () => {
  const closes = dailyBars(80).map(({ close }) => close);
  const wealth = [...closes, ...Array(25).fill(closes[79])];
  const expected = wealth.map((_, place) => {
    if (place < 20 || place >= 99) return Number.NaN;
    const returns = wealth.slice(place - 19, place + 1).map((now, index) => now / wealth[place - 20 + index] - 1);
    return expect.closeTo((mean(returns) / sampleStandardDeviation(returns)) * Math.sqrt(252), 8);
  });
  expect([...rollingSharpe(wealth, 20, 252)]).toEqual(expected);
});

test('counts only what was earned above the interest', () => {
  const wealth = [100, 101, 104.03, 105.0703, 106.121003, 107.18221303];
  // Less 1% a bar, the returns are 0, 2%, 0, 0 and 0.
  const ratios = [...rollingSharpe(wealth, 2, 1, () => 0.01)];
  expect(ratios).toEqual([NaN, NaN, expect.closeTo(Math.SQRT1_2), expect.closeTo(Math.SQRT1_2), NaN, NaN]);
});
