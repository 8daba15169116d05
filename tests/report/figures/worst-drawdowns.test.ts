import { expect, test } from 'vitest';
import { worstDrawdowns } from '../../../src/report/figures/worst-drawdowns.js';

test('a fall lasts until its peak is regained, and the deepest come first', () => {
  const wealth = [100, 100, 90, 95, 75, 100, 120, 114, 128, 64, 96];
  expect(worstDrawdowns(wealth, 2)).toEqual([
    { peak: 8, trough: 9, recovery: undefined, depth: 0.5 },
    { peak: 1, trough: 4, recovery: 5, depth: 0.25 },
  ]);
  expect(worstDrawdowns(wealth, 5)).toHaveLength(3);
  expect(worstDrawdowns([1, 1, 2], 5)).toEqual([]);
});
