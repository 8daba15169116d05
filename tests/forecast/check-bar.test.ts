import { expect, it } from 'vitest';
import { dailyBars } from '../support/bars.js';
import { refusal, smallModel } from '../support/engine.js';
import { areSameBytes, stepAll } from '../support/snapshots.js';

const bars = dailyBars(41).map((bar) => ({ ...bar, custom: [1, 2] }));
const next = bars[40];

function started(settings = {}) {
  const model = smallModel(settings);
  stepAll(model, bars.slice(0, 40));
  return model;
}
const model = started();
const before = model.snapshot();

it.each([
  [{ close: Number.NaN }, 'QUOTE_BAR_INVALID', '"close"'],
  [{ close: undefined }, 'QUOTE_BAR_INVALID', '"close"'],
  [{ close: '101.5' }, 'QUOTE_BAR_INVALID', '(got "101.5")'],
  [{ close: 1e16 }, 'QUOTE_BAR_INVALID', '"close"'],
  [{ close: 0 }, 'QUOTE_PRICE_NOT_POSITIVE', '(2000-02-28): "close" is 0'],
  [{ low: -37.63 }, 'QUOTE_PRICE_NOT_POSITIVE', '"low" is -37.63'],
  [{ open: null }, 'QUOTE_BAR_INVALID', '"open"'],
  [{ high: Infinity }, 'QUOTE_BAR_INVALID', '"high"'],
  [{ bid: -1 }, 'QUOTE_PRICE_NOT_POSITIVE', '"bid"'],
  [{ ask: Number.NaN }, 'QUOTE_BAR_INVALID', '"ask"'],
  [{ volume: -1 }, 'QUOTE_BAR_INVALID', '"volume"'],
  [{ volume: 500n }, 'QUOTE_BAR_INVALID', '(got 500n)'],
  [{ time: bars[39].time - 1 }, 'QUOTE_TIME_BACKWARDS', 'previous bar (2000-02-25)'],
  [{ time: Number.NaN }, 'QUOTE_BAR_INVALID', '"time"'],
  [{ time: new Date(next.time) }, 'QUOTE_BAR_INVALID', 'getTime (got a Date)'],
  [{ time: next.time * 1e6 }, 'QUOTE_BAR_INVALID', '"time"'],
  [{ utcOffset: 3600 }, 'QUOTE_BAR_INVALID', '"utcOffset"'],
  [{ custom: 1 }, 'QUOTE_BAR_INVALID', '"custom"'],
  [{ custom: [1] }, 'QUOTE_BAR_INVALID', 'earlier bars had 2'],
  [{ custom: [1, Number.NaN] }, 'QUOTE_BAR_INVALID', '"custom[1]"'],
])('refuses a bar with %o, names the bar and the field, and changes nothing', (change, code, text) => {
  const message = refusal(() => model.step({ ...next, ...change }));
  expect(message).toContain(`${code}: Bar 41`);
  expect(message).toContain(text);
  expect(areSameBytes(model.snapshot(), before)).toBe(true);
});

it.each([undefined, null, 101.5])('refuses %s as a bar', (bar) => {
  expect(refusal(() => model.step(bar))).toMatch(/^QUOTE_BAR_INVALID: Bar 41: expected an object/);
});

it('takes ticks at one time, with nothing but a price', () => {
  const ticking = started();
  for (const close of [100, 100.01, 100]) expect(ticking.step({ time: next.time, close }).forecast).toBeGreaterThan(0);
  expect(ticking.barCount).toBe(43);
});

it('skips a price of zero or less when told to, with a notice, as if the bar had not come', () => {
  const skipping = started({ skipNonPositive: true });
  const standing = skipping.latest;
  expect(skipping.step({ ...next, close: -1 })).toEqual({ ...standing, signal: undefined, isTradeDue: false });
  expect(skipping.notices().at(-1)).toMatchObject({ code: 'BAR_SKIPPED', time: next.time });
  expect(refusal(() => skipping.step({ ...next, close: Number.NaN }))).toMatch(/^QUOTE_BAR_INVALID/);
  expect(skipping.step(next)).toEqual(started().step(next));
});
