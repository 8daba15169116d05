import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readQuotes } from '../../../../src/node.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { at, closesOf, DAY, linesOf, read } from './support.js';

const timesOf = ({ bars }) => bars.map(({ time }) => time);
const isoDay = (day) => new Date(at('2020-01-01') + day * DAY).toISOString().slice(0, 10);

describe('inputs', () => {
  const text = 'Datum;Eröffnung;Schluss\n2024-03-15;10,5 €;11,5 €\n';
  const bars = [{ time: at('2024-03-15'), open: 10.5, close: 11.5 }];
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');

  it('takes a path, a URL, text, bytes and streams', async () => {
    const path = join(scratchFolder(), 'q.csv');
    writeFileSync(path, text);
    const bytes = new TextEncoder().encode(text);
    const inputs = [
      path,
      pathToFileURL(path),
      { text },
      bytes,
      bytes.buffer,
      Readable.from([text]),
      new Blob([text]).stream(),
    ];
    for (const input of inputs) expect((await readQuotes(input)).bars).toEqual(bars);
  });

  it.each([
    ['utf-8', Buffer.from(`\ufeff${text}`)],
    ['utf-16le', utf16],
    ['utf-16le', utf16.subarray(2)],
    ['utf-16be', Buffer.from(utf16).swap16()],
    ['windows-1252', Buffer.from(text.replaceAll('€', '\x80'), 'latin1')],
    ['windows-1250', Buffer.from('Data;Otwarcie;Zamkni\xeacie;Najwy\xbfszy\n2024-03-15;10,5;11,5;\n', 'latin1')],
    [
      'windows-1251',
      Buffer.from('\xc4\xe0\xf2\xe0;\xce\xf2\xea\xf0.;\xd6\xe5\xed\xe0\n2024-03-15;10,5;11,5\n', 'latin1'),
    ],
  ])('decodes %s, also byte by byte', async (encoding, bytes) => {
    for (const input of [bytes, Readable.from([...bytes].map((byte) => Uint8Array.of(byte)))]) {
      expect(await readQuotes(input)).toMatchObject({ bars, layout: { encoding } });
    }
  });

  it('counts lines as an editor does, whatever their ends', async () => {
    const quotes = await read('Date,Close\r2024-03-11,1\r\n2024-03-12,.\n\n2024-03-13,1\r\r\n2024-03-14,null\n\n\n');
    expect(linesOf(quotes)).toEqual({ QUOTE_NO_PRICE_SKIPPED: [3, 6], QUOTE_BLANK_SKIPPED: [4] });
  });

  it('reads a real file without a warning', async () => {
    const quotes = await readQuotes('node_modules/vega-datasets/data/sp500-2000.csv');
    expect(quotes).toMatchObject({ tickSize: 0.01, decimals: 2, interval: { milliseconds: DAY, variable: false } });
    expect(quotes.bars).toHaveLength(5105);
    expect(quotes.warnings).toEqual([]);
  });
});

describe('files without a header', () => {
  it.each([
    ['04/29/2009,64.75', { close: 64.75 }],
    ['04/29/2009,64.75,1200', { close: 64.75, volume: 1200 }],
    ['04/29/2009,64.75,1200,900', { close: 64.75, volume: 1200 }],
    ['04/29/2009,64,65,63,64.75', { open: 64, high: 65, low: 63, close: 64.75 }],
    ['04/29/2009,00:00,64,65,63,64.75,1200,900', { open: 64, high: 65, low: 63, close: 64.75, volume: 1200 }],
  ])('reads %s', async (text, values) => {
    expect((await read(text)).bars).toEqual([{ time: at('2009-04-29'), ...values }]);
  });

  it.each([
    ['low', 'high', 'open', 'close'],
    ['open', 'close', 'high', 'low'],
    ['close', 'high', 'low', 'open'],
  ])('tells %s, %s, %s, %s apart by their values, and says so', async (...fields) => {
    const closeOn = (day) => 100 + ((day * 7) % 11);
    const bars = Array.from({ length: 30 }, (_, day) => {
      const [open, close] = [closeOn(day), closeOn(day + 1)];
      return { time: at(isoDay(day)), open, close, high: Math.max(open, close) + 1, low: Math.min(open, close) - 1 };
    });
    const quotes = await read(bars.map((bar) => [bar.time / 1000, ...fields.map((field) => bar[field])]).join('\n'));
    expect(quotes.bars).toEqual(bars);
    expect(linesOf(quotes)).toEqual({ QUOTE_COLUMNS_INFERRED: [1] });
  });
});

