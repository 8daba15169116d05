import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { barFromOhlcv, pollQuotes } from '../../src/index.js';
import { refusalOf } from '../node/files/quotes/support.js';
import { dailyBars } from '../support/bars.js';
import { hourly, mockExchange } from '../support/mock-exchange.mjs';

const bars = hourly(dailyBars(80));
const FAST = { toBar: barFromOhlcv, pollMilliseconds: 1 };
const pagesOf = (exchange) => (since) => exchange.fetchOHLCV('BTC/USDT', '1h', since);

async function take(source, count) {
  const got = [];
  for await (const bar of source) if (got.push(bar) === count) break;
  await source.close();
  return got;
}

describe('pollQuotes', () => {
  it.each([
    ['a candle at each request', { now: 20 }],
    ['several requests for each candle', { now: 70, step: 0.3 }],
    ['many pages to catch up on', { now: 75, limit: 7 }],
    ['pages of two', { now: 75, limit: 2 }],
    ['requests that fail', { now: 20, limit: 5, step: 2, failsAt: [1, 4, 5, 6, 7] }],
  ])('gives each finished bar once, with %s', async (_, behaviour) => {
    const source = pollQuotes(pagesOf(mockExchange(bars, behaviour)), { ...FAST, after: bars[9].time });
    expect(await take(source, 69)).toEqual(bars.slice(10, 79));
  });

  it('starts with the latest page, and takes wrapped pages, newest first and with null rows', async () => {
    const exchange = mockExchange(bars, { now: 29, limit: 10 });
    const wrapped = async (since) => ({ result: { list: [null, ...(await pagesOf(exchange)(since))].reverse() } });
    expect(await take(pollQuotes(wrapped, { pollMilliseconds: 1 }), 20)).toEqual(bars.slice(21, 41));
  });

  it('never takes a candle that it has seen only while it was forming', async () => {
    const latest = () => {
      const exchange = mockExchange(bars, { now: 5, step: 10, limit: 5 });
      return () => exchange.fetchOHLCV();
    };
    expect((await refusalOf(take(pollQuotes(latest(), FAST), 8))).code).toBe('QUOTE_BARS_MISSING');
    const onError = vi.fn();
    expect(await take(pollQuotes(latest(), { ...FAST, onError }), 8)).toEqual([
      ...bars.slice(11, 15),
      ...bars.slice(21, 25),
    ]);
    expect(onError).toHaveBeenCalledOnce();
  });

  it('waits twice as long after each failure, and gives up at the tenth unless it has onError', async () => {
    vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
    onTestFinished(() => void vi.useRealTimers());
    const times = [];
    const down = () => times.push(performance.now()) && Promise.reject(new Error('down'));
    const refusal = refusalOf(pollQuotes(down).read());
    await vi.advanceTimersByTimeAsync(600_000);
    expect(times.slice(1).map((time, index) => (time - times[index]) / 1000)).toEqual([1, 2, 4, 8, 16, 32, 60, 60, 60]);
    expect(await refusal).toMatchObject({ code: 'QUOTE_POLL_FAILED', cause: { message: 'down' } });

    const onError = vi.fn();
    const patient = pollQuotes(down, { onError });
    const read = patient.read();
    await vi.advanceTimersByTimeAsync(600_000);
    await patient.close();
    expect([await read, onError.mock.calls.length, vi.getTimerCount()]).toEqual([undefined, 15, 0]);
  });

  it('asks for nothing while nobody reads, and loses no bar to an abort', async () => {
    const exchange = mockExchange(bars, { now: 10 });
    const source = pollQuotes(pagesOf(exchange), { ...FAST, after: bars[9].time, pollMilliseconds: 40 });
    expect(exchange.requests).toBe(0);
    expect(await source.read()).toEqual(bars[10]);
    expect(await source.read(AbortSignal.timeout(1))).toBeUndefined();
    expect(await take(source, 2)).toEqual(bars.slice(11, 13));
  });

  it('refuses what is no function, and options that it does not know', () => {
    expect(() => pollQuotes([])).toThrow('Expected a function');
    expect(() => pollQuotes(() => [], { poll: 1 })).toThrow('Unknown quote option');
  });
});

