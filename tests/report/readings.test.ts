import { expect, test } from 'vitest';
import { latestTradesOf, tradeDirections } from '../../src/report/readings.js';
import { modelAt } from '../support/dashboard.js';

test.each(['close', 'nextOpen'])('a mark stands at each fill and nowhere else (%s)', (fill) => {
  const model = modelAt(200, { preset: 'consensus', simulator: { startBar: 40, fill } });
  const trades = model.trades();
  const expected = new Map(
    trades.flatMap(({ side, entryBar, exitBar }) => [
      [entryBar, side === 'long' ? 1 : -1],
      [exitBar, side === 'long' ? -1 : 1],
    ]),
  );
  const bars = Array.from({ length: trades.at(-1).exitBar }, (_, index) => index + 1);
  expect(trades.length).toBeGreaterThan(10);
  expect(bars.map(tradeDirections(model))).toEqual(bars.map((bar) => expected.get(bar) ?? Number.NaN));
  expect(latestTradesOf(model, 3).trades).toEqual(trades.slice(-3).reverse());
});
