import { expect, test } from 'vitest';
import { padded, ticksOf, timeTicks } from '../../../src/report/figures/axes.js';
import { formatTicks } from '../../../src/report/figures/format.js';

test('axes have round ticks, and dates at the start of a month or year', () => {
  expect(formatTicks(ticksOf([95_000, 160_000], 4), 'cash')).toEqual(['100k', '120k', '140k', '160k']);
  expect(ticksOf([20.5, 29.5], 2)).toEqual([22, 24, 26, 28]);
  expect(ticksOf([0.8, 2000], 4, true)).toEqual([1, 10, 100, 1000]);
  const days = Array.from({ length: 90 }, (_, day) => Date.UTC(2020, 10, 15 + day));
  expect(timeTicks(days, 4)).toEqual([
    { index: 16, label: 'Dec' },
    { index: 47, label: '2021' },
    { index: 78, label: 'Feb' },
  ]);
});

test('a logarithmic axis labels each tick in its own right', () => {
  expect(formatTicks([0.01, 1, 100, 10_000], 'ratio')).toEqual(['0.01', '1', '100', '10k']);
});

test('what rounding left of zero is not blown up to fill an axis', () => {
  expect(padded([-1.11e-15, 2e-16])).toEqual([-1, 1]);
});