const HOUR = 3_600_000;
const NOW = Math.floor(Date.now() / HOUR) * HOUR;
/** Hourly candles, numbered by their hours from now. */
const candles = (from, to) => Array.from({ length: to - from }, (_, at) => [NOW + (from + at) * HOUR, 5, 5, 5, 5, 1]);
const hoursOf = (list) => list.map((bar) => ((bar.time ?? bar[0]) - NOW) / HOUR);
const inTurn = (pages) => () => (pages.length > 1 ? pages.shift() : pages[0]);

/** The hours of the first bars, and the errors on the way. */
async function poll(fetchPage, count, options = {}) {
  const errors = [];
  const source = pollQuotes(fetchPage, { pollMilliseconds: 1, onError: (error) => errors.push(error), ...options });
  return { hours: hoursOf(await take(source, count)), codes: errors.map(({ code }) => code), errors };
}

describe('an exchange that answers with a fixed window of time', () => {
  const windowOf = (all, hours) => (since) => all.filter(([time]) => time >= since && time < since + hours * HOUR);

  it.each([
    ['a listing long after the start', candles(-900, 1), 300],
    ['a halt just before the present candle', [...candles(-5000, -4990), ...candles(-1, 1)], 300],
    ['a listing a few hours ago', candles(-4, 1), 100],
    [
      'halts that are longer than the window',
      [...candles(-5000, -4800), ...candles(-3000, -2990), ...candles(-700, 1)],
      100,
    ],
  ])('gives every bar, across %s', async (_, all, hours) => {
    const fetchPage = vi.fn(windowOf(all, hours));
    const got = await poll(fetchPage, all.length - 1, { after: NOW - 5000 * HOUR - 123 });
    expect([got.hours, got.codes]).toEqual([hoursOf(all.slice(0, -1)), []]);
    expect(fetchPage.mock.calls.length).toBeLessThan(250);
  });

  it('fails if every window is empty', async () => {
    const source = pollQuotes(() => [], { pollMilliseconds: 1, after: NOW - 5000 * HOUR });
    expect(await refusalOf(source.read())).toMatchObject({
      code: 'QUOTE_POLL_FAILED',
      cause: { code: 'QUOTE_NO_BARS' },
    });
  });
});

describe('a restart', () => {
  const after = NOW - 500 * HOUR;
  const weekend = [...candles(-520, -499), ...candles(-450, -400)];

  it('tells of the bars that the pages no longer reach', async () => {
    const latest = () => candles(-20, 1);
    expect(await poll(latest, 2, { after })).toMatchObject({ hours: [-20, -19], codes: ['QUOTE_BARS_MISSING'] });
    expect((await refusalOf(pollQuotes(latest, { after }).read())).code).toBe('QUOTE_BARS_MISSING');
  });

  it.each([
    ['pages that begin after `since`', (since) => weekend.filter(([time]) => time > since), after, -450],
    ['a start on a holiday', (since) => weekend.filter(([time]) => time >= since), after + 24 * HOUR, -450],
    ['a page that begins with the next bar', () => candles(-499, -480), after, -499],
    ['a start by the clock, before the history', () => candles(-20, 1), after + 123, -20],
  ])('misses none with %s', async (_, fetchPage, start, first) => {
    expect(await poll(fetchPage, 1, { after: start })).toMatchObject({ hours: [first], codes: [] });
  });
});

