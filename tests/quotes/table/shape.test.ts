import { describe, expect, it } from 'vitest';
import { readQuotes, readSecurities, streamQuotes } from '../../../src/node.js';
import { closesOf, drain, refusalOf } from '../../node/files/quotes/support.js';
import {
  closesAt,
  closesFor,
  closesIn,
  codesIn,
  dated,
  datesOf,
  long,
  readTable,
  textOf,
  weekday,
  wide,
} from '../../support/tables.js';

const LIKE_FIELDS = 'C T V O L H P BID ASK LOW OPEN DAY VOL SIZE COIN TIME DT TS NAV SON PX MAX MIN UP MA CODE'.split(
  ' ',
);
const [A, B, C] = [0, 1, 2].map((place) => closesAt(place));
const shifted = (closes, step) => closes.map((close) => Number((close + step).toFixed(2)));
const volumes = A.map((_, day) => 1000 + ((day * 7717) % 9000));

describe('a column of closes for each security', () => {
  it.each([
    ...LIKE_FIELDS.flatMap((symbol) => [
      [symbol, 'AAA'],
      ['AAA', 'BBB', symbol],
    ]),
    LIKE_FIELDS,
    ['O', 'H', 'L', 'C', 'V'],
    ['C', 'V'],
    ['aapl', 'c', 'msft'],
    ['7203', '6758'],
    ['7203.T', '6758.T', '9984.T'],
    ['000001', '600519', '000858'],
    ['0700.HK', '005930.KS', 'AAA', '3M'],
    ['AAA', 'AAA.L', 'AAA.DE'],
    [...'ABCDEFGHIJKL'].map((letter) => `FUND-${letter}`),
    ['SPY.P', 'GLD.P', 'AAPL.O', 'BP.L'],
    ['NAV.DE', 'SAP.DE', 'C.DE'],
    ['Class A', 'Class B', 'Class C', 'Class D'],
    ['C US Equity', 'T US Equity', 'V US Equity', 'LOW US Equity'],
    ['Alder Fund', 'Alder Fund II'],
    ['Value', 'Growth', 'Momentum', 'Size'],
    ['Gold price', 'Silver', 'Oil'],
    ['High Yield', 'Low Vol', 'S&P 500 Index'],
    ['USD', 'EUR', 'JPY'],
    ['2024-03', '2024-06'],
    ['Total Return Index', 'Price Index'],
    ['AAA', 'BBB', 'Customers Bancorp'],
    ['Food', 'Carry', 'Mines'],
    ['__proto__', 'constructor'],
  ])('keeps the names %s and %s', async (...symbols) => {
    const closes = closesFor(symbols);
    const read = await readTable(wide(closes));
    expect(closesIn(read)).toEqual(closes);
    expect(read.warnings).toEqual([]);
  });

  it('may have whole prices, tickers of digits and no name for its dates', async () => {
    const closes = { 7203: A.map((close) => Math.round(100 * close)), 6758: B.map((close) => Math.round(100 * close)) };
    expect(closesIn(await readTable(wide(closes).with(0, ['', ...Object.keys(closes)])))).toEqual(closes);
  });

  it('keeps one that starts late or ends early, and warns only of gaps', async () => {
    const [old, late] = [closesAt(0, 1100), closesAt(1, 1100)];
    const [ends, starts] = [old.with(3, '').fill('', 900), late.slice().fill('#N/A', 0, 1050)];
    const read = await readTable(wide({ OLD: ends, COIN: starts, ALL: late }));
    expect(closesIn(read)).toEqual({ OLD: ends.filter(Boolean), COIN: late.slice(1050), ALL: late });
    expect(read.warnings).toMatchObject([{ message: expect.stringMatching(/"OLD": .*no closing price \(line 5\)/) }]);
  });

  it('names a column that is empty', async () => {
    const read = await readTable(wide({ AAA: A, GONE: [] }));
    expect(closesIn(read)).toEqual({ AAA: A });
    expect(read.warnings).toMatchObject([{ code: 'QUOTE_NO_PRICES', message: expect.stringContaining('"GONE"') }]);
    expect((await refusalOf(readTable(wide({ AAA: A.map(() => ''), GONE: [] })))).code).toBe('QUOTE_NO_BARS');
  });

  it('takes the decimal mark from the whole table', async () => {
    const text = 'Datum;AAA;BBB\n13.01.2021;1,234;10,5\n14.01.2021;1,236;10,75\n';
    expect(closesIn(await readSecurities({ text }))).toEqual({ AAA: [1.234, 1.236], BBB: [10.5, 10.75] });
  });

  it('gives each the custom inputs, and names the columns that it leaves out', async () => {
    const read = await readTable(wide({ AAA: A, BBB: B, Volume: volumes, CustomRate: C }));
    expect(closesIn(read)).toEqual({ AAA: A, BBB: B });
    expect(read.bars.BBB.map(({ custom }) => custom[0])).toEqual(C);
    expect(read.warnings).toMatchObject([
      { code: 'QUOTE_COLUMNS_SKIPPED', message: expect.stringContaining('Volume') },
    ]);
  });

  it('follows a further header in another order, and refuses one with other names', async () => {
    const [top, bottom] = [wide({ AAA: A, BBB: B }).slice(0, 11), wide({ BBB: B, AAA: A }).toSpliced(1, 10)];
    expect(closesIn(await readTable([...top, ...bottom]))).toEqual({ AAA: A, BBB: B });
    const other = bottom.with(0, ['Date', 'BBB', 'CCC']);
    expect((await refusalOf(readTable([...top, ...other]))).code).toBe('QUOTE_HEADER_CHANGED');
  });

  it('names the security of a bad cell, and skips only that cell', async () => {
    const rows = wide({ AAA: A, BBB: B.with(4, '1x2') });
    expect((await refusalOf(readTable(rows))).message).toMatch(/"BBB", line 6: "1x2" in column 3.*skip-invalid-rows/);
    expect(closesIn(await readTable(rows, { skipInvalidRows: true }))).toEqual({ AAA: A, BBB: B.toSpliced(4, 1) });
  });

  it('is refused as one security, with advice that works', async () => {
    const text = textOf(wide({ AAA: A, C: C, 'AAA.L': B }));
    expect((await refusalOf(readQuotes({ text }))).message).toMatch(/several securities.*--symbol AAA/);
    expect(closesOf(await readQuotes({ text }, { symbol: 'aaa' }))).toEqual(A);
    expect(closesOf({ bars: await drain(streamQuotes({ text }, { symbol: 'C' })) })).toEqual(C);
    expect(closesOf(await readQuotes({ text }, { columns: { close: 'AAA.L' } }))).toEqual(B);
    expect((await refusalOf(readQuotes({ text }, { symbol: 'ZZZ' }))).message).toContain('among "AAA", "C", "AAA.L"');
  });
});

