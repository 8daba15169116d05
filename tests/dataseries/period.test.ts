import { expect, test } from 'vitest';
import { coded, fakeView, values, weekday } from '../support/fake-view.js';

const numbered = (length) => Array.from({ length }, (_, index) => index + 1);

/** Each close is its bar's number, so a return tells which bars it spans. Bar 65 is Friday 3 April 2020. */
function sixtyFiveBars() {
  const close = numbered(65);
  return fakeView({ startBar: 5 }).feed({ close, wealth: close.map((bar) => (bar >= 30 ? bar : undefined)) });
}

test.each([
  [undefined, 5, 65],
  [{ since: 'modelStart' }, 5, 65],
  [{ since: 'simulatorStart' }, 30, 65],
  [{ bars: 60 }, 5, 65],
  [{ last: 3, interval: 'bar' }, 62, 65],
  [{ last: 7, interval: 'day' }, 58, 65],
  [{ last: 2, interval: 'week' }, 55, 65],
  [{ last: 1, interval: 'month' }, 42, 65],
  [{ since: '2020-02-01' }, 20, 65],
  [{ since: '2020-02-03' }, 20, 65],
  [{ since: weekday(20) + 1 }, 21, 65],
  [{ from: '2020-02-01', to: '2020-02-29' }, 20, 40],
  [{ from: '2020-04-03', to: '2020-04-03' }, 64, 65],
])('%j runs from the close of bar %i to that of bar %i', (period, from, to) => {
  expect(sixtyFiveBars().value('security.return', { period })).toBe(to / from - 1);
});

test.each([
  { bars: 61 },
  { last: 1, interval: 'year' },
  { since: '2020-01-07' },
  { since: '2020-04-04' },
  { from: '2020-03-01', to: '2020-04-06' },
])('%j starts before the model or has not come, so there is no value', (period) => {
  expect(sixtyFiveBars().value('security.return', { period })).toBeUndefined();
});

test("a simulator's series has no value from before its start", () => {
  const series = sixtyFiveBars();
  expect(series.value('simulator.return', { period: { bars: 35 } })).toBe(65 / 30 - 1);
  expect(series.value('simulator.return', { period: { bars: 36 } })).toBeUndefined();
  expect(series.value('simulator.return', { period: { since: 'modelStart' } })).toBeUndefined();
});

test('a month before 31 March is 29 February', () => {
  const series = sixtyFiveBars();
  const march31 = { fromBar: 62, toBar: 62 };
  expect(values(series.history('security.return', { period: { last: 1, interval: 'month' } }, march31))).toEqual([
    62 / 40 - 1,
  ]);
});

test('a date is read on the wall clock unless it has a zone', () => {
  const close = numbered(6);
  const time = close.map((hour) => Date.UTC(2020, 0, 6, 12 + hour));
  const series = fakeView().feed({ close, time, utcOffset: close.map(() => 120) });
  expect(series.value('security.return', { period: { since: '2020-01-06 17:00' } })).toBe(6 / 2 - 1);
  expect(series.value('security.return', { period: { since: '2020-01-06T17:00Z' } })).toBe(6 / 4 - 1);
});

test('trailing hours are hours of trading, and skip the night', () => {
  const close = numbered(26 * 10 + 2);
  const time = close.map((bar) => weekday(Math.floor((bar - 1) / 26)) + (9.75 + ((bar - 1) % 26) / 4) * 3_600_000);
  const series = fakeView().feed({ close, time });
  expect(series.value('security.return', { period: { last: 2, interval: 'hour' } })).toBe(262 / 254 - 1);
});

test.each([
  [{ bars: 0 }, 'period.bars'],
  [{ since: '2020-02-30' }, '2020-01-31'],
  [{ since: 'start' }, 'modelStart'],
  [{ from: '2020-03-01', to: '2020-02-01' }, 'must not be after'],
  [{ last: 2, interval: 'years' }, 'period'],
  [250, '{ bars }'],
])('the period %j is refused', (period, text) => {
  expect(() => sixtyFiveBars().value('security.return', { period })).toThrow(coded('SERIES_INVALID_PARAMETER', text));
});