describe('an answer without bars', () => {
  const meta = { regularMarketTime: 1718400000, regularMarketPrice: 71.5, priceHint: 2 };
  const around = (answer) => inTurn([answer, candles(-9, -6), answer, candles(-8, -4)]);

  it.each([
    [{ code: '51001', msg: 'No such instrument', data: [] }, 'No such instrument'],
    [{ retCode: 10006, retMsg: 'Too many visits', result: { list: [] }, time: 1718400000000 }, 'Too many visits'],
    [{ error: ['EService:Busy'], result: { XXBTZUSD: [] } }, 'EService:Busy'],
    [{ chart: { result: null, error: { code: 'Not Found', description: 'Delisted' } } }, 'Delisted'],
    [{ errors: [{ status: 500, timestamp: '2024-06-14T12:00:00Z' }] }, 'errors'],
    [{ success: false, candles: [] }, 'success: false'],
    [['error', 11010, 'ratelimit: error'], 'ratelimit'],
    ['<html>Bad gateway</html>', 'Bad gateway'],
  ])('is told and tried again, if it is the error %j', async (answer, cause) => {
    const { hours, errors } = await poll(around(answer), 4);
    expect(hours).toEqual([-9, -8, -7, -6]);
    expect(errors.map(({ message }) => message)).toEqual(Array(2).fill(expect.stringContaining(cause)));
  });

  it.each([
    [{ code: '0', msg: '', data: [] }],
    [{ code: '200000', data: [] }],
    [{ retCode: 0, retMsg: 'OK', result: { list: [] }, time: 1718400000000 }],
    [{ error: [], result: { XXBTZUSD: [], last: 1718400000 } }],
    [{ chart: { result: [{ meta, indicators: { quote: [{}] } }], error: null } }],
    [{ s: 'no_data' }],
    [{ status: 'OK', resultsCount: 0 }],
  ])('is an empty page, if it is %j', async (answer) => {
    expect(await poll(around(answer), 4)).toMatchObject({ hours: [-9, -8, -7, -6], codes: [] });
  });

  it('is not what candles are that cannot be read from the start', async () => {
    const inSeconds = () => [[1718400000, 5, 5, 5, 5, 1]];
    expect((await refusalOf(poll(inSeconds, 1))).message).toContain('epoch seconds');
  });
});

it.each([24 * 365, 24 * 20])('skips candles that are dated %i hours ahead, and goes on', async (ahead) => {
  const wrong = candles(ahead, ahead + 2);
  const pages = [
    wrong.slice(0, ahead > 1000 ? 2 : 0),
    candles(-9, -6),
    [...candles(-8, -6), ...wrong],
    candles(-8, -4),
  ];
  expect(await poll(inTurn(pages), 4)).toMatchObject({ hours: [-9, -8, -7, -6], codes: ['QUOTE_FUTURE_SKIPPED'] });
});

describe('a live row', () => {
  const row = (date, close) => ({ date: new Date(`2023-${date}Z`), close });

  it.each([
    ['week', ['10-23T04:00', '10-30T04:00', '11-06T05:00'], '11-10T21:00', '11-13T05:00'],
    ['month in Tokyo', ['06-30T15:00', '07-31T15:00', '08-31T15:00'], '09-29T06:00', '09-30T15:00'],
    ['day', ['06-08T13:30', '06-09T13:30', '06-12T13:30'], '06-12T17:41', '06-13T15:02:11'],
    ['hour', ['06-09T19:30', '06-12T13:30', '06-12T14:30'], '06-12T15:28', '06-12T15:30'],
    ['lone candle', ['06-12T04:00'], '06-14T15:12:41', '06-19T04:00'],
  ])('does not finish a %s', async (_, dates, live, next) => {
    const done = dates.slice(0, -1).map((date) => row(date, 1));
    const pages = [
      [...done, row(dates.at(-1), 2), row(live, 3)],
      [...done.slice(-1), row(dates.at(-1), 4), row(next, 5)],
    ];
    const got = await take(pollQuotes(inTurn(pages), { pollMilliseconds: 1 }), dates.length);
    expect(got.map(({ close }) => close)).toEqual([...done.map(() => 1), 4]);
  });
});
