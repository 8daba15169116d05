import { expect, test } from 'vitest';
import { monthlyReturns } from '../../../src/report/figures/monthly-returns.js';

test('a month runs from the last close before it, and nothing follows ruin', () => {
  const dates = '2019-10-31 2019-11-15 2019-11-29 2019-12-31 2020-02-03 2020-03-02 2020-04-01 2021-01-04'.split(' ');
  const years = monthlyReturns([100, 300, 125, 250, 125, 0, 0, 0], (place) => Date.parse(dates[place]));
  const none = (count) => Array(count).fill(Number.NaN);
  expect(years).toEqual([
    { year: 2019, months: [...none(10), 0.25, 1], total: 1.5 },
    { year: 2020, months: [...none(1), -0.5, -1, ...none(9)], total: -1 },
  ]);
});
