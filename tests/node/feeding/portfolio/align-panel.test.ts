import { expect, test } from 'vitest';
import { MONTH } from '../../../../src/core/bar-interval.js';
import { alignPanel, commonInterval, haveOtherHours } from '../../../../src/node/feeding/portfolio/align-panel.js';

const [HOUR, DAY] = [3_600_000, 86_400_000];
const every = (milliseconds) => ({ milliseconds, variable: false });
const quotesOf = (first, step, utcOffset = 0, length = 30) => ({
  symbol: 'X',
  place: 'x.csv',
  interval: every(step),
  bars: Array.from({ length }, (_, at) => ({ time: Date.parse(first) + at * step, utcOffset, close: 1 })),
});
const firstStamps = (panel) =>
  alignPanel(panel, commonInterval(panel)).map(({ bars }) => new Date(bars[0].time).toISOString());

test('daily bars meet on the date of their own wall clocks', () => {
  const panel = [quotesOf('2024-03-05T00:00+09:00', DAY, 540), quotesOf('2024-03-05T20:00-05:00', DAY, -300)];
  expect(firstStamps(panel)).toEqual(Array(2).fill('2024-03-05T00:00:00.000Z'));
  expect(haveOtherHours(panel, every(DAY))).toBe(true);
  expect(haveOtherHours([panel[0], panel[0]], every(DAY))).toBe(false);
});

test('weeks and months meet at their ends, whichever day they are stamped with', () => {
  const weeks = ['03', '04', '08'].map((day) => quotesOf(`2024-03-${day}`, 7 * DAY));
  expect(firstStamps(weeks)).toEqual(Array(3).fill('2024-03-08T00:00:00.000Z'));
  const months = ['01', '29'].map((day) => quotesOf(`2024-02-${day}`, MONTH));
  expect(firstStamps(months)).toEqual(Array(2).fill('2024-02-29T00:00:00.000Z'));
});

test('faster bars keep their instants', () => {
  expect(firstStamps([quotesOf('2024-03-05T10:00+09:00', HOUR, 540)])).toEqual(['2024-03-05T01:00:00.000Z']);
});

test('the odd file out is refused, unless it is too short to show its interval', () => {
  const daily = quotesOf('2024-03-05', DAY);
  expect(() => firstStamps([{ ...quotesOf('2024-03-05', HOUR), place: 'odd.csv' }, daily, daily])).toThrow(
    "odd.csv: its interval is 1 hour, and the portfolio's is 1 day",
  );
  expect(firstStamps([quotesOf('2024-03-08', 3 * DAY, 0, 2), daily])).toHaveLength(2);
});

test('quarters and fortnights are dated by their ends, unless a saved portfolio has their first month or week', () => {
  const dateOf = (first, step, lastTime?) =>
    new Date(alignPanel([quotesOf(first, step, 0, 1)], every(step), lastTime)[0].bars[0].time)
      .toISOString()
      .slice(0, 10);
  expect(dateOf('2024-01-01', 3 * MONTH)).toBe('2024-03-31');
  expect(dateOf('2024-01-01', 3 * MONTH, Date.parse('2023-12-31'))).toBe('2024-03-31');
  expect(dateOf('2024-01-01', 3 * MONTH, Date.parse('2023-10-31'))).toBe('2024-01-31');
  expect(dateOf('2024-01-31', 3 * MONTH)).toBe('2024-01-31');
  expect(dateOf('1970-01-19', 14 * DAY)).toBe('1970-01-30');
  expect(dateOf('1970-01-19', 14 * DAY, Date.parse('1970-01-09'))).toBe('1970-01-23');
});
