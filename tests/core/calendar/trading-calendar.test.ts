import { describe, expect, test } from 'vitest';
import { DAY, MINUTE } from '../../../src/core/bar.js';
import { RandomStream } from '../../../src/core/random-stream.js';
import { MONDAY, sessionTimes, TradingRig, tradingSchema, weekdays } from '../../support/trading-rig.js';

const HOUR = 60 * MINUTE;
const every = (step, count, from = MONDAY) => Array.from({ length: count }, (_, index) => from + index * step);

function observe(times, settings = {}, utcOffset = 0) {
  const rig = new TradingRig(settings);
  for (const time of times) rig.step({ time, utcOffset });
  const { calendar, log } = rig.view;
  return {
    rig,
    calendar,
    closings: times.filter((_, index) => calendar.closesSession(index + 1)),
    openings: times.filter((_, index) => calendar.opensSession(index + 1)),
    notices: (code) => log.notices.filter((notice) => notice.code === code),
  };
}

/** Hourly bars from Sunday 18:00 to Friday 17:00. */
const currencyWeeks = (count) => every(7 * DAY, count).flatMap((monday) => every(HOUR, 120, monday - 6 * HOUR));

describe('bars in a year', () => {
  const withHolidays = (days) => days.filter((_, index) => index % 29 !== 28);

  // These samples end on a Friday, a weekend short of whole weeks, which lifts the shorter ones by a few days a year.
  test.each([
    ['daily stocks', withHolidays(weekdays(1300)), 252, 1],
    ['two months of daily stocks', withHolidays(weekdays(40)), 252, 5],
    ['daily crypto', every(DAY, 400), 365.25, 0.1],
    ['weekly', every(7 * DAY, 100), 52.18, 0.01],
    ['monthly', Array.from({ length: 60 }, (_, month) => Date.UTC(2000, month + 1, 0)), 12, 1e-9],
    ['15-minute stocks', sessionTimes(withHolidays(weekdays(100)), 9.75, 16, 15), 26 * 252, 26 * 5],
    ['hourly crypto', every(HOUR, 1000), 8766, 5],
    ['hourly currencies', currencyWeeks(30), 120 * 52.18, 24 * 5],
  ])('%s', (_, times, expected, tolerance) => {
    expect(Math.abs(observe(times).calendar.barsPer('year') - expected)).toBeLessThan(tolerance);
  });

  test('a long closure does not shorten the year', () => {
    const times = [...withHolidays(weekdays(500)), ...withHolidays(weekdays(100, MONDAY + 1400 * DAY))];
    expect(observe(times).calendar.barsPer('year')).toBeGreaterThan(246);
  });

  test('ticks that share their times', () => {
    const times = sessionTimes(weekdays(10), 10, 15, 1).flatMap((time) => [time, time, time]);
    const { calendar } = observe(times);
    expect(calendar.hours).toMatchObject({ open: '10:00', close: '15:00' });
    expect(calendar.barsPer('day') / (301 * 3)).toBeCloseTo(1, 2);
  });

  test('nothing is known until time has moved', () => {
    const { calendar } = observe(Array(50).fill(MONDAY));
    expect([calendar.barsPer('year'), calendar.nextBarTime, calendar.hours]).toEqual([
      Number.NaN,
      undefined,
      undefined,
    ]);
    expect(calendar.intervalsBetween(1, 50, 'day')).toBe(0);
  });
});

describe('compounding intervals', () => {
  test('weeks go by elapsed time, and days and hours by trading time', () => {
    const { calendar } = observe(sessionTimes(weekdays(15), 9.75, 16, 15));
    const [from, to] = [26 * 3, 26 * 13];
    const count = (interval) => calendar.intervalsBetween(from, to, interval);
    expect([count('bar'), count('week'), count('hour'), count('minute')]).toEqual([260, 2, 65, 3900]);
    expect(count('day')).toBeCloseTo(10, 9);
    expect(count('year')).toBeCloseTo(14 / 365.25, 12);
    expect(calendar.barsPer('day')).toBeCloseTo(26, 9);
    expect(calendar.barsPer('hour')).toBeCloseTo(4, 9);
  });

  test('a weekend is one day of daily bars', () => {
    expect(observe(weekdays(20)).calendar.intervalsBetween(5, 11, 'day')).toBe(6);
  });

  test('a point outlives its bar', () => {
    const rig = new TradingRig({}, 300);
    for (const time of weekdays(1001)) rig.step({ time, forecast: 100 });
    expect(rig.view.calendar.intervalsBetween(1, 1001, 'day')).toBeNaN();
    expect(rig.view.calendar.intervalsSince(rig.view.modelStart, 1001, 'day')).toBe(1000);
  });
});

