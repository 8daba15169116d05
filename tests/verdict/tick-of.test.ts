import { expect, test } from 'vitest';
import { tickOf } from '../../src/verdict/tick-of.js';
import { dailyBars } from '../support/bars.js';

test.each([0.01, 0.25, 1 / 32, 5])('a tick of %d is found, despite a few odd prints', (tick) => {
  const closes = dailyBars(300, { first: 300, decimals: 0 }).map(
    ({ close }, index) => (close + (index === 99 ? 0.2 : 0)) * tick,
  );
  expect(tickOf(closes) / tick).toBeCloseTo(1, 9);
});
