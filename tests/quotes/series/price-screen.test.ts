import { describe, expect, it } from 'vitest';
import { streamQuotes } from '../../../src/node.js';
import { parseQuotes } from '../../../src/quotes/index.js';
import { drain, linesOf } from '../../node/files/quotes/support.js';
import { dailyBars } from '../../support/bars.js';
import { csvOf, DAY, HOUR, MONDAY, parseBars, retimed, scaled } from '../../support/quote-rows.js';

const bars = dailyBars(120);
const hourly = retimed(
  bars,
  bars.map((_, index) => MONDAY + index * HOUR),
);
const flatAt = (time, close, volume = 0) => ({ time, open: close, high: close, low: close, close, volume });

describe('spikes', () => {
  it.each([
    ['open low', 0.01],
    ['open high', 1.5],
    ['high', 10],
    ['low', 0.1],
    ['close high', 100],
    ['open high low close', 0.5],
  ])('are found in the %s at a factor of %d, and skipped on request', async (fields, factor) => {
    for (const series of [bars, hourly]) {
      const bad = scaled([series[50]], factor)[0];
      const spiked = series.with(50, {
        ...series[50],
        ...Object.fromEntries(fields.split(' ').map((name) => [name, bad[name]])),
      });
      const quotes = await parseBars(spiked);
      expect([quotes.bars.length, linesOf(quotes).QUOTE_PRICE_SPIKE, linesOf(quotes).QUOTE_LIKELY_SPLIT]).toEqual([
        120,
        [52],
        undefined,
      ]);
      expect((await parseBars(spiked, { skipSpikes: true })).bars).toEqual(series.toSpliced(50, 1));
      expect(await drain(streamQuotes({ text: csvOf(spiked) }, { skipSpikes: true }))).toEqual(series.toSpliced(50, 1));
    }
  });

  it('are found in the first bar, and in a bid or an ask', async () => {
    const first = bars.with(0, { ...bars[0], low: 1 });
    expect(linesOf(await parseBars(first))).toEqual({ QUOTE_PRICE_SPIKE: [2] });
    expect((await parseBars(first, { skipSpikes: true })).bars).toEqual(bars.slice(1));
    const quoted = bars.map((bar, index) => ({ ...bar, bid: bar.low, ask: index === 9 ? 10 * bar.high : bar.high }));
    expect(linesOf(await parseBars(quoted, {}, ['close', 'bid', 'ask']))).toEqual({ QUOTE_PRICE_SPIKE: [11] });
  });

  it('may last a few bars', async () => {
    const quotes = await parseBars(bars.toSpliced(50, 3, ...scaled(bars.slice(50, 53), 100)));
    expect(linesOf(quotes)).toEqual({ QUOTE_PRICE_SPIKE: [52, 53, 54] });
  });

  it('are not seen in a jump that stays, nor in one with the volume of news', async () => {
    const stays = [...hourly.slice(0, 50), ...scaled(hourly.slice(50), 0.6)];
    expect(await parseBars(stays, { skipSpikes: true })).toMatchObject({ bars: stays, warnings: [] });
    const news = bars.with(50, { ...bars[50], high: 1.4 * bars[50].high, close: 1.4 * bars[50].close, volume: 30_000 });
    expect((await parseBars(news)).warnings).toEqual([]);
  });

  it('wait at the end of the file for the bars that tell', async () => {
    const quotes = await parseBars([...bars.slice(0, 119), ...scaled(bars.slice(119), 100)], { skipSpikes: true });
    expect([quotes.bars.length, linesOf(quotes)]).toEqual([119, { QUOTE_JUMP_HELD: [121] }]);
  });
});

