import { describe, expect, it } from 'vitest';
import { barFromObject, barFromOhlcv, quoteSource } from '../../src/index.js';
import { drain } from '../node/files/quotes/support.js';

const time = Date.UTC(2024, 2, 15);

describe('adapters', () => {
  it('read numbers, numeric text and gaps', () => {
    expect(barFromOhlcv([time, '10', 12, 9, '11.5', undefined])).toStrictEqual({
      time,
      open: 10,
      high: 12,
      low: 9,
      close: 11.5,
    });
    expect(barFromObject({ date: new Date(time), close: 5, volume: null, name: 'XY' })).toStrictEqual({
      time,
      close: 5,
    });
    expect(barFromObject({ timestamp: time, bid: 1.1, ask: 1.3, custom: [2] })).toMatchObject({
      close: 1.2,
      custom: [2],
    });
  });

  it('take short keys, capitals, nested prices and ISO text, also through map', () => {
    const bar = { time, open: 10, high: 12, low: 9, close: 11, volume: 5 };
    const quotes = [
      { T: 'XY', t: time, o: 10, h: 12, l: 9, c: 11, v: 5 },
      { Date: '2024-03-15', Open: 10, High: 12, Low: 9, Close: 11, 'Adj Close': 8, Volume: 5 },
      { time: '2024-03-15T00:00:00.000000000Z', volume: 5, mid: { o: '10', h: '12', l: '9', c: '11' } },
      ['2024-03-15 00:00', 10, 12, 9, 11, 5],
    ];
    expect(quotes.map(barFromObject)).toEqual([bar, bar, bar, bar]);
  });

  it("put a bar on the market's clock", () => {
    const sydney = { timeZone: 'Australia/Sydney' };
    const mondayOpen = { time: Date.UTC(2024, 0, 7, 23), utcOffset: 660, close: 5 };
    expect(barFromObject({ date: new Date(mondayOpen.time), close: 5 }, sydney)).toEqual(mondayOpen);
    expect(barFromOhlcv(['2024-01-08T10:00', null, null, null, 5], sydney)).toEqual(mondayOpen);
    expect(barFromObject({ date: '2024-01-08T10:00:00+11:00', close: 5 })).toEqual(mondayOpen);
    expect(() => barFromObject({ time, close: 5 }, { timeZone: 'Mars' })).toThrow('is not known');
  });

  it('let a source find the list in an answer, and pass over its null rows', async () => {
    const answer = {
      meta: {},
      quotes: [{ date: new Date(time - 1), close: null }, null, { date: new Date(time), close: 5 }],
    };
    expect(await drain(quoteSource(answer, barFromObject))).toEqual([{ time, close: 5 }]);
  });

  it.each([
    ['valid Date', () => barFromObject({ date: '2024-02-30', close: 1 })],
    ['epoch seconds', () => barFromOhlcv([time / 1000, 1, 1, 1, 1])],
    ['below its low', () => barFromOhlcv([time, 9, 10, 12, 11])],
    ['Expected [time', () => barFromOhlcv([time, 1])],
    ['valid Date', () => barFromObject({ date: new Date('x'), close: 1 })],
    ['valid Date', () => barFromObject({ date: '01/02/2024', close: 1 })],
    ['no close', () => barFromObject({ time, close: null })],
    ['finite number', () => barFromObject({ time, close: '' })],
    ['custom inputs', () => barFromObject({ time, close: 1, custom: [Number.NaN] })],
  ])('refuse with "%s"', (message, convert) => {
    expect(convert).toThrow(
      expect.objectContaining({ code: 'QUOTE_BAR_INVALID', message: expect.stringContaining(message) }),
    );
  });
});
