import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distributionOf } from '../../src/dataseries/distribution.js';

const of = (values) => distributionOf(Float64Array.from(values));

test("summary statistics, and bins by Scott's rule", () => {
  const { histogram, ...summary } = of([9.5, 2.5, 4.5, 4.5, 4.5, 5.5, 5.5, 7.5, Number.NaN]);
  expect(summary).toEqual({ count: 8, mean: 5.5, median: 5, standardDeviation: 2, min: 2.5, max: 9.5 });
  expect(histogram.map(({ count }) => count)).toEqual([6, 1, 1]);
  expect(histogram[0].to - histogram[0].from).toBeCloseTo((3.49 * 2) / 2, 12);
});

test('whole numbers get whole edges', () => {
  expect(of([2, 4, 4, 4, 5, 5, 7, 9]).histogram).toEqual([
    { from: 2, to: 5, count: 4 },
    { from: 5, to: 8, count: 3 },
    { from: 8, to: 11, count: 1 },
  ]);
});

test('there is no distribution of nothing', () => {
  expect(of([Number.NaN, Infinity])).toBeUndefined();
});

test('each value lies in exactly one bin', () => {
  const sample = fc.array(fc.oneof(fc.double({ min: -1e100, max: 1e100, noNaN: true }), fc.constant(0.1)), {
    minLength: 1,
  });
  fc.assert(
    fc.property(sample, (values) => {
      const { histogram } = of(values);
      expect(histogram.map(({ count }) => count)).toEqual(
        histogram.map(({ from, to }) => values.filter((value) => value >= from && value < to).length),
      );
      expect(histogram.reduce((total, { count }) => total + count, 0)).toBe(values.length);
    }),
  );
});
