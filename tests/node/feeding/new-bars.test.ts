import { describe, expect, it } from 'vitest';
import { Model } from '../../../src/index.js';
import { NewBars } from '../../../src/node/feeding/new-bars.js';
import { dailyBars } from '../../support/bars.js';
import { DAY, HOUR, MINUTE, MONDAY, retimed } from '../../support/quote-rows.js';
import { smallSettings, stepAll } from '../../support/snapshots.js';

const bars = dailyBars(420);
const scaled = (factor) => (bar) => ({ time: bar.time, close: bar.close * factor });

function compare(taken, quotes, { settings = {}, ...policy } = {}) {
  const model = new Model(smallSettings({ warmUpBars: 1000, ...settings }));
  stepAll(model, taken);
  const warnings = [];
  const onWarning = (message) => warnings.push(message);
  const fresh = new NewBars(model, { acceptedTo: 0, acceptRevisions: false, onWarning, ...policy }).among(quotes);
  return { fresh, warnings };
}

describe('NewBars', () => {
  it.each([0, 50, 99, 100])('finds the new bars in quotes that start at index %i', (first) => {
    expect(compare(bars.slice(0, 100), bars.slice(first))).toEqual({ fresh: bars.slice(100), warnings: [] });
  });

  it('finds none in older quotes, and passes over bars that have left history or came before it', () => {
    expect(compare(bars.slice(0, 100), bars.slice(0, 60)).fresh).toEqual([]);
    expect(compare(bars.slice(50, 100), bars).fresh).toEqual(bars.slice(100));
    expect(compare(bars.slice(0, 400), bars, { settings: { historyBars: 300 } }).fresh).toEqual(bars.slice(400));
  });

  it('counts ticks that share a time', () => {
    const ticks = [1, 2, 2, 3, 3, 3, 3, 4].map((second) => ({ time: 1000 * second, close: 10 }));
    expect(compare(ticks.slice(0, 5), ticks).fresh).toEqual(ticks.slice(5));
  });

  it('sees through float noise, but not a split, a cent or a bar put in', () => {
    const past = bars.slice(0, 100);
    expect(
      compare(
        past,
        bars.map((bar) => ({ ...bar, close: Math.fround(bar.close) })),
      ).fresh,
    ).toHaveLength(320);
    expect(() => compare(past, bars.map(scaled(0.5)))).toThrow('Bar 1 (2000-01-03) was revised');
    expect(() => compare(past, bars.with(99, { ...bars[99], low: bars[99].low - 0.01 }))).toThrow(/Bar 100 .* its low/);
    expect(() => compare(past.toSpliced(2, 1), bars)).toThrow('a bar of 2000-01-05 that the model did not get');
  });

  it('holds an acceptance only for the bars that it was given for', () => {
    const revised = (index) => bars.with(index, scaled(1.01)(bars[index]));
    expect(compare(bars.slice(0, 100), revised(79), { acceptedTo: 80 }).fresh).toHaveLength(320);
    expect(() => compare(bars.slice(0, 100), revised(80), { acceptedTo: 80 })).toThrow('Bar 81');
  });

  it('refuses a split between the model and quotes that do not overlap it, unless it is accepted', () => {
    const halved = bars.slice(100).map(scaled(0.5));
    expect(() => compare(bars.slice(0, 100), halved)).toThrow(/2-for-1.*--accept-revisions/);
    expect(compare(bars.slice(0, 100), halved, { acceptRevisions: true }).warnings).toEqual([
      expect.stringContaining('2-for-1'),
    ]);
  });

  it('matches daily bars by their date, whatever their stamps', () => {
    const restamped = bars.map((bar) => ({ ...bar, time: bar.time + 14.5 * HOUR, utcOffset: -300 }));
    expect(compare(bars.slice(0, 100), restamped).fresh).toEqual(restamped.slice(100));
    expect(compare(restamped.slice(0, 100), bars.slice(99)).fresh).toEqual(bars.slice(100));
  });

  it('loses no day when summer time moves its stamp to the date before', () => {
    const days = bars.map((bar, index) => ({ ...bar, time: MONDAY + index * DAY - (index < 100 ? 0 : HOUR) }));
    expect(compare(days.slice(0, 100), days).fresh).toEqual(days.slice(100));
    expect(compare(days.slice(0, 101), days).fresh).toEqual(days.slice(101));
  });

  it('says so when the same bars have other times', () => {
    const hourly = retimed(
      bars,
      bars.map((_, index) => MONDAY + index * HOUR),
    );
    const moved = (series, by) => series.map((bar) => ({ ...bar, time: bar.time + by }));
    expect(() => compare(hourly.slice(0, 100), moved(hourly.slice(96), 5 * HOUR))).toThrow(
      'times of the quotes have changed',
    );
    expect(() => compare(bars.slice(0, 100), moved(bars, -HOUR))).toThrow('--time-zone');
  });

  it.each([
    [DAY, HOUR, 2, '--resample 1d'],
    [DAY, 7 * DAY, 4, 'is 1 week'],
    [7 * DAY, DAY, 5, '--resample 1w'],
    [HOUR, 5 * MINUTE, 3, '--resample 1h'],
    [HOUR, DAY, 3, 'is 1 day'],
    [5 * MINUTE, 15 * MINUTE, 5, 'is 15 minutes'],
  ])('refuses a model of %i ms bars of %i ms', (known, step, count, words) => {
    const taken = retimed(
      bars,
      bars.slice(0, 100).map((_, index) => MONDAY + index * known),
    );
    const others = retimed(
      bars.slice(100),
      bars.slice(0, count).map((_, index) => MONDAY + 100 * known + index * step),
    );
    expect(() => compare(taken, others)).toThrow(words);
  });

  it('takes no weekend or holiday for another interval', () => {
    expect(compare(bars.slice(0, 99), [bars[99], bars[101], bars[104]]).fresh).toHaveLength(3);
  });

  it('names a forming bar when only the last differs, and goes on once that is provided for', () => {
    const taken = bars.slice(0, 100).with(99, { ...bars[99], close: bars[99].open });
    expect(() => compare(taken, bars)).toThrow(/Only the last bar differs.*--last-bar forming/);
    expect(compare(taken, bars, { lastBar: 'now forming' })).toMatchObject({
      fresh: { length: 320 },
      warnings: { length: 1 },
    });
    expect(() => compare(taken, bars, { lastBar: 'forming' })).toThrow('small correction');
  });

  it('takes skipped bars for no revision, and leaves those at the end for later', () => {
    const quotes = bars.slice(0, 10).map((bar, index) => ([2, 7, 9].includes(index) ? { ...bar, close: 0 } : bar));
    expect(compare(quotes.slice(0, 5), quotes, { settings: { skipNonPositive: true } }).fresh).toEqual(
      quotes.slice(5, 9),
    );
  });
});