describe('dates', () => {
  it('lets one row far down settle the order', async () => {
    const minutes = Array.from({ length: 1440 }, (_, minute) => new Date(minute * 60_000).toISOString().slice(11, 16));
    const rows = ['11', '12'].flatMap((day) => minutes.map((clock) => `${day}/03/2024 ${clock},5`));
    const quotes = await read([...rows, '13/03/2024 00:00,5'].join('\n'));
    expect([quotes.bars[0].time, quotes.layout.dateOrder, quotes.warnings]).toEqual([at('2024-03-11'), 'dmy', []]);
  });

  it('finds a monthly series in dates that all read both ways, and says so', async () => {
    const rows = Array.from({ length: 24 }, (_, month) => `${(month % 12) + 1}/1/${2020 + Math.floor(month / 12)},5`);
    const quotes = await read(rows.join('\n'));
    expect(quotes.bars[1].time).toBe(at('2020-02-01'));
    expect(linesOf(quotes)).toEqual({ QUOTE_DATE_ORDER_INFERRED: [1] });
  });

  it('takes the order from a header or an option', async () => {
    expect(timesOf(await read('dd-mm-yy,Close\n01-02-03,5'))).toEqual([at('2003-02-01')]);
    expect(timesOf(await read('Date (mm/dd/yyyy),Close\n01/02/2003,5'))).toEqual([at('2003-01-02')]);
    expect(timesOf(await read('01-02-03,5', { dateOrder: 'ymd' }))).toEqual([at('2001-02-03')]);
    expect(timesOf(await read('Date,Close\nMar 24,5', { dateFormat: 'MMM yy' }))).toEqual([at('2024-03-01')]);
    expect(timesOf(await read('Date,Close\n86400,5', { dateFormat: 'epoch-s' }))).toEqual([DAY]);
  });

  it('reads epochs across 1970, and a change of unit', async () => {
    expect(timesOf(await read('-631152000,1\n-86400,1\n0,1\n86400,1'))).toEqual([at('1950-01-01'), -DAY, 0, DAY]);
    const changing = await read('1735689540000,1\n1735689600000000,1');
    expect(timesOf(changing)).toEqual([at('2024-12-31T23:59'), at('2025-01-01')]);
  });

  it('keeps offsets that change', async () => {
    const { bars } = await read('2024-03-08 16:00-05:00,1\n2024-03-11 16:00-04:00,1');
    expect(bars).toEqual([
      { time: at('2024-03-08T21:00'), close: 1, utcOffset: -300 },
      { time: at('2024-03-11T20:00'), close: 1, utcOffset: -240 },
    ]);
  });

  it('reads the hour that the end of summer time repeats, in either row order', async () => {
    const rows = ['00:30', '01:00', '01:30', '01:00', '01:30', '02:00', '02:30'].map(
      (clock, i) => `2024-11-03 ${clock},${i + 1}`,
    );
    for (const text of [rows.join('\n'), rows.toReversed().join('\n')]) {
      const quotes = await read(text, { timeZone: 'America/New_York' });
      expect(timesOf(quotes)).toEqual(rows.map((_, index) => at('2024-11-03T04:30') + index * 1_800_000));
      expect(closesOf(quotes)).toEqual([1, 2, 3, 4, 5, 6, 7]);
    }
  });
});

