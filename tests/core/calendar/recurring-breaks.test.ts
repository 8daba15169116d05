import { describe, expect, it } from 'vitest';
import { Model } from '../../../src/index.js';
import { DAY, HOUR, MINUTE, sessionStarts, stamp } from '../../support/quote-rows.js';

const hoursOf = (times) => [...new Set(times.map((time) => (time % DAY) / HOUR))].sort((a, b) => a - b);

/** What the calendar makes of five weeks, from the fourth on. The model is saved and restored on the way. */
function follow(times, tradingHours?) {
  let model = new Model({ seed: 1, warmUpBars: 100_000, tradingHours });
  const [wrong, closings] = [[], []];
  for (const [index, time] of times.entries()) {
    if (index === Math.floor(0.59 * times.length)) model = Model.restore(model.snapshot());
    model.step({ time, close: 10 });
    if (index < 0.6 * times.length || index === times.length - 1) continue;
    if (model.nextTime !== times[index + 1]) wrong.push(`${stamp(time)} to ${stamp(model.nextTime)}`);
    if (model.cycle.trading.view.calendar.closesSession(index + 1)) closings.push(time);
  }
  const missing = model.notices().filter(({ code, bar }) => code === 'MISSING_QUOTE' && bar > 0.6 * times.length);
  return { wrong, missing, closings: hoursOf(closings), days: closings.length, hours: model.tradingHours().at(-1) };
}

describe('sessions', () => {
  it.each([
    [
      'a lunch break',
      [
        [9, 11.5],
        [12.5, 15],
      ],
      '09:00',
      '15:00',
      [14.75],
    ],
    ['an hour of rest', [[-6, 17]], '18:00', '17:00', [16.75]],
    [
      'a short rest and a long one',
      [
        [-7, 15.25],
        [15.5, 16],
      ],
      '17:00',
      '16:00',
      [15.75],
    ],
    ['a night across midnight', [[20, 26]], '20:00', '02:00', [1.75]],
    [
      'a day, and a night after a short break',
      [
        [8.75, 15.25],
        [16.5, 30],
      ],
      '08:45',
      '06:00',
      [5.75],
    ],
    [
      'a day with two breaks, and an evening',
      [
        [9, 10.25],
        [10.5, 11.5],
        [13.5, 15],
        [21, 23],
      ],
      '09:00',
      '23:00',
      [14.75, 22.75],
    ],
    [
      'a day, and a night that ends late',
      [
        [9, 11.5],
        [13.5, 15],
        [21, 26.5],
      ],
      '09:00',
      '02:30',
      [2.25, 14.75],
    ],
  ])('with %s foresee each next bar and each close, set or detected', (_, sessions, open, close, closings) => {
    const times = sessionStarts(25, sessions, 15);
    for (const set of [undefined, { open, close }]) {
      for (const start of [0, Math.floor(times.length / 25) - 3]) {
        expect(follow(times.slice(start), set)).toMatchObject({ wrong: [], missing: [], closings });
      }
    }
  });

  it.each([
    ['their start', 0, 30, 16.5],
    ['their end', 30, 30, 17],
    ['their start, four hours apart', 0, 240, 14],
  ])('of futures close with bars stamped with %s', (_, late, minutes, closing) => {
    const times = sessionStarts(25, [[-6, 17]], minutes).map((time) => time + late * MINUTE);
    expect(follow(times, { open: '18:00', close: '17:00' })).toMatchObject({ wrong: [], closings: [closing], days: 9 });
  });

  it('report the hours that a daily break shows, and forget a break that has ended', () => {
    expect(follow(sessionStarts(25, [[-6, 17]], 30)).hours).toMatchObject({ open: '18:00', close: '17:00' });
    const [before, after] = [
      sessionStarts(
        25,
        [
          [9, 12],
          [13, 16],
        ],
        30,
      ),
      sessionStarts(25, [[9, 16]], 30),
    ];
    const change = before[0] + 7 * DAY;
    expect(
      follow([...before.filter((time) => time < change), ...after.filter((time) => time >= change)]).wrong,
    ).toEqual([]);
  });
});
