import { expect, test } from 'vitest';
import { deviationTicks } from '../../../../src/dashboard/app/charts/deviation-ticks.js';

test('gridlines lie a standard deviation apart, and only their labels are thinned out', () => {
  const ticks = deviationTicks({ mean: 23, standardDeviation: 14 }, [5, 70], 'count');
  expect(ticks(10)).toEqual([9, 23, 37, 51, 65].map((value) => ({ value, label: String(value) })));
  expect(ticks(1.5).map(({ label }) => label)).toEqual(['', '23', '', '51', '']);
  expect(deviationTicks({ mean: 1, standardDeviation: 0 }, [0, 2], 'count')).toBeUndefined();
});
