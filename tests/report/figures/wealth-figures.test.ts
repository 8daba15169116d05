import { mean, sampleStandardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { monthlyReturns, rollingSharpe, worstDrawdowns } from '../../../src/report/figures/wealth-figures.js';
import { dailyBars } from '../../support/bars.js';

test('a month runs from the last close before it, and nothing follows ruin', () => {
  const dates = '2019-10-31 2019-11-15 2019-11-29 2019-12-31 2020-02-03 2020-03-02 2020-04-01 2021-01-04'.split(' ');
  const years = monthlyReturns([100, 300, 125, 250, 125, 0, 0, 0], (place) => Date.parse(dates[place]));
  const none = (count) => Array(count).fill(Number.NaN);
  expect(years).toEqual([
    { year: 2019, months: [...none(10), 0.25, 1], total: 1.5 },
    { year: 2020, months: [...none(1), -0.5, -1, ...none(9)], total: -1 },
  ]);
});

test('a fall lasts until its peak is regained, and the deepest come first', () => {
  const wealth = [100, 100, 90, 95, 75, 100, 120, 114, 128, 64, 96];
  expect(worstDrawdowns(wealth, 2)).toEqual([
    { peak: 8, trough: 9, recovery: undefined, depth: 0.5 },
    { peak: 1, trough: 4, recovery: 5, depth: 0.25 },
  ]);
  expect(worstDrawdowns(wealth, 5)).toHaveLength(3);
  expect(worstDrawdowns([1, 1, 2], 5)).toEqual([]);
});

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
