import { expect, test } from 'vitest';
import { panned, zoomed } from '../../../../src/dashboard/app/charts/viewport.js';

const history = { firstBar: 101, lastBar: 1100 };

test('scrolling stops at both ends, and follows the newest bar again at the last', () => {
  const latest = { bars: 100, toBar: null };
  expect(panned(latest, -0.5, history)).toEqual({ bars: 100, toBar: 1050 });
  expect(panned(latest, -Infinity, history)).toEqual({ bars: 100, toBar: 200 });
  expect(panned({ bars: 100, toBar: 1050 }, 0.6, history)).toEqual(latest);
  expect(panned({ bars: null, toBar: null }, -1, history)).toEqual({ bars: null, toBar: null });
});

test('zooming keeps the bar under the pointer in place, from ten bars to all', () => {
  expect(zoomed({ bars: 200, toBar: 600 }, 0.5, 0.5, history)).toEqual({ bars: 100, toBar: 550 });
  expect(zoomed({ bars: 12, toBar: null }, 0.5, 1, history)).toEqual({ bars: 10, toBar: null });
  expect(zoomed({ bars: 900, toBar: 1000 }, 1.25, 0, history)).toEqual({ bars: null, toBar: null });
});