describe('values', () => {
  it('lets any column settle the decimal mark', async () => {
    expect(closesOf(await read('Date;Close;Volume\n2024-03-15;1,234;1,200,000'))).toEqual([1234]);
    expect(closesOf(await read('Date,Close,Change\n2024-03-15,"71.500","0,25%"'))).toEqual([71_500]);
    expect(closesOf(await read('Date;Close\n2024-03-14;998\n2024-03-15;1.002'))).toEqual([998, 1002]);
    expect(closesOf(await read('Date,Close\n2024-03-15,150.123'))).toEqual([150.123]);
    expect(closesOf(await read('Date;Close\n2024-03-15;1,234', { decimal: 'comma' }))).toEqual([1.234]);
  });

  it('carries custom inputs forward in time, also from rows without a price', async () => {
    const quotes = await read(`Date,Close,Custom_A,<CUSTOM2>
      2024-03-14,1,,0
      2024-03-13,,-7.125,
      2024-03-12,1,,3
      2024-03-11,1,5,`);
    expect(quotes.customNames).toEqual(['Custom_A', 'CUSTOM2']);
    expect(quotes.bars.map(({ custom }) => custom.join())).toEqual(['5,0', '5,3', '-7.125,0']);
    expect(linesOf(quotes)).toEqual({ QUOTE_CUSTOM_UNSET: [5], QUOTE_NO_PRICE_SKIPPED: [3] });
  });

  it('reads 100 custom inputs', async () => {
    const values = Array.from({ length: 100 }, (_, index) => index);
    const quotes = await read(`Date,Close,${values.map((index) => `Custom${index}`)}\n2024-03-15,1,${values}`);
    expect(quotes.bars[0].custom).toEqual(values);
  });

  it('repairs zeros, gaps, short rows and ranges, with their lines', async () => {
    const quotes = await read(`Date,Open,High,Low,Close,Volume
      2024-03-11,0,11,9,10,5
      2024-03-12,10,11,9,10
      2024-03-13,n/a,11,9,10,5
      2024-03-14,10,11,9,12,5
      2024-03-15,0,0,0,0,0
      Total,30,44,36,42,15`);
    expect(quotes.bars.map(({ open, high }) => `${open} ${high}`)).toEqual([
      'undefined 11',
      '10 11',
      'undefined 11',
      '10 12',
    ]);
    expect(linesOf(quotes)).toEqual({
      QUOTE_ZERO_PRICE: [2],
      QUOTE_SHORT_ROW: [3],
      QUOTE_VALUE_MISSING: [4],
      QUOTE_RANGE_REPAIRED: [5],
      QUOTE_NO_PRICE_SKIPPED: [6],
      QUOTE_TEXT_SKIPPED: [7],
    });
  });

  it('reads negative prices, and a zero among them', async () => {
    const quotes = await read('Date,Open,High,Low,Close\n2020-04-20,0,17,-40,-37.5');
    expect(quotes.bars).toEqual([{ time: at('2020-04-20'), open: 0, high: 17, low: -40, close: -37.5 }]);
    expect(quotes.warnings[0].message).toContain('skipNonPositive');
  });

  it('warns of a trade without its bid', async () => {
    const quotes = await read('Date,Bid,Ask,Close\n2024-03-14,9,11,10\n2024-03-15,n/a,11,10');
    expect(linesOf(quotes)).toEqual({ QUOTE_VALUE_MISSING: [3] });
  });

  it('takes a missing side from the tick before', async () => {
    const quotes = await read('Time,Bid,Ask\n2024-03-15 10:00:00.1,1.1,1.3\n2024-03-15 10:00:00.1,,1.5');
    expect([closesOf(quotes), linesOf(quotes)]).toEqual([[1.2, 1.3], { QUOTE_SIDE_CARRIED: [3] }]);
  });

  it('reads raw prices unless asked for adjusted ones, and warns of a split', async () => {
    const text = 'Date,Open,Close,Adj Close\n2024-03-14,100,104,26\n2024-03-15,26,27,27';
    const raw = await read(text);
    expect([closesOf(raw), linesOf(raw)]).toEqual([[104, 27], { QUOTE_LIKELY_SPLIT: [3] }]);
    expect(raw.warnings[0].message).toContain('4-for-1 on 2024-03-15');
    const adjusted = await read(text, { adjusted: true });
    expect([adjusted.bars[0], adjusted.warnings]).toEqual([{ time: at('2024-03-14'), open: 25, close: 26 }, []]);
  });

  it('takes no crash within a bar for a split', async () => {
    expect((await read('Date,Open,Close\n2024-03-14,100,100\n2024-03-15,99,50')).warnings).toEqual([]);
  });

  it('counts every skipped row, and keeps the first hundred lines', async () => {
    const rows = Array.from({ length: 1500 }, (_, day) => `${isoDay(day)},${day < 1400 ? '.' : 5}`);
    const { bars, warnings } = await read(['DATE,XY', ...rows].join('\n'));
    expect([bars.length, warnings[0].count, warnings[0].lines.length]).toEqual([100, 1400, 100]);
  });
});

