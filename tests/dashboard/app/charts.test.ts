import { expect, test } from 'vitest';
import { binDepth } from '../../../src/dashboard/app/charts/depth-bins.js';
import { cloudOf, extentWithin, regressionOf } from '../../../src/dashboard/app/charts/scatter.js';
import { panned, zoomed } from '../../../src/dashboard/app/charts/viewport.js';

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

test('cumulative depth counts buys at or above a price and sells at or below, beyond the range too', () => {
  const levels = [
    { price: 5, buy: 1, sell: 2 },
    { price: 10.5, buy: 10, sell: 20 },
    { price: 12.5, buy: 100, sell: 200 },
    { price: 20, buy: 1000, sell: 2000 },
  ];
  const shares = (isCumulative) => binDepth(levels, [10, 13], isCumulative, 3).map(({ buy, sell }) => `${buy}/${sell}`);
  expect(shares(false)).toEqual(['10/20', '0/0', '100/200']);
  expect(shares(true)).toEqual(['1110/22', '1100/22', '1100/222']);
});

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
