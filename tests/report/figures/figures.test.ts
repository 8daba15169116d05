import { expect, test } from 'vitest';
import { ticksOf, timeTicks } from '../../../src/report/figures/axes.js';
import { formatTicks, formatValue, seriesLabel } from '../../../src/report/figures/format.js';
import { glanceCards } from '../../../src/report/figures/glance.js';
import { PALETTES } from '../../../src/report/figures/palette.js';

test.each([
  [0.5234, 'fraction', '52.3%'],
  [-0.00042, 'fraction', '−0.042%'],
  [1.08345, 'price', '1.08345'],
  [4200.5, 'price', '4,200.50'],
  [1234567.8, 'cash', '1,234,568'],
  [Number.NaN, 'cash', '–'],
])('%s as %s reads %s', (value, unit, text) => {
  expect(formatValue(value, unit)).toBe(text);
});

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

test('a label names the parameters', () => {
  const params = { period: { last: 2, interval: 'year' }, movingAverage: 5 };
  expect(seriesLabel({ name: 'simulator.marRatio', params })).toBe('Simulator MAR ratio (last 2 years, MA 5)');
});

test.each([
  [0.5, [0.01, 0.2], 'Yes'],
  [0.5, [-0.01, 0.2], 'Ahead, within luck'],
  [0.1, [-0.2, 0.01], 'Behind, within luck'],
  [0.1, [-0.2, -0.01], 'No'],
])('a return of %s against 0.3, with an excess within %j, beats holding: %s', (totalReturn, [low, high], answer) => {
  const outcome = (total) => ({ accuracy: 0.5, totalReturn: total, annualReturn: null });
  const contenders = {
    model: outcome(totalReturn),
    alwaysLong: outcome(0.3),
    repeatLastMove: outcome(0),
    ar1: outcome(0.7),
  };
  const evidence = { firstBar: 1, lastBar: 200, contenders, excessReturn: { alwaysLong: { low, high } } };
  expect(glanceCards({ position: 'cash' }, { finding: 'noEvidence', evidence })[2]).toMatchObject({
    answer,
    detail: `Return +${100 * totalReturn}.0% against +30.0%; AR(1) +70.0%`,
  });
});

test.each(Object.entries(PALETTES))('text in the %s palette has a contrast of 4.5 or more', (_, palette) => {
  const luminance = (colour) =>
    [0.2126, 0.7152, 0.0722].reduce((sum, weight, channel) => {
      const level = Number.parseInt(colour.slice(1 + 2 * channel, 3 + 2 * channel), 16) / 255;
      return sum + weight * (level <= 0.04045 ? level / 12.92 : ((level + 0.055) / 1.055) ** 2.4);
    }, 0.05);
  for (const colour of [palette.text, palette.muted, ...palette.series.slice(0, 2)]) {
    const ratio = luminance(colour) / luminance(palette.surface);
    expect(Math.max(ratio, 1 / ratio), colour).toBeGreaterThanOrEqual(4.5);
  }
});