describe('joined downloads', () => {
  it('merges overlaps, lets the later download win, and follows a new column order', async () => {
    const quotes = await read(`Date,Open,Close
      2024-03-11,1,10
      2024-03-12,1,11
      2024-03-13,1,11.5
      \ufeffClose,Date,Open
      11,2024-03-12,1
      12,2024-03-13,1
      13,2024-03-14,1`);
    expect(closesOf(quotes)).toEqual([10, 11, 12, 13]);
    expect(linesOf(quotes)).toEqual({
      QUOTE_HEADER_REPEATED: [5],
      QUOTE_ROWS_SORTED: [6],
      QUOTE_DUPLICATE_SKIPPED: [6],
      QUOTE_CONFLICT_SKIPPED: [4],
    });
  });

  it('keeps equal ticks of one download, but not their repeats in another', async () => {
    const ticks = ['00.100,5', '00.250,6', '00.250,6', '00.900,7'].map((tick) => `2024-03-15 10:00:${tick}`);
    expect(closesOf(await read([...ticks, ...ticks.slice(1)].join('\n')))).toEqual([5, 6, 6, 7]);
  });

  it('keeps the rows above a header that comes late', async () => {
    expect(closesOf(await read('2024-03-11,10\n2024-03-12,11\nDate,Close\n2024-03-13,12'))).toEqual([10, 11, 12]);
  });

  it('reads contracts that follow one another as one series', async () => {
    const quotes = await read('Symbol,Date,Close\nESH24,2024-03-14,10\nESM24,2024-03-15,11');
    expect([closesOf(quotes), linesOf(quotes)]).toEqual([[10, 11], { QUOTE_SYMBOL_CHANGED: [3] }]);
  });
});

describe('overrides', () => {
  it('picks a security from rows, stacked headers or column names', async () => {
    const texts = [
      'Symbol,Date,Close\nAB,2024-03-15,10\nXY,2024-03-15,20',
      'Price,Close,Close\nTicker,AB,XY\nDate,,\n2024-03-15,10,20',
      'Date,AB.Close,XY.Close\n2024-03-15,10,20',
      'Date,AB,XY\n2024-03-15,10,20',
    ];
    for (const text of texts) expect(closesOf(await read(text, { symbol: 'xy' }))).toEqual([20]);
  });

  it('takes columns by name or position', async () => {
    const columns = { date: 2, close: 'b', volume: null, custom: ['VIX'] };
    const quotes = await read('Date,Settled,A,B,Volume,VIX\n2024-03-13,2024-03-15,1,2,3,4', { columns });
    expect([quotes.bars, quotes.customNames]).toEqual([[{ time: at('2024-03-15'), close: 2, custom: [4] }], ['VIX']]);
  });

  it('takes the delimiter, header, lines to skip, time format and encoding', async () => {
    const options = { delimiter: '~', header: false, skipLines: 1, timeFormat: 'HHmmss', encoding: 'koi8-r' };
    const quotes = await readQuotes(Buffer.from('20240314~1~1\n20240315~100~5'), options);
    expect(quotes).toMatchObject({
      bars: [{ time: at('2024-03-15T00:01'), close: 5 }],
      layout: { encoding: 'koi8-r' },
    });
  });

  it('keeps the first, the last or all rows of a time', async () => {
    const text = 'Date,Close\n2024-03-15,10\n2024-03-15,11\n2024-03-15,12';
    for (const [duplicates, closes] of Object.entries({ first: [10], last: [12], all: [10, 11, 12] })) {
      expect(closesOf(await read(text, { duplicates }))).toEqual(closes);
    }
  });

  it('skips invalid rows on request', async () => {
    const quotes = await read('Date,Close\n2024-03-13,1\n2024-03-41,2\n2024-03-15,x3\n2024-03-18,1', {
      skipInvalidRows: true,
    });
    expect([closesOf(quotes), linesOf(quotes)]).toEqual([[1, 1], { QUOTE_INVALID_SKIPPED: [3, 4] }]);
  });
});
