import { expect, test } from 'vitest';
import { binDepth } from '../../../../src/dashboard/app/charts/depth-bins.js';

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
