import { expect, test } from 'vitest';
import { formatValue, seriesLabel } from '../../../src/report/figures/format.js';

test.each([
  [0.5234, 'fraction', '52.3%'],
  [-0.00042, 'fraction', '−0.042%'],
  [-1.11e-15, 'fraction', '0.0%'],
  [1.08345, 'price', '1.08345'],
  [4200.5, 'price', '4,200.50'],
  [1234567.8, 'cash', '1,234,568'],
  [Number.NaN, 'cash', '–'],
])('%s as %s reads %s', (value, unit, text) => {
  expect(formatValue(value, unit)).toBe(text);
});

test('a label names the parameters', () => {
  const params = { period: { last: 2, interval: 'year' }, movingAverage: 5 };
  expect(seriesLabel({ name: 'simulator.marRatio', params })).toBe('Simulator MAR ratio (last 2 years, MA 5)');
});
