import { sampleStandardDeviation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { RandomStream } from '../../src/core/random-stream.js';
import { resampleTotals } from '../../src/verdict/block-bootstrap.js';
import { listOf, runningSums } from '../support/lists.js';

test('the block bootstrap keeps paths together and allows for serial correlation', () => {
  const random = new RandomStream(1, 'bootstrap');
  const noise = listOf(8001, () => random.normal());
  // Each step shares a draw with the next, so the total varies twice as much as that of as many single draws.
  const path = runningSums(listOf(8000, (index) => noise[index] + noise[index + 1]));
  const totals = resampleTotals([path, path.map((value) => 2 * value), listOf(8001, (index) => index)], 1000, random);
  expect(totals.every(([single, double, steps]) => double === 2 * single && steps === 8000)).toBe(true);
  const spread = sampleStandardDeviation(totals.map(([total]) => total));
  expect(Math.abs(spread / (2 * Math.sqrt(8000)) - 1)).toBeLessThan(0.1);
});