describe('splits', () => {
  const unadjusted = (ratio) =>
    bars.map((bar, index) => ({
      ...(index < 60 ? scaled([bar], ratio, 4)[0] : bar),
      adjclose: bar.close,
      split: index === 60 ? ratio : 0,
    }));

  it.each([
    [1.25, '5-for-4'],
    [1.1, '11-for-10'],
    [4 / 3, '4-for-3'],
    [0.8, '4-for-5'],
    [7, '7-for-1'],
  ])('of %d are proven by an adjusted close or a column of splits', async (ratio, words) => {
    const [byAdjusted] = (await parseBars(unadjusted(ratio), {}, ['open', 'close', 'adjclose'])).warnings;
    expect(byAdjusted).toMatchObject({ lines: [62], message: expect.stringMatching(`${words}.*--adjusted`) });
    expect((await parseBars(unadjusted(ratio), { adjusted: true }, ['open', 'close', 'adjclose'])).warnings).toEqual(
      [],
    );
    const [byColumn] = (await parseBars(unadjusted(ratio), {}, ['open', 'close', 'split'])).warnings;
    expect(byColumn).toMatchObject({ lines: [62], message: expect.stringContaining(words) });
    expect(byColumn.message).not.toContain('--adjusted');
  });

  it('are not seen in a dividend, nor where the prices are adjusted already', async () => {
    expect((await parseBars(unadjusted(1.034), {}, ['close', 'adjclose'])).warnings).toEqual([]);
    const adjusted = bars.map((bar, index) => ({ ...bar, split: index === 60 ? 2 : 1 }));
    expect((await parseBars(adjusted, {}, ['close', 'split'])).warnings).toEqual([]);
  });
});

describe('placeholders', () => {
  const read = (row) =>
    parseQuotes(`date,open,high,low,close\n2024-03-11,10,11,9,10\n2024-03-12,${row}\n2024-03-13,10,11,9,10\n`);

  it.each([
    ['10,-1,-1,10.5', { open: 10, close: 10.5 }],
    ['-999,11,-999.99,10.5', { high: 11, close: 10.5 }],
    ['2,3,-1,-0.5', { open: 2, high: 3, low: -1, close: -0.5 }],
  ])('in %s', async (row, bar) => {
    expect((await read(row)).bars[1]).toEqual({ time: Date.UTC(2024, 2, 12), ...bar });
  });

  it('make a row without a close no bar', async () => {
    expect((await read('-1,-1,-1,-1')).bars).toHaveLength(2);
  });
});

describe('filler bars', () => {
  const filled = (series, step) =>
    series.flatMap((bar, index) => {
      const missing = index + 1 < series.length ? (series[index + 1].time - bar.time) / step - 1 : 0;
      return [bar, ...Array.from({ length: missing }, (_, later) => flatAt(bar.time + (later + 1) * step, bar.close))];
    });
  const withWeekend = hourly.map((bar, index) => ({ ...bar, time: bar.time + (index < 60 ? 0 : 2 * DAY) }));

  it.each([
    ['hours with a volume', withWeekend, HOUR, undefined, 48],
    ['hours without', withWeekend, HOUR, ['close'], 48],
    ['days with a volume', bars, DAY, undefined, 46],
    ['days without', bars.slice(0, 20), DAY, ['close'], 6],
  ])('are found among %s, and skipped on request', async (_, series, step, fields, count) => {
    expect((await parseBars(filled(series, step), {}, fields)).warnings).toMatchObject([
      { code: 'QUOTE_FILLER_BARS', count },
    ]);
    const { bars: kept } = await parseBars(filled(series, step), { skipFillerBars: true }, fields);
    expect(kept.map(({ time }) => time)).toEqual(series.map(({ time }) => time));
  });

  it('are not seen in one quiet bar, nor in flat bars that traded', async () => {
    const quiet = (volume, count) =>
      hourly.map((bar, index) =>
        index >= 50 && index < 50 + count ? flatAt(bar.time, hourly[49].close, volume) : bar,
      );
    expect((await parseBars(quiet(0, 1), { skipFillerBars: true })).bars).toHaveLength(120);
    expect((await parseBars(quiet(5, 9))).warnings).toEqual([]);
  });
});