describe('one security', () => {
  const range = [shifted(A, -0.05), shifted(A, 0.3), shifted(A, -0.3), A];
  const opens = [A[0], ...A.slice(0, -1)];
  const [highs, lows] = [Math.max, Math.min].map((pick) => A.map((close, day) => pick(close, opens[day])));
  it.each([
    ['T,O,H,L,C,V', [...range, volumes]],
    ['t,o,h,l,c,vw,n', [...range, shifted(A, 0.01), volumes]],
    ['t,o,h,l,c', [shifted(A, 4), shifted(A, 9), shifted(A, -9), A]],
    ['Date,X.O,X.H,X.L,X.C', range],
    ['DATE,PX_LAST,PX_AVG,TOT_RETURN', [A, B, C]],
    ['date,PRC,VOL,SHROUT,CFACPR', [A, volumes, B, C]],
    ['t,p,s', [A, A.map(() => 100)]],
    ['DATE,TIME,SPY', [A.map(() => 1600), A]],
    ['Date,C,V', [A, volumes]],
    ['date,c,sma20,rsi', [A, shifted(A, 1), B]],
    ['DATE,BID,ASK', [shifted(A, -1), shifted(A, 1)]],
    ['DATE,CLOSE,RSI,ATR', [A, B, C]],
    ['DATE,PRC,VOL,RET', [A, volumes, A.map((_, day) => (day % 2) / 50 - 0.01)]],
    ['Date,Price,Dividend,Earnings', [A, B, C]],
    ['Date,Close,SPY Close,QQQ Close', [A, B, C]],
    ['Date,SPY,Volume', [A, volumes]],
    ['Date,SPY,Carry', [A, B]],
    ['Date,SPY,Notes', [A, []]],
    ['Date,Price (USD),Price target', [A, B]],
    ['Date,LOW.Open,LOW.High,LOW.Low,LOW.Close', range],
    ['Siku,Mwanzo,Juu,Chini,Kufunga', [opens, shifted(highs, 0.1), shifted(lows, -0.1), A]],
  ])('stays one under %s', async (header, columns) => {
    const read = closesIn(await readTable([[header], ...dated(columns)]));
    expect(Object.keys(read)).toEqual(['quotes']);
    expect(shifted(read.quotes, 0)).toEqual(A);
  });

  it('says so if its close may be a security among others', async () => {
    const { warnings } = await readTable(wide({ C: C, 'Fund flows': volumes }));
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/"Fund flows", since 2 "C" was taken/) }]);
  });
});

