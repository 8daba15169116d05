import { expect, test } from 'vitest';
import { timeFigure } from '../../../../src/dashboard/app/charts/time-figure.js';
import { PALETTES } from '../../../../src/report/figures/palette.js';

function axesOf(log, ...drawn) {
  const traces = drawn.map(([, unit, values]) => ({ kind: 'number', unit, values }));
  const chart = { log, series: drawn.map(([series]) => series) };
  const answer = { bars: [1, 2], times: [0, 1], barsPerPoint: 1, traces };
  return timeFigure(chart, answer, { width: 500, palette: PALETTES.light, dateFormat: 'iso' }).ys;
}

test.each([
  ['auto', 'price', [10, 29], false],
  ['auto', 'price', [10, 30], true],
  ['auto', 'cash', [0, 30], false],
  ['auto', 'count', [10, 300], false],
  [false, 'price', [10, 300], false],
  [true, 'count', [10, 11], true],
])('with log: %s, %s over %j is logarithmic: %s', (log, unit, values, isLog) => {
  expect(axesOf(log, [{ name: 'user.any' }, unit, values])[0].isLog).toBe(isLog);
});

test('growth stays logarithmic through ruin', () => {
  expect(axesOf('auto', [{ name: 'simulator.return', style: 'growth' }, 'ratio', [1, 0]])[0].isLog).toBe(true);
});

test('volume takes no axis, and the price makes room for it', () => {
  const price = [{ name: 'security.price' }, 'price', [100, 110]];
  const axes = axesOf('auto', price, [{ name: 'security.volume', style: 'volume' }, 'shares', [5e6, 7e6]]);
  expect(axes).toHaveLength(1);
  expect(axes[0].range).toEqual([expect.closeTo(97.8), expect.closeTo(110.6)]);
});
