import { PassThrough } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { streamQuotes } from '../../../src/node.js';
import { parseQuotes } from '../../../src/quotes/index.js';
import { QuoteParser } from '../../../src/quotes/quote-parser.js';
import { Reading } from '../../../src/quotes/reading.js';
import { readOptionsSchema } from '../../../src/quotes/settings.js';
import { linesOf, refusalOf } from '../../node/files/quotes/support.js';
import { dailyBars } from '../../support/bars.js';
import { stamp } from '../../support/quote-rows.js';

const bars = dailyBars(25);
const iso = (time) => new Date(time).toISOString();
const column = (field) => bars.map((bar) => bar[field]);
const short = bars.map(({ time, open, high, low, close, volume }) => ({
  T: time + 999,
  t: time,
  o: open,
  h: high,
  l: low,
  c: close,
  v: volume,
  n: 3,
}));
const records = bars.map(({ time, ...values }) => ({ date: iso(time), ...values }));
const keyed = (rowOf) => Object.fromEntries(bars.map((bar) => [stamp(bar.time), rowOf(bar)]));
const FIELDS = ['open', 'high', 'low', 'close', 'volume'];

const SHAPES = {
  arrays: bars.map(Object.values),
  'arrays of text, with more after the volume': bars.map(({ time, ...values }) => [
    time,
    ...Object.values(values).map(String),
    time + 999,
    '1.5',
    7,
  ]),
  'arrays in another order, newest first': bars
    .map((b) => [b.time / 1000, b.low, b.high, b.open, b.close, b.volume])
    .reverse(),
  'arrays under a header': [['Date', ...FIELDS], ...bars.map(Object.values)],
  'arrays under the name of the pair': { error: [], result: { XBTUSD: bars.map(Object.values), last: bars[24].time } },
  records,
  'short keys in a wrapper': { status: 'OK', results: short },
  'records beside other lists': {
    meta: { symbol: 'X' },
    events: { dividends: [{ date: iso(bars[3].time), amount: 1 }] },
    quotes: records,
  },
  'null rows': [null, ...records, { date: '2000-03-01', open: null, high: null, low: null, close: null, volume: null }],
  'nested prices': {
    candles: short.map(({ t, v, o, h, l, c }) => ({ complete: true, time: iso(t), volume: v, mid: { o, h, l, c } })),
  },
  columns: {
    s: 'ok',
    t: column('time'),
    o: column('open'),
    h: column('high'),
    l: column('low'),
    c: column('close'),
    v: column('volume'),
  },
  'columns at two depths': {
    chart: {
      result: [
        {
          timestamp: column('time').map((time) => time / 1000),
          indicators: { quote: [Object.fromEntries(FIELDS.map((field) => [field, column(field)]))] },
        },
      ],
    },
  },
  'rows by date': {
    'Meta Data': { '1. Symbol': 'X' },
    'Time Series': keyed((bar) =>
      Object.fromEntries(FIELDS.map((field, index) => [`${index + 1}. ${field}`, `${bar[field]}`])),
    ),
  },
  'columns by date': Object.fromEntries(FIELDS.map((field) => [field, keyed((bar) => bar[field])])),
  'named columns with an index': {
    columns: FIELDS,
    index: column('time'),
    data: bars.map(({ time: _, ...values }) => Object.values(values)),
  },
};

describe('JSON', () => {
  it.each(Object.entries(SHAPES))('is read as %s', async (_, value) => {
    for (const text of [JSON.stringify(value), `\n${JSON.stringify(value, null, 2)}\n`]) {
      expect(await parseQuotes(text)).toMatchObject({ bars, layout: { format: 'json' } });
    }
  });

  it('takes the zone that it names, so that each day has its own date', async () => {
    const answer = {
      meta: { exchangeTimezoneName: 'Australia/Sydney' },
      quotes: [{ date: '2024-01-07T23:00:00Z', close: 5 }],
    };
    expect((await parseQuotes(JSON.stringify(answer))).bars).toEqual([
      { time: Date.UTC(2024, 0, 7, 23), utcOffset: 660, close: 5 },
    ]);
  });

  it('asks which of several securities, and prefers prices to other lists', async () => {
    const text = JSON.stringify({ bars: { AAA: short.map((bar) => ({ ...bar, c: bar.o })), BBB: short } });
    expect((await refusalOf(parseQuotes(text))).code).toBe('QUOTE_SEVERAL_SYMBOLS');
    expect((await parseQuotes(text, { symbol: 'BBB' })).bars).toEqual(bars);
    const lists = {
      market_caps: bars.map(({ time }) => [time, 9e9]),
      prices: bars.map(({ time, close }) => [time, close]),
    };
    expect((await parseQuotes(JSON.stringify(lists))).bars[0].close).toBe(bars[0].close);
  });

  it("names the record of a fault, and reads Python's NaN", async () => {
    expect(
      (await refusalOf(parseQuotes(JSON.stringify(records.with(4, { ...records[4], close: 'x1' }))))).message,
    ).toContain('record 5');
    expect((await parseQuotes('[{"date": "2024-03-11", "open": NaN, "close": 5}]')).bars).toEqual([
      { time: Date.UTC(2024, 2, 11), close: 5 },
    ]);
  });

  it('is not seen in a header with brackets', async () => {
    expect((await parseQuotes('[Date],[Close]\n2024-03-11,5\n')).layout.format).toBe('csv');
  });
});

