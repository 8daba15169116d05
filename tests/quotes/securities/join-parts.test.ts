import { join } from 'node:path';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { readQuotesBySymbol } from '../../../src/node/files/quotes/read-by-symbol.js';
import { readPanel } from '../../../src/node/files/quotes/read-panel.js';
import { readQuotes, readSecurities } from '../../../src/node.js';
import { closesOf, refusalOf } from '../../node/files/quotes/support.js';
import {
  closesAt,
  closesFor,
  closesIn,
  codesIn,
  dated,
  datesOf,
  folderOf,
  long,
  readTable,
  textOf,
  weekday,
  wide,
} from '../../support/tables.js';

const closes = closesFor(['AAA', 'BBB'], 300);
/** The rows of 2021, and those of 2022. */
const byYear = ([header, ...rows]) =>
  ['2021', '2022'].map((year) => [header, ...rows.filter(([date]) => date.startsWith(year))]);
const alone = (own) => wide({ Close: own });

describe('files by period', () => {
  it('are joined by day, whatever their order', async () => {
    const [header, ...rows] = long(closes);
    const days = Array.from({ length: 12 }, (_, day) => [`${day}.csv`, [header, ...rows.slice(2 * day, 2 * day + 2)]]);
    const read = await readSecurities(folderOf(Object.fromEntries(days)));
    expect([closesIn(read), read.warnings]).toEqual([closesFor(['AAA', 'BBB'], 12), []]);
  });

  it('may have their date only in their name', async () => {
    const rowsOn = (day) => [['Code,Close,Volume'], ['AAA', closes.AAA[day], 45_000], ['BBB', closes.BBB[day], 45_001]];
    const days = [0, 1, 2].map((day) => [`eq_${weekday(day).replaceAll('-', '')}.csv`, rowsOn(day)]);
    const read = await readSecurities(folderOf(Object.fromEntries(days)));
    expect([closesIn(read), datesOf(read.bars.BBB)]).toEqual([closesFor(['AAA', 'BBB'], 3), [0, 1, 2].map(weekday)]);
  });

  it('are joined by year, in any shape', async () => {
    const [[first], [, second]] = [byYear(wide(closes)), byYear(long(closes))];
    expect(closesIn(await readSecurities(folderOf({ 'a.csv': first, 'b.csv': second })))).toEqual(closes);
  });

  it.each([
    ['AAA_2021.csv', 'AAA_2022.csv', '', 'AAA'],
    ['2021/AAA.csv', '2022/AAA.csv', '*/*.csv', 'AAA'],
    ['2021-12 AAA.csv', '2022-02 AAA.csv', '', 'AAA'],
    ['2021.csv', '2022.csv', '', 'prices'],
  ])('are joined by name: %s', async (one, other, pattern, symbol) => {
    const [first, second] = byYear(alone(closes.AAA));
    const folder = folderOf({ [one]: first, [other]: second });
    expect(closesIn(await readSecurities(join(folder, pattern)))).toEqual({ [symbol]: closes.AAA });
  });

  it('are not taken for tickers that look like years', async () => {
    const folder = folderOf({ '2021.csv': alone(closes.AAA), '2022.csv': alone(closes.BBB) });
    expect(closesIn(await readSecurities(folder))).toEqual({ 2021: closes.AAA, 2022: closes.BBB });
  });

  it('are resampled and checked as one, with the file of each line', async () => {
    const halved = closes.AAA.map((close, day) => (weekday(day) < '2022' ? close : close / 2));
    const [first, second] = byYear(wide({ AAA: halved, BBB: closes.BBB }));
    const folder = folderOf({ 'a.csv': first, 'b.csv': second });
    const { warnings } = await readSecurities(folder);
    expect(warnings).toMatchObject([
      { lines: [2], message: expect.stringMatching(/"AAA": .*split.*line 2 of .*b\.csv/) },
    ]);
    const fridays = closes.BBB.filter((_, day) => day % 5 === 4);
    const readFile = (path) => readQuotesBySymbol(path, { resample: '1w' });
    const panel = await readPanel([folder], { quoteOptions: { resample: '1w' }, readFile, onWarning() {} });
    expect(closesOf(panel[1])).toEqual(fridays);
  });

  it('may overlap only where they agree', async () => {
    const rows = wide(closes);
    const [first, second] = [rows.slice(0, 200), rows.toSpliced(1, 190)];
    expect(closesIn(await readSecurities(folderOf({ 'a.csv': first, 'b.csv': second })))).toEqual(closes);
    const revised = folderOf({ 'a.csv': first, 'b.csv': second.with(1, [weekday(190), 1, 2]) });
    expect(await refusalOf(readSecurities(revised))).toMatchObject({
      code: 'QUOTE_SYMBOL_REPEATED',
      message: expect.stringContaining(`another close on ${weekday(190)}`),
    });
  });
});

