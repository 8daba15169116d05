import { expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { thrownCode } from '../support/snapshots.js';

test("a table gives dates on request, on the market's wall clock", () => {
  const model = new Model({ seed: 1 });
  const time = Date.UTC(2024, 0, 3, 1, 30);
  model.step({ time, utcOffset: -300, close: 10 });
  model.step({ time: time + 3.5 * 3_600_000, utcOffset: -300, close: 11 });
  const row = { bar: 1, time, 'security.price': 10 };
  expect(model.table(['security.price'], { toBar: 1 })).toEqual([row]);
  expect(model.table(['security.price'], { dates: true })).toMatchObject([
    { date: '2024-01-02 20:30:00', ...row },
    { date: '2024-01-03' },
  ]);
  const column = { name: 'security.price', label: 'date' };
  expect(model.table([column])[0].date).toBe(10);
  expect(thrownCode(() => model.table([column], { dates: true }))).toBe('SERIES_INVALID_COLUMN');
  expect(thrownCode(() => model.table([], { dates: 'yes' }))).toBe('SERIES_INVALID_RANGE');
});
