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