it('reads each file of a zip archive, and says which it passed over', async () => {
  const [first, second] = [closes.AAA, closes.BBB].map((own) => Buffer.from(textOf(alone(own))));
  const archive = zipSync({ './AAA.csv': first, 'in/BBB.csv': second, 'readme.txt': Buffer.from('Hello') });
  const read = await readSecurities(archive);
  expect(closesIn(read)).toEqual(closes);
  expect(read.warnings).toMatchObject([
    { code: 'QUOTE_TABLES_SKIPPED', message: expect.stringContaining('readme.txt') },
  ]);
});

it('says which files of a folder it passed over, but not those that it writes', async () => {
  const folder = folderOf({
    'AAA.csv': alone(closes.AAA),
    'BBB.parquet': 'x',
    'old/C.csv': 'x',
    'p.model': 'x',
    '.hidden': 'x',
  });
  const said = [];
  await readPanel([folder], {
    quoteOptions: {},
    outputs: [join(folder, 'p.model')],
    onWarning: (text) => said.push(text),
  });
  expect(said).toEqual([expect.stringContaining('Passed over "BBB.parquet", "old", since')]);
});

it('gives every security the same inputs, by name', async () => {
  const [rate, carry] = [closesAt(3, 300), closesAt(4, 300)];
  const folder = folderOf({
    'AAA.csv': wide({ Close: closes.AAA, CustomRate: rate, Carry: carry }),
    'BBB.csv': wide({ Close: closes.BBB, carry }),
  });
  const read = await readSecurities(folder);
  expect([read.bars.AAA[5].custom, read.bars.BBB[5].custom]).toEqual([
    [rate[5], carry[5]],
    [0, carry[5]],
  ]);
  expect(codesIn(read)).toEqual(['QUOTE_INPUT_MISSING']);
});

describe('a column of series', () => {
  const [share, bond] = [closesAt(0), closesAt(9)];
  const rowsOf = (symbol, series, own) => dated([own]).map(([date, close]) => [symbol, series, date, close]);
  const header = ['SYMBOL', 'SERIES', 'DATE', 'CLOSE'];
  const rows = [header, ...rowsOf('AAA', 'N1', bond).slice(20), ...rowsOf('AAA', 'EQ', share)];

  it('keeps the rows of one symbol apart', async () => {
    const read = await readTable(rows);
    expect(closesIn(read)).toEqual({ AAA: share, 'AAA N1': bond.slice(20) });
    expect(read.warnings).toMatchObject([{ code: 'QUOTE_SERIES_APART', message: expect.stringContaining('"SERIES"') }]);
  });

  it('does so across files, of which one has only the lesser series', async () => {
    const folder = folderOf({ 'a.csv': rows.toSpliced(10, 1).slice(0, -1), 'b.csv': [header, rows[10]] });
    expect(closesIn(await readSecurities(folder))).toEqual({ AAA: share.slice(0, -1), 'AAA N1': bond.slice(20) });
  });

  it('lets a share move from one series to another', async () => {
    const moved = [header, ...rowsOf('AAA', 'EQ', share).slice(0, 20), ...rowsOf('AAA', 'BE', share).slice(20)];
    expect(closesIn(await readTable(moved))).toEqual({ AAA: share });
  });

  it('is named when one security is read, with advice that works', async () => {
    const text = textOf(rows);
    expect((await refusalOf(readQuotes({ text }, { symbol: 'AAA' }))).message).toMatch(/"SERIES".*--symbol 'AAA N1'/);
    expect(closesOf(await readQuotes({ text }, { symbol: 'AAA EQ' }))).toEqual(share);
  });
});

describe('a symbol on one row', () => {
  const few = closesFor(['AAPL', 'IBM']);
  const rows = long(few);
  const renamed = (line, symbol) => rows.with(line - 1, rows[line - 1].with(1, symbol));

  it.each([
    [22, 'APPL'],
    [22, 'aapl'],
    [22, 'XYZ'],
    [2, 'AAP'],
    [60, 'AAPL1'],
  ])('is left out if another lacks that bar: line %i, %s', async (line, symbol) => {
    const read = await readTable(renamed(line, symbol));
    expect(closesIn(read)).toEqual({ ...few, AAPL: few.AAPL.toSpliced(line / 2 - 1, 1) });
    expect(read.warnings).toMatchObject([{ code: 'QUOTE_SYMBOL_MISTYPED', lines: [line] }]);
    expect(read.warnings[0].message).toMatch(new RegExp(`"${symbol}" has the bar .* that "AAPL" lacks`));
  });

  it('is a new listing on the last day, and suspect before it', async () => {
    const listed = await readTable([...rows, [weekday(29), 'AAPB', few.AAPL[29]]]);
    expect([listed.bars.AAPB.length, listed.warnings]).toEqual([1, []]);
    expect(codesIn(await readTable([...rows, [weekday(9), 'ZZ', 5]]))).toEqual(['QUOTE_LONE_ROW']);
  });
});
