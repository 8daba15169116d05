import { strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readQuotes, readSecurities } from '../../../src/node.js';
import {
  closesAt,
  closesFor,
  closesIn,
  codesIn,
  dated,
  folderOf,
  long,
  readTable,
  textOf,
  weekday,
  wide,
} from '../../support/tables.js';

const closes = closesFor(['AAA', 'BBB', 'CCC'], 120);
const { AAA, BBB } = closes;
const [header, ...rows] = long(closes);

describe('a long table', () => {
  it('may write each date once, as a pivot table does', async () => {
    const pivot = [header, ...rows.map(([date, ...rest], at) => [at % 3 ? '' : date, ...rest]), ['', 'Grand Total', 9]];
    expect(closesIn(await readTable(pivot))).toEqual(closes);
    const { bars } = await readQuotes({ text: textOf(pivot) }, { symbol: 'BBB' });
    expect(bars.map(({ close }) => close)).toEqual(BBB);
  });

  it.each([40, 119])('does not give a row without a symbol on day %i to the symbol above', async (day) => {
    const read = await readTable([header, ...rows.with(3 * day, [weekday(day), '', AAA[day]])]);
    expect(closesIn(read)).toEqual({ ...closes, AAA: AAA.toSpliced(day, 1) });
    expect(codesIn(read)).toEqual(['QUOTE_SYMBOL_MISTYPED']);
  });

  it('with a row for each field gives the closes', async () => {
    const stacked = rows.flatMap(([date, symbol, close]) =>
      Object.entries({ Open: close + 1, 'Adj Close': close / 2, Close: close, Volume: 5000 }).map((field) => [
        date,
        symbol,
        ...field,
      ]),
    );
    expect(closesIn(await readTable([['Date', 'Ticker', 'Field', 'Value'], ...stacked]))).toEqual(closes);
  });

  it('tells contracts apart by their expiry', async () => {
    const contracts = dated([AAA, BBB]).flatMap(([date, near, far]) => [
      [date, 'CL', '2021-12-20', near],
      [date, 'CL', '2022-03-21', far],
    ]);
    const read = await readTable([['Date', 'Symbol', 'Expiry', 'Close'], ...contracts]);
    expect(closesIn(read)).toEqual({ CL: AAA, 'CL 2022-03-21': BBB });
  });
});

describe('columns side by side', () => {
  it.each([70, 120])('are no close and volume for being C and V, with %i zeros before a listing', async (zeros) => {
    const read = await readTable(wide({ AAA, V: BBB.map((close, day) => (day < zeros ? 0 : close)), C: closes.CCC }));
    expect(closesIn(read)).toMatchObject({ AAA, C: closes.CCC });
  });

  it('are not dropped in silence for lack of a header', async () => {
    expect(codesIn(await readTable(dated(Object.values(closes))))).toContain('QUOTE_COLUMNS_SKIPPED');
  });

  it.each([
    'NAV,Repurchase Price,Sale Price',
    'mid_c,bid_c,ask_c,mid_o',
    'price_usd,price_btc',
    'Daily Close,Weekly Close',
    'Mark Price,Index Price',
  ])('are one security under %s', async (names) => {
    const columns = names.split(',').map((_, at) => AAA.map((close) => close + [0, -0.02, 0.02, 0.01][at]));
    const { bars } = await readQuotes({ text: textOf([['Date', names], ...dated(columns)]) });
    expect(bars.map(({ close }) => close)).toEqual(AAA);
  });

  it("do not make a security of a fund's assets", async () => {
    const read = await readTable(wide({ NAV: AAA, AUM: AAA.map((close) => Math.round(close * 1e7)) }));
    expect(Object.values(closesIn(read))).toEqual([AAA]);
  });
});

it('passes over the readme of a folder', async () => {
  const read = await readSecurities(folderOf({ 'AAA.csv': wide({ Close: AAA }), 'README.txt': 'From the broker.\n' }));
  expect([closesIn(read), codesIn(read)]).toEqual([{ AAA }, ['QUOTE_FILES_SKIPPED']]);
});

it('reads a code page behind the mark of UTF-8', async () => {
  const text = textOf(wide({ Close: AAA.map((close) => `£${close}`) }));
  const { bars } = await readQuotes(Buffer.concat([Buffer.from('\uFEFF'), Buffer.from(text, 'latin1')]));
  expect(bars.map(({ close }) => close)).toEqual(AAA);
});

it('takes 100 + a return for no price', async () => {
  const growth = AAA.slice(1).map((close, day) => ((100 * close) / AAA[day]).toFixed(2));
  expect(codesIn(await readTable(wide({ Close: growth })))).toEqual(['QUOTE_LIKELY_RETURNS']);
});

describe('dates from Sunday to Thursday', () => {
  const dayBefore = (date) => new Date(Date.parse(date) - 86_400_000).toISOString().slice(0, 10);
  const beside = (own) =>
    readSecurities(
      folderOf({
        'AAA.csv': wide({ Close: AAA }),
        'EAST.csv': [['Date,Close'], ...dated([own]).map(([date, close]) => [dayBefore(date), close])],
      }),
    );

  it("are warned of if they show the others' next day", async () => {
    const { warnings } = await beside(AAA.map((close, day) => (close * Math.sqrt(BBB[day])).toFixed(2)));
    expect(warnings).toMatchObject([{ code: 'QUOTE_DAY_BEFORE', message: expect.stringContaining('EAST') }]);
  });

  it('are otherwise those of a market that trades then', async () => {
    expect(codesIn(await beside(closesAt(5, 120)))).toEqual([]);
  });
});

it('passes over the files of a zip that hold no quotes, unless none does', async () => {
  const others = { 'XYZ.csv': strToU8('Date,Close\n'), 'symbols.csv': strToU8('Symbol,Name\nAAA,Acme\n') };
  const read = await readSecurities(zipSync({ ...others, 'AAA.csv': strToU8(textOf(wide({ Close: AAA }))) }));
  expect(closesIn(read)).toEqual({ AAA });
  expect(read.warnings).toMatchObject([{ message: expect.stringContaining('Passed over "XYZ.csv", "symbols.csv"') }]);
  await expect(readSecurities(zipSync(others))).rejects.toMatchObject({ code: 'QUOTE_NO_BARS' });
});

describe('a table without a column of dates', () => {
  it("is told to name its day, and its symbols are not taken for a spreadsheet's days", async () => {
    const day = AAA.slice(0, 9).map((close, at) => [13_010 + 700 * at, close]);
    await expect(readTable([['Code', 'Close'], ...day])).rejects.toThrow('put that in its name');
  });

  it('is told to be transposed if they run across', async () => {
    const across = [
      ['Symbol', ...AAA.map((_, day) => weekday(day))],
      ['AAA', ...AAA],
      ['BBB', ...BBB],
    ];
    await expect(readTable(across)).rejects.toThrow('transpose');
  });
});
