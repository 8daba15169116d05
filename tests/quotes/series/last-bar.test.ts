import { PassThrough } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { streamQuotes } from '../../../src/node.js';
import { parseQuotes } from '../../../src/quotes/index.js';
import { drain, linesOf } from '../../node/files/quotes/support.js';
import { dailyBars } from '../../support/bars.js';
import {
  csvOf,
  DAY,
  HOUR,
  MINUTE,
  MONDAY,
  parseBars,
  retimed,
  sessionStarts,
  stamp,
} from '../../support/quote-rows.js';

const bars = dailyBars(40);
const every = (step, from = MONDAY) =>
  retimed(
    bars,
    bars.map((_, index) => from + index * step),
  );

function atTime(now) {
  vi.useFakeTimers({ toFake: ['Date'], now });
  onTestFinished(() => void vi.useRealTimers());
}

describe('a half-written line', () => {
  const closes = `date,close\n${bars.map(({ time, close }) => `${stamp(time)},${close.toFixed(2)}\n`).join('')}`;

  it.each([
    ['closes with fixed decimals', closes],
    ['bars with a volume', csvOf(bars)],
    ['quoted cells', closes.replace(/[^,\n]+/g, '"$&"')],
  ])('is left out wherever it is cut, among %s', async (_, text) => {
    const whole = (await parseQuotes(text)).bars;
    for (let end = text.lastIndexOf('\n', text.length - 2) + 3; end < text.length - 1; end++) {
      const quotes = await parseQuotes(text.slice(0, end));
      expect([text.slice(end - 12, end), quotes.bars]).toEqual([text.slice(end - 12, end), whole.slice(0, -1)]);
      expect(linesOf(quotes)).toEqual({ QUOTE_LAST_ROW_CUT: [41] });
    }
    expect(await parseQuotes(text.trimEnd())).toMatchObject({ bars: whole, warnings: [] });
  });

  it('is believed on request, and where the decimals vary', async () => {
    expect((await parseQuotes(closes.slice(0, -2), { lastBar: 'finished' })).bars).toHaveLength(40);
    expect((await parseQuotes('date,close\n2024-03-11,1.25\n2024-03-12,1.35\n2024-03-13,1.4')).bars).toHaveLength(3);
  });
});

describe('a live row', () => {
  const months = retimed(
    bars,
    bars.map((_, month) => Date.UTC(2000, month, 1)),
  );

  it.each([
    ['day', every(DAY, MONDAY + 9 * HOUR), 7 * HOUR],
    ['week', every(7 * DAY), 4 * DAY + 20 * HOUR],
    ['month', months, 29 * DAY + 20 * HOUR],
    ['hour', every(HOUR), 17 * MINUTE + 3000],
  ])('within the last %s updates that bar', async (_, series, later) => {
    const last = series.at(-1);
    const live = { time: last.time + later, open: last.close, high: 150, low: last.close, close: 149, volume: 7 };
    const quotes = await parseBars([...series, live]);
    expect(quotes.bars).toEqual(series.with(-1, { ...last, high: 150, close: 149, volume: last.volume + 7 }));
    expect(linesOf(quotes)).toEqual({ QUOTE_LIVE_ROW: [42] });
    expect((await parseBars([...series, live], { lastBar: 'forming' })).bars).toEqual(series.slice(0, -1));
  });

  it.each([
    ['week on Wednesday', every(7 * DAY), 2 * DAY + 15 * HOUR],
    ['month on the 18th', months, 17 * DAY],
  ])('does not finish a %s, however old the download is', async (_, series, later) => {
    const quotes = await parseBars([...series, { ...series.at(-1), time: series.at(-1).time + later }]);
    expect(quotes.bars).toEqual(series.slice(0, -1));
    expect(linesOf(quotes)).toEqual({ QUOTE_LIVE_ROW: [42], QUOTE_FORMING_SKIPPED: [41] });
  });

  it.each([
    ['10:41', 0],
    ['16:00', 1],
  ])("at %s on Friday, on the market's clock, finishes %i weeks", async (time, finished) => {
    const rows = ['05-27 00:00', '06-03 00:00', '06-10 00:00', '06-17 00:00', `06-21 ${time}`];
    const text = `time,close\n${rows.map((row) => `2024-${row}-04:00,10\n`).join('')}`;
    expect((await parseQuotes(text)).bars).toHaveLength(3 + finished);
  });

  it('is not seen in the short bar with which each session ends', async () => {
    const times = sessionStarts(
      5,
      [
        [10.5, 16],
        [16, 16.5],
      ],
      60,
    );
    expect(await parseBars(retimed(bars, times))).toMatchObject({ bars: { length: 35 }, warnings: [] });
  });
});

describe('a forming bar', () => {
  const { time, open } = bars[39];

  it.each([
    ['next to no volume and range', { time, open, high: open, low: open, close: open, volume: 3 }],
    ['the time of the download', { ...bars[39], time: time + 11 * HOUR + 23 * MINUTE }],
  ])('shows in %s', async (_, last) => {
    const quotes = await parseBars(bars.with(-1, last));
    expect([quotes.bars, linesOf(quotes)]).toEqual([bars.slice(0, -1), { QUOTE_FORMING_SKIPPED: [41] }]);
    expect((await parseBars(bars.with(-1, last), { lastBar: 'finished' })).bars).toHaveLength(40);
  });

  it('shows in the clock where a period must be under way, and is only suspected where it may be', async () => {
    atTime(MONDAY + 39 * DAY + 20 * HOUR);
    expect((await parseBars(every(DAY))).bars).toHaveLength(39);
    expect((await parseBars(bars.slice(0, 30))).bars).toHaveLength(30);
    const hourly = await parseBars(every(HOUR, Date.now() - 39.5 * HOUR));
    expect([hourly.bars.length, linesOf(hourly)]).toEqual([40, { QUOTE_MAY_BE_FORMING: [41] }]);
  });

  it("shows in the file's own flag", async () => {
    const quotes = await parseQuotes('time,close,complete\n2024-03-11,10,true\n2024-03-12,11,false\n');
    expect([quotes.bars.length, linesOf(quotes)]).toEqual([1, { QUOTE_FORMING_SKIPPED: [3] }]);
  });

  it('is taken in its last state once a later row comes, when the option says so', async () => {
    const stream = new PassThrough();
    const read = drain(streamQuotes(stream, { lastBar: 'forming' }));
    stream.write(csvOf([...bars.slice(0, 9), { ...bars[9], close: bars[9].open }]));
    await sleep(150);
    stream.end(csvOf(bars.slice(9, 11)).replace(/.*\n/, ''));
    expect(await read).toEqual(bars.slice(0, 10));
  });
});

describe('a date that has not come', () => {
  it('is left out where the rows leap to it, unless the last row is said to be finished', async () => {
    atTime(bars[39].time + 3 * DAY);
    const misdated = bars.with(20, { ...bars[20], time: bars[20].time + 366 * DAY });
    const quotes = await parseBars(misdated);
    expect([quotes.bars, linesOf(quotes).QUOTE_FUTURE_SKIPPED]).toEqual([bars.toSpliced(20, 1), [22]]);
    expect((await parseBars(misdated, { lastBar: 'finished' })).bars).toHaveLength(40);
  });

  it('is kept where the rows walk up to it, as in a replay', async () => {
    atTime(bars[10].time);
    expect((await parseBars(bars)).bars).toEqual(bars);
  });
});
