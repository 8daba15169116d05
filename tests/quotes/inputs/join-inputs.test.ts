import { describe, expect, it } from 'vitest';
import { Ensemble, Model, parseRule, printRule, quoteSource } from '../../../src/index.js';
import { joinInputs, parseQuotes } from '../../../src/quotes/index.js';
import { at, drain } from '../../node/files/quotes/support.js';
import { dailyBars } from '../../support/bars.js';
import { DAY, HOUR, MINUTE, MONDAY, sessionStarts } from '../../support/quote-rows.js';
import { smallSettings, stepAll, thrownCode } from '../../support/snapshots.js';

/** Each close is the bar's own time, so that a joined value shows where it came from. */
const telling = (times, utcOffset?) =>
  times.map((wall) => ({ time: wall - (utcOffset ?? 0) * MINUTE, utcOffset, close: wall }));
const every = (step, count, from = MONDAY) => Array.from({ length: count }, (_, index) => from + index * step);
const days = dailyBars(60).map(({ time }) => time);
const hours = every(HOUR, 24 * 30);
const months = [0, 1, 2, 3].map((month) => Date.UTC(2000, month));

describe('joinInputs', () => {
  it.each([
    ['a day, the same day', days, days, {}, '2000-01-12', '2000-01-12'],
    ['a day, the day before a holiday', days, days.toSpliced(7, 1), {}, '2000-01-12', '2000-01-11'],
    ['an hour, the day before', sessionStarts(20, [[9, 16]], 60), days, {}, '2000-01-12T15:00', '2000-01-11'],
    ['a day, the hour that ends at the usual close', days, hours, {}, '2000-01-12', '2000-01-12T15:00'],
    ['a day, the hour that ends at a given close', days, hours, { dayEnd: '13:00' }, '2000-01-12', '2000-01-12T12:00'],
    ['a day of 24 hours, its last', every(DAY, 20), hours, {}, '2000-01-12', '2000-01-12T23:00'],
    ['an hour, the same hour', hours, hours, {}, '2000-01-12T10:00', '2000-01-12T10:00'],
    ['a minute, the last hour that has ended', every(MINUTE, 900), hours, {}, '2000-01-03T10:30', '2000-01-03T09:00'],
    ['an hour, no minute that may be later', hours, every(MINUTE, 900), {}, '2000-01-03T10:00', '2000-01-03T10:00'],
    [
      'an hour that starts at its time, its last minute',
      hours,
      every(MINUTE, 900),
      { stamps: 'start' },
      '2000-01-03T10:00',
      '2000-01-03T10:59',
    ],
    ['a day, the week before its own', days, every(7 * DAY, 9), {}, '2000-01-12', '2000-01-03'],
    [
      'a Friday, the week that is stamped with it',
      days,
      every(7 * DAY, 9, MONDAY + 4 * DAY),
      {},
      '2000-01-14',
      '2000-01-14',
    ],
    ['a day, the month before its own', days, months, {}, '2000-02-28', '2000-01-01'],
    ['a week, its Friday', every(7 * DAY, 9), days, {}, '2000-01-10', '2000-01-14'],
    ['a month, its last day', months, days, {}, '2000-02-01', '2000-02-29'],
  ])('gives %s', (_, times, inputTimes, options, time, expected) => {
    const joined = joinInputs(telling(times), { X: telling(inputTimes) }, options);
    expect(new Date(joined.find((bar) => bar.time === at(time)).custom[0])).toEqual(new Date(at(expected)));
  });

  it("gives Tokyo the New York of the day before, and New York the same day's Tokyo", () => {
    const [tokyo, newYork] = [telling(days, 540), telling(days, -300)];
    expect(joinInputs(tokyo, { X: newYork })[7].custom).toEqual([days[6]]);
    expect(joinInputs(newYork, { X: tokyo })[7].custom).toEqual([days[7]]);
  });

  it('adds to the inputs that bars have, starts with 0, and joins a source too', async () => {
    const { bars } = await parseQuotes('Date,Close,CustomA\n2000-01-03,5,7\n2000-01-04,5,8\n2000-01-05,5,9\n');
    const inputs = { X: telling(days.slice(1)) };
    const joined = joinInputs(bars, inputs);
    expect(joined.map(({ custom }) => custom)).toEqual([
      [7, 0],
      [8, days[1]],
      [9, days[2]],
    ]);
    expect([joined[0].customNames, bars[0].custom]).toEqual([['CustomA', 'X'], [7]]);
    expect(await drain(joinInputs(quoteSource(bars), inputs))).toEqual(joined);
    expect(() => joinInputs(bars, { CustomA: bars })).toThrow('Two inputs are named');
    expect(() => joinInputs(bars, { 'a b': bars })).toThrow('cannot name an input');
    expect(() => joinInputs(bars, { X: bars.toReversed() })).toThrow('oldest first');
  });
});

describe('the names of inputs', () => {
  const inputs = { VIX: dailyBars(120, { seed: 2 }), GOLD: dailyBars(120, { seed: 3 }) };
  const bars = joinInputs(dailyBars(120), inputs);

  it('stand in rules, explanations and series, also once the model is restored', () => {
    const model = new Model(smallSettings({ preset: 'consensus' }));
    stepAll(model, bars);
    const restored = Model.restore(model.snapshot());
    const agents = Array.from({ length: 60 }, (_, slot) => restored.agent(slot));
    const readers = agents.flatMap(({ rule }) => [...rule.matchAll(/custom:(\w+) [^()]* Digit\d Digit(\d)\)/g)]);
    expect(readers.length).toBeGreaterThan(0);
    for (const [, name, digit] of readers) expect(name).toBe(['VIX', 'GOLD'][digit % 2]);
    for (const { rule } of agents) expect(printRule(parseRule(rule))).toBe(rule);
    const texts = restored
      .explain({ count: 60 })
      .rules.map(({ text }) => text)
      .join();
    expect([/VIX|GOLD/.test(texts), texts.includes('custom')]).toEqual([true, false]);
    expect(restored.value('security.custom', { name: 'GOLD' })).toBe(inputs.GOLD[119].close);
    expect(thrownCode(() => restored.value('security.custom', { name: 'OIL' }))).toBe('SERIES_INVALID_PARAMETER');
  });

  it('keep inputs from changing places', () => {
    const ensemble = new Ensemble(smallSettings({ runs: 2 }));
    stepAll(ensemble, bars.slice(0, 30));
    const restored = Ensemble.restore(ensemble.snapshot());
    expect(restored.value('security.custom', { name: 'VIX' })).toBe(inputs.VIX[29].close);
    expect(() => restored.step({ ...bars[30], customNames: ['GOLD', 'VIX'] })).toThrow('"GOLD" was number 2');
  });
});
