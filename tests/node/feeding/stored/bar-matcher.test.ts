import { expect, test } from 'vitest';
import { BarMatcher } from '../../../../src/node/feeding/stored/bar-matcher.js';

const COUNT = 1000;

test.each([
  ['hourly', 3_600_000],
  ['daily', 86_400_000],
])('quotes may begin at any of the stored %s bars', (_, step) => {
  const column = (valueAt) => ({ at: (bar) => (bar >= 1 && bar <= COUNT ? valueAt(bar) : Number.NaN) });
  const price = column(() => 10);
  const columns = {
    time: column((bar) => bar * step),
    utcOffset: column(() => 0),
    open: price,
    high: price,
    low: price,
    close: price,
  };
  const matchOf = (number) =>
    new BarMatcher({ history: { firstBar: 1, lastBar: COUNT }, columns }).next({ time: number * step, close: 10 });
  for (const number of [1, 256, 257, 258, 513, 769, COUNT]) expect(matchOf(number)).toEqual({ is: 'known', number });
  expect(matchOf(COUNT + 1)).toEqual({ is: 'new' });
});
