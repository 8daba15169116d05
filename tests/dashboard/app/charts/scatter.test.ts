import { expect, test } from 'vitest';
import { cloudOf, extentWithin, regressionOf } from '../../../../src/dashboard/app/charts/scatter.js';

test('the regression leaves out agents without a value', () => {
  const cloud = cloudOf([
    [0, 1, Number.NaN, 2],
    [1, 2, 50, 6],
  ]);
  expect(cloud.slots).toEqual([0, 1, 3]);
  // Sxx = 2, Sxy = 5, Syy = 14.
  expect(regressionOf(cloud)).toEqual({
    slope: expect.closeTo(2.5),
    intercept: expect.closeTo(0.5),
    correlation: expect.closeTo(5 / Math.sqrt(28)),
  });
  expect(regressionOf({ xs: [1, 1, 1], ys: [1, 2, 3] })).toBeUndefined();
  expect(extentWithin([0, 0, 0, 0, 10], 1)).toEqual([0, 6]);
});
