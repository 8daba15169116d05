import { expect, it } from 'vitest';
import { Model } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { smallSettings, stepAll } from '../support/snapshots.js';

const bars = dailyBars(5);

function noticesOf(some) {
  const model = new Model(smallSettings());
  stepAll(model, some);
  return model.notices().filter(({ code }) => /SECONDS|HIGH/.test(code));
}

it('notes a high below the low, at its bar', () => {
  expect(noticesOf(bars.with(3, { ...bars[3], high: bars[3].low, low: bars[3].high }))).toMatchObject([
    { bar: 4, code: 'HIGH_BELOW_LOW' },
  ]);
});

it('notes times in seconds once, but not the days of January 1970', () => {
  const seconds = noticesOf(bars.map((bar) => ({ ...bar, time: bar.time / 1000 })));
  expect(seconds).toMatchObject([{ code: 'TIME_IN_SECONDS', message: expect.stringContaining('2000-01-04') }]);
  expect(noticesOf(bars.map((bar, day) => ({ ...bar, time: Date.UTC(1970, 0, 5 + day) })))).toEqual([]);
});