describe('trading hours', () => {
  test.each([
    ['end', 9.75, 16],
    ['start', 9.5, 15.75],
  ])('bars stamped with their %s close every session but the first, which shows the hours', (_, first, last) => {
    const days = weekdays(8);
    const { calendar, closings, openings, notices } = observe(sessionTimes(days, first, last, 15));
    expect(calendar.hours).toMatchObject({ open: '09:30', close: '16:00', bar: 27, origin: 'detected' });
    expect(closings).toEqual(days.slice(1).map((day) => day + last * HOUR));
    expect(openings).toEqual(days.slice(1).map((day) => day + first * HOUR));
    expect(notices('MISSING_QUOTE')).toEqual([]);
  });

  test('follow the wall clock, also across midnight', () => {
    const times = sessionTimes(weekdays(5), 13.5, 19, 30);
    expect(observe(times, {}, 480).calendar.hours).toMatchObject({ open: '21:00', close: '03:00' });
  });

  test('a file that starts at noon gives the whole session', () => {
    const times = sessionTimes(weekdays(3), 9.75, 16, 15).slice(12);
    expect(observe(times).calendar.hoursHistory).toMatchObject([{ open: '09:30', close: '16:00' }]);
  });

  test('a half day changes nothing, but three longer or shorter days do', () => {
    const days = weekdays(30);
    const lastHours = [...Array(6).fill(15), 13, ...Array(5).fill(15), ...Array(9).fill(16), ...Array(9).fill(14)];
    const { calendar, notices } = observe(days.flatMap((day, index) => sessionTimes([day], 10, lastHours[index], 30)));
    expect(calendar.hoursHistory.map(({ close, time }) => [close, time - 10 * HOUR])).toEqual([
      ['15:00', days[1]],
      ['16:00', days[15]],
      ['14:00', days[24]],
    ]);
    expect(notices('QUOTE_OUTSIDE_HOURS')).toHaveLength(3);
    expect(notices('TRADING_HOURS')).toHaveLength(3);
  });

  test('set hours apply from the first session, and a change is recorded and used', () => {
    const days = weekdays(4);
    const { rig, calendar, closings } = observe(sessionTimes(days.slice(0, 2), 10, 16, 60), {
      tradingHours: { open: '09:00', close: '16:00' },
    });
    expect(closings).toEqual([days[0] + 16 * HOUR, days[1] + 16 * HOUR]);
    rig.configure({ tradingHours: { open: '09:00', close: '13:00' } });
    for (const time of sessionTimes(days.slice(2), 10, 13, 60)) rig.step({ time });
    expect(calendar.hoursHistory.at(-1)).toMatchObject({ bar: 15, close: '13:00', origin: 'settings' });
    expect(calendar.intervalsBetween(7, 22, 'day')).toBeCloseTo(3, 9);
    expect(calendar.intervalsBetween(7, 22, 'hour')).toBe(7 + 4 + 4);
  });

  test('set hours find the last bar when bars are stamped with their start', () => {
    const days = weekdays(3);
    const { closings } = observe(sessionTimes(days, 9.5, 15.75, 15), {
      tradingHours: { open: '09:30', close: '16:00' },
    });
    expect(closings).toEqual(days.slice(1).map((day) => day + 15.75 * HOUR));
  });

  test('a currency market closes only for the weekend, and crypto never', () => {
    const fridays = every(7 * DAY, 4, MONDAY + 4 * DAY + 17 * HOUR);
    const tradingHours = { open: '17:00', close: '17:00' };
    expect(observe(currencyWeeks(4)).closings).toEqual(fridays.slice(1));
    expect(observe(currencyWeeks(4)).calendar.hours).toMatchObject(tradingHours);
    expect(observe(currencyWeeks(4), { tradingHours }).closings).toEqual(fridays);
    expect(observe(every(HOUR, 1000)).closings).toEqual([]);
  });

  test('ticks close the session in its last minutes', () => {
    const random = new RandomStream(1, 'ticks');
    const days = weekdays(4);
    const times = sessionTimes(days, 9.5, 15.99, 0.5).map((time) => time + random.below(29_000));
    const { closings, calendar } = observe(times);
    expect(calendar.hours).toMatchObject({ open: '09:30', close: '16:00' });
    expect(new Set(closings.map((time) => time - (time % DAY)))).toEqual(new Set(days.slice(1)));
    expect(Math.min(...closings.map((time) => time % DAY))).toBeGreaterThan(15.95 * HOUR);
  });

  test.each([{ open: '09:30' }, { open: '9.30', close: '16:00' }, { open: '09:30', close: '24:00' }])(
    '%o is refused',
    (tradingHours) => expect(tradingSchema.safeParse({ tradingHours }).success).toBe(false),
  );
});

describe('the next bar', () => {
  const sundayToThursday = weekdays(30, MONDAY - DAY);
  test.each([
    ['daily, on a Friday', weekdays(10), MONDAY + 14 * DAY],
    ['daily, every day', every(DAY, 12), MONDAY + 12 * DAY],
    ['daily, Sunday to Thursday', sundayToThursday, MONDAY + 41 * DAY],
    ['in a session', sessionTimes(weekdays(5), 10, 16, 30).slice(0, -1), MONDAY + 4 * DAY + 16 * HOUR],
    ['after the close on Friday', sessionTimes(weekdays(5), 10, 16, 30), MONDAY + 7 * DAY + 10 * HOUR],
    ['after a currency week', currencyWeeks(2), MONDAY + 13 * DAY + 18 * HOUR],
    ['monthly', [1, 2, 3, 4].map((month) => Date.UTC(2021, month, 0)), Date.UTC(2021, 4, 31)],
  ])('%s', (_, times, expected) => expect(observe(times).calendar.nextBarTime).toBe(expected));
});

describe('missing quotes', () => {
  test('a skipped weekday is noticed, and weekends are not', () => {
    const notices = observe(weekdays(30).toSpliced(17, 1)).notices('MISSING_QUOTE');
    expect(notices).toMatchObject([{ bar: 18, message: expect.stringContaining('due at 2021-01-27') }]);
  });

  test('a lunch break is noticed only once', () => {
    const times = weekdays(10).flatMap((day) => [
      ...sessionTimes([day], 9, 11.5, 5),
      ...sessionTimes([day], 13, 15, 5),
    ]);
    const { notices, closings } = observe(times);
    expect(notices('MISSING_QUOTE')).toHaveLength(1);
    expect(closings).toHaveLength(9);
  });
});

test('a daily bar that is sent twice gets a notice', () => {
  const days = weekdays(30);
  expect(observe(days).notices('QUOTE_REPEATED_TIME')).toEqual([]);
  expect(observe([...days, days[29]]).notices('QUOTE_REPEATED_TIME')).toMatchObject([{ bar: 31 }]);
});