describe('a group of columns for each security', () => {
  const [byField, bySymbol] = [
    dated([A, B, shifted(A, 1), shifted(B, 1)]),
    dated([A, shifted(A, 1), B, shifted(B, 1)]),
  ];
  it.each([
    ['a suffix', ['Date,C.Close,LOW.Close,C.High,LOW.High'], byField],
    ['a prefix', ['Date,close_C,high_C,close_LOW,high_LOW'], bySymbol],
    [
      'several words',
      ['Date,C Close Price (USD),C High Price (USD),LOW Close Price (USD),LOW High Price (USD)'],
      bySymbol,
    ],
    ['tuples', [`Date,"('Close', 'C')","('Close', 'LOW')","('High', 'C')","('High', 'LOW')"`], byField],
    ['fields above tickers', ['Price,Close,Close,High,High', 'Ticker,C,LOW,C,LOW', 'Date,,,,'], byField],
    ['tickers above fields', [',C,C,LOW,LOW', 'Date,Close,High,Close,High'], bySymbol],
    ['merged fields', ['Price,Close,,High,', 'Ticker,C,LOW,C,LOW', 'Date,,,,'], byField],
    ['merged tickers', ['Date,C,,LOW,', ',Close,High,Close,High'], bySymbol],
    [
      'a title and names',
      ['Prices,,,,', 'Name,Citi,,Lowes,', 'Ticker,C,,LOW,', 'Date,Close,High,Close,High'],
      bySymbol,
    ],
  ])('is found from %s', async (_, header, rows) => {
    const read = await readTable([...header.map((line) => [line]), ...rows]);
    expect(closesIn(read)).toEqual({ C: A, LOW: B });
    expect(read.bars.LOW.map(({ high }) => high)).toEqual(shifted(B, 1));
    expect(codesIn(read)).toEqual(header[0].startsWith('Prices') ? ['QUOTE_TITLE_SKIPPED'] : []);
  });

  it('may have letters for fields', async () => {
    expect(closesIn(await readTable([['t,X.c,X.h,Y.c,Y.h'], ...bySymbol]))).toEqual({ X: A, Y: B });
  });

  it('keeps the whole of a symbol, and tickers of digits', async () => {
    const closes = closesFor(['SAP.DE', 'BTC-USD', 'BRK.B', '7203.T']);
    const rows = dated(Object.values(closes));
    const symbols = Object.keys(closes);
    expect(closesIn(await readTable([['Date', ...symbols.map((name) => `${name}.Close`)], ...rows]))).toEqual(closes);
    const stacked = [['Price,Close,Close'], ['Ticker,7203,6758'], ['Date,,'], ...dated([A, B])];
    expect(closesIn(await readTable(stacked))).toEqual({ 7203: A, 6758: B });
  });

  it.each([
    [['Date,AAA Adj Close,BBB Adj Close']],
    [['Date,AAA.Adjusted,BBB.Adjusted']],
    [[',Adj Close,', 'Date,AAA,BBB']],
  ])('may have only adjusted closes: %s', async (header) => {
    const read = await readTable([...header.map((line) => [line]), ...dated([A, B])]);
    expect([closesIn(read), codesIn(read)]).toEqual([{ AAA: A, BBB: B }, ['QUOTE_ONLY_ADJUSTED']]);
  });

  it("makes no security of another's figures", async () => {
    const rows = [['Date,AAA Close,AAA Prev Close,AAA RSI,BBB Close'], ...dated([A, C, C, B])];
    expect(closesIn(await readTable(rows))).toEqual({ AAA: A, BBB: B });
  });

  it('takes the options for each group', async () => {
    const rows = [[',Close,Close,Adj Close,Adj Close,Carry,Carry'], ['Date,X,Y,X,Y,X,Y'], ...dated([A, A, B, C, A, B])];
    for (const options of [{ adjusted: true }, { columns: { close: 'Adj Close' } }])
      expect(closesIn(await readTable(rows, options))).toEqual({ X: B, Y: C });
    expect((await readTable(rows)).bars.Y.map(({ custom }) => custom[0])).toEqual(B);
  });
});

