import { expect, it } from 'vitest';
import { applyBuffer, isWorthMoving } from '../../../src/signals/sizing/buffer.js';

// The forecast calls for 0.5, and twice the cost is worth 0.2 either way.
it.each([
  [0, 0.3],
  [0.4, 0.4],
  [1, 0.7],
])('moves a holding of %d only to the edge of what pays', (held, wanted) => {
  expect(applyBuffer(held, 0.005, 0.01, 2, { cost: 0.0007, fixedCost: 0.0003 })).toBeCloseTo(wanted, 12);
});

it('moves weights once they are off by a fifth in all', () => {
  expect([0.59, 0.61].map((first) => isWorthMoving([first, 1 - first], [0.5, 0.5]))).toEqual([false, true]);
});
