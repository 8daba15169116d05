import fc from 'fast-check';
import { expect, it } from 'vitest';
import { TickScale } from '../../src/virtual-market/tick-scale.js';

it.each([
  [0.1, 0.3, 3, 0.3],
  [0.01, 38.504, 3850, 38.5],
  [0.05, 1.13, 23, 1.15],
  [0.03125, 100.04, 3201, 100.03125],
  [25, 1013, 41, 1025],
  [1e-8, 0.00001234, 1234, 0.00001234],
  [0.01, 0.0001, 1, 0.01],
])('with a tick of %d, puts %d on tick %d, which is %d', (size, price, ticks, rounded) => {
  const scale = new TickScale(size);
  expect([scale.toTicks(price), scale.toPrice(ticks)]).toEqual([ticks, rounded]);
});

it('gives the price that its decimal text would parse to', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 0, max: 15 }), (ticks, decimals) => {
      const scale = new TickScale(Number(`1e-${decimals}`));
      const price = Number(`${ticks}e-${decimals}`);
      expect([scale.toPrice(ticks), scale.toTicks(price)]).toEqual([price, ticks]);
    }),
  );
});