describe('a date column for each security', () => {
  const [early, late] = [A.slice(0, 8).map((_, day) => weekday(day)), B.map((_, day) => weekday(2 * day))];
  const [ends, goesOn] = [(day) => [early[day], early[day] && A[day]], (day) => [late[day], B[day]]];
  it.each([
    ['AAA Date,AAA Close,BBB Date,BBB Close', (day) => [...ends(day), ...goesOn(day)]],
    ['Date,AAA,Date,BBB', (day) => [...ends(day), ...goesOn(day)]],
    ['Date,BBB,,Date.1,AAA', (day) => [...goesOn(day), '', ...ends(day)]],
    ['AAA,Date,BBB,Date', (day) => [...ends(day).reverse(), ...goesOn(day).reverse()]],
    ['AAA,,,BBB,\nDate,PX_LAST,,Date,PX_LAST', (day) => [...ends(day), '', ...goesOn(day)]],
    ['date_BBB,date_AAA,close_AAA,close_BBB', (day) => [late[day], ...ends(day), B[day]]],
    ['Date,AAA,Date,BBB,Date,GONE', (day) => [...ends(day), ...goesOn(day), '', '']],
  ])('goes with its own prices under %j', async (header, rowOf) => {
    const read = await readTable([[header], ...B.map((_, day) => rowOf(day))]);
    expect(closesIn(read)).toEqual({ AAA: A.slice(0, 8), BBB: B });
    expect([datesOf(read.bars.AAA), datesOf(read.bars.BBB)]).toEqual([early, late]);
  });

  it('may start further down', async () => {
    const rows = B.map((_, day) => [...(day < 5 ? ['', ''] : [weekday(day), A[day]]), weekday(day), B[day]]);
    expect(closesIn(await readTable([['Date,AAA,Date,BBB'], ...rows]))).toEqual({ AAA: A.slice(5), BBB: B });
  });
});

describe('long form', () => {
  it('may give a symbol only on the first of its rows', async () => {
    const rowsOf = (symbol, closes) => dated([closes]).map((row, day) => [day === 0 ? symbol : '', ...row]);
    const rows = [['Ticker,Date,Close'], ...rowsOf('AAA', A), ...rowsOf('BBB', B)];
    expect(closesIn(await readTable(rows))).toEqual({ AAA: A, BBB: B });
  });

  it.each(['Symbol', 'Code', 'RIC', 'Fund'])('has its symbols under %s', async (name) => {
    for (const closes of [closesFor(['C', 'T']), closesFor(['7203', '6758'])])
      expect(closesIn(await readTable(long(closes).with(0, ['Date', name, 'Close'])))).toEqual(closes);
  });

  it('is read from JSON', async () => {
    const recordsOf = (closes) => closes.map((c, day) => ({ t: weekday(day), c }));
    const text = JSON.stringify({ AAA: recordsOf(A), BBB: recordsOf(B) });
    expect(closesIn(await readSecurities({ text }))).toEqual({ AAA: A, BBB: B });
  });
});
