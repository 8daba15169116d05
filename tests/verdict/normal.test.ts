import { expect, test } from 'vitest';
import { upperQuantile, upperTail } from '../../src/verdict/normal.js';

// The reference values are from SciPy.
test.each([
  [-1, 0.8413447460685429],
  [0.5, 0.3085375387259869],
  [2.49, 0.006387154764943171],
  [2.5, 0.006209665325776132],
  [5, 2.866515718791933e-7],
  [10, 7.61985302416047e-24],
])('the normal tail beyond %d', (z, tail) => {
  expect(upperTail(z) / tail).toBeCloseTo(1, 12);
  expect(upperQuantile(tail)).toBeCloseTo(z, 10);
});
