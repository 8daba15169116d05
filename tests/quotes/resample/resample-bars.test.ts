import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { streamQuotes } from '../../../src/node.js';
import { resampleBars } from '../../../src/quotes/index.js';
import { drain, linesOf } from '../../node/files/quotes/support.js';
import { dailyBars } from '../../support/bars.js';
import { csvOf, DAY, HOUR, MINUTE, MONDAY, parseBars, retimed, sessionStarts } from '../../support/quote-rows.js';

const prices = dailyBars(1400);
const floorTo = (size) => (time) => Math.floor(time / size) * size;
const every = (step, count, from = MONDAY) => Array.from({ length: count }, (_, index) => from + index * step);

/** The plain way, given the time of the bar that each one belongs to. */
function grouped(bars, startOf) {
  const groups = new Map();
  for (const bar of bars) groups.set(startOf(bar.time), [...(groups.get(startOf(bar.time)) ?? []), bar]);
  return [...groups].map(([time, group]) => ({
    time,
    open: group[0].open,
    high: Math.max(...group.map(({ high }) => high)),
    low: Math.min(...group.map(({ low }) => low)),
    close: group.at(-1).close,
    volume: group.reduce((sum, { volume }) => sum + volume, 0),
  }));
}

const monday = (time) => MONDAY + floorTo(7 * DAY)(time - MONDAY);
const month = (time) => Date.UTC(new Date(time).getUTCFullYear(), new Date(time).getUTCMonth());
const stocks = sessionStarts(15, [[9.5, 16]], 15);
const futures = sessionStarts(15, [[-6, 17]], 30);
const currencies = every(7 * DAY, 4).flatMap((start) => every(HOUR, 120, start - 2 * HOUR));

const CASES = [
  ['hours of a stock', stocks, '1h', floorTo(HOUR)],
  [
    'hours that end with the session',
    sessionStarts(
      5,
      [
        [9, 11.5],
        [12.5, 15.5],
      ],
      5,
    ),
    '1h',
    floorTo(HOUR),
  ],
  ['days of a stock', stocks, '1d', floorTo(DAY)],
  [
    'days with a lunch break',
    sessionStarts(
      9,
      [
        [9, 11.5],
        [12.5, 15],
      ],
      15,
    ),
    '1d',
    floorTo(DAY),
  ],
  ['days that start the evening before', futures, '1d', (time) => floorTo(DAY)(time + 6 * HOUR)],
  [
    'days that end after midnight',
    sessionStarts(
      9,
      [
        [9, 15],
        [21, 25],
      ],
      30,
    ),
    '1d',
    (time) => floorTo(DAY)(time - 2 * HOUR),
  ],
  [
    'four hours, cut at the break',
    futures,
    '4h',
    (time) =>
      [18, 19].includes(new Date(time).getUTCHours()) && new Date(time).getUTCDay() > 0
        ? floorTo(2 * HOUR)(time)
        : floorTo(4 * HOUR)(time),
  ],
  ['days round the clock', every(HOUR, 24 * 9 - 13, MONDAY + 13 * HOUR), '1d', floorTo(DAY)],
  ['weeks of currencies', currencies.slice(0, 361), '1w', (time) => monday(time + DAY), 3],
  [
    'days of currencies, with Sunday evening in Monday',
    currencies.slice(0, 170),
    '1d',
    (time) => floorTo(DAY)(time + (new Date(time).getUTCDay() === 0 ? DAY : 0)),
  ],
  ['weeks of minutes', stocks, '1w', monday],
  ['weeks of days', prices.slice(0, 50).map(({ time }) => time), '1w', monday],
  ['weeks of seven days', every(DAY, 28), '1w', monday],
  ['months that end on a Friday', prices.slice(0, 65).map(({ time }) => time), '1mo', month],
];

describe('resampleBars', () => {
  it.each(CASES)('makes %s', async (_, times, size, startOf, count) => {
    const bars = retimed(prices, times);
    const expected = grouped(bars, startOf).slice(0, count);
    expect(resampleBars(bars, size)).toEqual(expected);
    expect(await drain(streamQuotes({ text: csvOf(bars) }, { resample: size }))).toEqual(expected);
  });

  it.each(CASES)('never gives a bar that later ones would change, among %s', (_, times, size) => {
    const bars = retimed(prices, times);
    const all = resampleBars(bars, size);
    for (let end = 1; end < Math.min(bars.length, 300); end++) {
      const some = resampleBars(bars.slice(0, end), size);
      expect([end, some]).toEqual([end, all.slice(0, some.length)]);
    }
  });

  it('makes bars of ticks, and keeps the last bid, ask and inputs', () => {
    const ticks = [
      [1, 10],
      [1, 12],
      [31, 9],
      [59.9, 11],
      [60, 20],
      [200, 30],
    ].map(([second, close]) => ({
      ...{ time: MONDAY + 1000 * second, close, volume: 0.1, bid: close - 1, custom: [close] },
    }));
    expect(resampleBars(ticks, '1m')).toEqual([
      { time: MONDAY, open: 10, high: 12, low: 9, close: 11, volume: 0.4, bid: 10, custom: [11] },
      { time: MONDAY + MINUTE, open: 20, high: 20, low: 20, close: 20, volume: 0.1, bid: 19, custom: [20] },
    ]);
    expect(resampleBars(ticks, '1m', { lastBar: 'finished' })).toHaveLength(3);
  });

  it('goes by the wall clock, and by the options for stamps and the end of the day', async () => {
    const india = retimed(prices, every(30 * MINUTE, 8, MONDAY + 30 * MINUTE)).map((bar) => ({
      ...bar,
      utcOffset: 330,
    }));
    expect(resampleBars(india, '1h').map(({ time }) => time)).toEqual(every(HOUR, 4, MONDAY + 30 * MINUTE));
    const late = retimed(
      prices,
      sessionStarts(3, [[9.5, 16]], 5).map((time) => time + 5 * MINUTE),
    );
    expect(resampleBars(late, '1h', { stamps: 'end' })).toEqual(grouped(late, (time) => floorTo(HOUR)(time - 1)));
    expect(linesOf(await parseBars(late, { resample: '1h' }))).toHaveProperty('QUOTE_STAMPED_AT_END');
    const weeks = retimed(prices, currencies);
    expect(resampleBars(weeks, '1d', { dayEnd: '22:00' })).toEqual(
      grouped(weeks, (time) => floorTo(DAY)(time + 2 * HOUR)),
    );
  });

  it('hands out a live bar once its session is over, without waiting for the next', async () => {
    const bars = retimed(prices, stocks).slice(0, 26 * 4);
    const feed = new PassThrough({ objectMode: true });
    const source = resampleBars(feed, '1d');
    for (const bar of bars) feed.write(bar);
    for (const day of grouped(bars, floorTo(DAY))) expect(await source.read()).toEqual(day);
    await source.close();
  });

  it('refuses a size that is none or is too small, and bars out of order', () => {
    expect(() => resampleBars(prices, '1x')).toThrow('a size such as');
    expect(() => resampleBars(prices, '1h')).toThrow('Bars of 1 day cannot be resampled to 1 hour');
    expect(() => resampleBars(prices.toReversed(), '1w')).toThrow('oldest first');
  });
});
