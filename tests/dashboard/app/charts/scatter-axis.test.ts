import { expect, test } from 'vitest';
import { scatterAxis } from '../../../../src/dashboard/app/charts/scatter-axis.js';

// Their mean is 5, and their standard deviation 2.
const VALUES = [2, 4, 4, 4, 5, 5, 7, 9];
const axisOf = (settings, values = VALUES) => scatterAxis(values, { gridlines: 'round', ...settings }, 'none');
const ticksOf = (settings, most = 10) =>
  axisOf(settings)
    .ticks(most)
    .map(({ value, label }) => [value, label]);

test('a fixed end is kept exactly, even with every agent beyond it', () => {
  expect(axisOf({ from: 0, to: 6 }).range).toEqual([0, 6]);
  expect(axisOf({ from: 0, deviations: 1 }).range).toEqual([0, expect.closeTo(7 + 0.04 * 4)]);
  expect(axisOf({ from: 100 }).range).toEqual([100, 101]);
  expect(axisOf({ to: 0 }).range).toEqual([-1, 0]);
});

test('gridlines lie at standard deviations from the mean, or at a distance, and thin out to fit', () => {
  expect(ticksOf({ gridlines: 'deviations' })).toEqual([
    [3, '−1σ'],
    [5, 'mean'],
    [7, '+1σ'],
    [9, '+2σ'],
  ]);
  expect(ticksOf({ gridlines: 2.5, from: 0, to: 5 })).toEqual([
    [0, '0'],
    [2.5, '2.5'],
    [5, '5'],
  ]);
  expect(ticksOf({ gridlines: 0.001, from: 0, to: 8 }, 2)).toEqual([
    [0, '0'],
    [4, '4'],
    [8, '8'],
  ]);
  expect(axisOf({ gridlines: 'deviations' }, [3, 3]).ticks).toBeUndefined();
  expect(axisOf({ gridlines: 'none' }).hidesGrid).toBe(true);
});
