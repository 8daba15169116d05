import { expect, test } from 'vitest';
import { DAY } from '../../src/core/bar.js';
import { Pace } from '../../src/genome/inputs/pace.js';
import { times } from '../support/engine.js';
import { weekday } from '../support/random-walks.js';

const WEEKDAYS_A_YEAR = (365.25 * 5) / 7;
const months = (count) => times(count, (month) => Date.UTC(1980, month));

function paceOf(stamps) {
  const pace = new Pace();
  for (const time of stamps) pace.push(time);
  return pace.barsPerYear;
}

test.each([
  ['weekdays', times(501, weekday), WEEKDAYS_A_YEAR],
  ['months', months(49), 12],
  [
    'seven hours a weekday',
    times(701, (at) => weekday(Math.floor(at / 7)) + ((at % 7) * DAY) / 24),
    7 * WEEKDAYS_A_YEAR,
  ],
  ['weekdays, at the first bar after a halt of years', [...times(500, weekday), weekday(3000)], WEEKDAYS_A_YEAR],
  ['weekdays, three weeks after monthly bars', [...months(100), ...times(16, weekday)], WEEKDAYS_A_YEAR],
  ['weekdays, after one stray early bar', [0, ...times(16, weekday)], WEEKDAYS_A_YEAR],
])('counts the bars in a year of %s', (_, stamps, expected) => {
  expect(Math.abs(paceOf(stamps) / expected - 1)).toBeLessThan(0.03);
});

test('is infinite until time has passed', () => {
  expect([paceOf([]), paceOf([5]), paceOf([5, 5])]).toEqual([Infinity, Infinity, Infinity]);
});