describe('JSON Lines', () => {
  const lines = (items) => items.map((item) => `${JSON.stringify(item)}\n`).join('');

  it.each([
    ['records', records],
    ['arrays', SHAPES.arrays],
    ['pages', [short.slice(0, 9), short.slice(9)]],
  ])('are read as %s', async (_, items) => {
    expect((await parseQuotes(lines(items))).bars).toEqual(bars);
  });

  it('leave out a half-written last line, and refuse another that is not valid', async () => {
    const cut = await parseQuotes(lines(records).slice(0, -9));
    expect([cut.bars.length, linesOf(cut)]).toEqual([24, { QUOTE_LAST_ROW_CUT: [25] }]);
    const damaged = lines(records).replace(iso(bars[2].time), '"');
    expect(await refusalOf(parseQuotes(damaged))).toMatchObject({
      code: 'QUOTE_ROW_INVALID',
      message: expect.stringContaining('record 3'),
    });
    expect((await parseQuotes(damaged, { skipInvalidRows: true })).bars).toHaveLength(24);
  });

  it('hold on to no blank line', async () => {
    const parser = new QuoteParser(new Reading('the text', readOptionsSchema.parse({})), Infinity);
    for (const text of [lines(records), '\n'.repeat(1000), ' \r\n'.repeat(1000)]) await parser.push(text);
    expect(parser.heldText).toBe(0);
  });

  it('are handed out as they come', async () => {
    const stream = new PassThrough();
    const source = streamQuotes(stream);
    for (const index of [0, 1]) {
      stream.write(lines([short[index]]));
      expect(await source.read()).toEqual(bars[index]);
    }
    await source.close();
  });
});

describe('an answer without quotes', () => {
  const meta = {
    ...{ regularMarketTime: 1718395200, regularMarketPrice: 71.5, priceHint: 2, gmtoffset: -14400 },
    tradingPeriods: [[{ start: 1718371800, end: 1718395200, gmtoffset: 3600 }]],
  };
  const dividends = { 1718371800: { amount: 0.4, date: 1718371800 } };
  const chartOf = (result) => ({ chart: { result: [result], error: null } });

  it.each([
    [chartOf({ meta, indicators: { quote: [{}], adjclose: [{}] } }), 'its list is empty'],
    [chartOf({ meta, events: { dividends }, indicators: { quote: [{}] } }), 'its list is empty'],
    [{ meta, quotes: [] }, 'its list is empty'],
    [{ retCode: 0, result: { list: [] }, time: 1718395200000, cost: 3 }, 'its list is empty'],
    [{ code: 429, data: null, ts: 1718395200000 }, 'code: 429'],
    [{ timestamp: '2024-06-14T20:00:00Z', status: 503, error: 'Unavailable' }, 'Unavailable'],
  ])('gives no bar: %j', async (answer, cause) => {
    const { code, message } = await refusalOf(parseQuotes(JSON.stringify(answer)));
    expect([code, message]).toEqual(['QUOTE_NOT_A_TABLE', expect.stringContaining(cause)]);
  });

  it('is not seen in bars that have a status or an empty list of their own', async () => {
    const lines = records.map((record) => JSON.stringify({ ...record, code: 7203, message: 'halted', items: [] }));
    expect((await parseQuotes(lines.join('\n'))).bars).toEqual(bars);
  });
});

describe('a key that begins late', () => {
  const late = dailyBars(3000).map(({ time, close, volume }, at) => ({ time, close, ...(at >= 2900 && { volume }) }));

  it('is read in a document', async () => {
    expect((await parseQuotes(JSON.stringify(late))).bars.at(-1)).toEqual(late.at(-1));
  });

  it('is named in JSON Lines, whose columns are settled by then', async () => {
    const { warnings } = await parseQuotes(late.map((record) => JSON.stringify(record)).join('\n'));
    expect(warnings).toMatchObject([
      { code: 'QUOTE_KEY_IGNORED', count: 100, message: expect.stringContaining('"volume"') },
    ]);
  });
});
