import { describe, expect, it } from 'vitest';
import { readQuotes, readSecurities } from '../../../src/node.js';
import { closesOf, refusalOf } from '../../node/files/quotes/support.js';
import {
  closesAt,
  closesIn,
  codesIn,
  datesOf,
  folderOf,
  long,
  readTable,
  textOf,
  weekday,
  wide,
} from '../../support/tables.js';

const [sound, other] = [closesAt(0, 120), closesAt(3, 120)];
const returns = other.map((close, day) => close / (other[day - 1] ?? close) - 1);
const readAlone = (closes, options?) => readQuotes({ text: textOf(wide({ Close: closes })) }, options);
const between = (from, to, change) => other.map((close, day) => (day >= from && day < to ? change(close) : close));

describe.each([
  ['a column each', wide],
  ['long form', long],
])('in %s', (_, shape) => {
  const readBeside = (closes, options?) => readTable(shape({ AAA: sound, BAD: closes }), options);

  it.each([
    ['fractions', returns.map((value) => value.toFixed(5))],
    ['percent', returns.map((value) => (100 * value).toFixed(2))],
  ])('refuses returns as %s', async (_, cells) => {
    const { code, message } = await refusalOf(readBeside(cells));
    expect([code, message]).toEqual([
      'QUOTE_NOT_PRICES',
      expect.stringMatching(/"BAD": .*look like returns.*compound/),
    ]);
    expect(message).not.toMatch(/skip|split/i);
  });

  it.each([
    ['rises through zero', other.map((close, day) => (close - other[0] + day - 40).toFixed(2))],
    ['stays below it', other.map((close) => (close - 500).toFixed(2))],
  ])('refuses a future that %s', async (_, cells) => {
    expect((await refusalOf(readBeside(cells))).message).toMatch(/"BAD": .*through zero.*adjusted by ratio/);
  });

  it.each([
    [(close) => close * 100, /"BAD": .*pence.*100 times too high. Divide/],
    [(close) => close / 100, /"BAD": .*100 times too low. Multiply/],
    [(close) => close * 1000, /1000 times too high/],
  ])('tells a unit that comes and goes from a split (%#)', async (change, message) => {
    const { warnings } = await readBeside(between(40, 50, change));
    expect(warnings).toMatchObject([{ code: 'QUOTE_MIXED_UNITS', count: 10, message: expect.stringMatching(message) }]);
  });

  it('warns of a close that is filled forward, with advice that works', async () => {
    const dead = between(90, 120, () => other[89]);
    const { warnings } = await readBeside(dead);
    expect(warnings).toMatchObject([
      { code: 'QUOTE_STALE_PRICE', message: expect.stringMatching(/"BAD".*30 more bars.*--skip-filler-bars/) },
    ]);
    expect(closesIn(await readBeside(dead, { skipFillerBars: true })).BAD).toEqual(other.slice(0, 90));
  });

  it('names the security of a split, a spike and a missing close', async () => {
    const { warnings } = await readBeside(
      between(60, 120, (close) => close / 4)
        .with(20, 900)
        .with(30, ''),
    );
    expect(warnings.map(({ message }) => /^the text, "BAD": /.test(message))).toEqual([true, true, true]);
  });
});

it('calls a table of percentages one of returns', async () => {
  const cells = returns.map((value) => `${(100 * value).toFixed(2)}%`);
  expect((await refusalOf(readTable(wide({ AAA: cells, V: cells, C: cells })))).message).toMatch(
    /returns.*Look at "V", "C"/,
  );
});

it('only warns of one series, which may be an input', async () => {
  const read = await readAlone(returns);
  expect([closesOf(read), codesIn(read)]).toEqual([returns, ['QUOTE_LIKELY_RETURNS']]);
  expect(codesIn(await readAlone(returns.map((value) => 1 + value)))).toEqual(['QUOTE_LIKELY_RETURNS']);
});

it('names the unit as a cause of a spike or of a lasting jump', async () => {
  for (const end of [41, 120])
    expect((await readAlone(between(40, end, (close) => close * 100))).warnings[0].message).toContain('pence');
});

it.each([
  ['one day below zero', other.with(50, -37.63), ['QUOTE_NOT_POSITIVE']],
  ['a minus that marks a quote', other.map((close, day) => (day % 3 ? close : -close)), ['QUOTE_NOT_POSITIVE']],
  ['a rate near 1', other.map((close) => close / other[0]), []],
  ['a peg', returns.map((value) => (1 + value / 30).toFixed(4)), []],
  ['a price that seldom moves', other.map((_, day) => other[day - (day % 15)]), []],
])('takes %s for a price', async (_, closes, codes) => {
  expect(codesIn(await readAlone(closes))).toEqual(codes);
});

describe('bars stamped in UTC', () => {
  const days = sound.map((_, day) => weekday(day));
  const stamped = (hoursAt, dates = days) => [
    ['Date', 'Close'],
    ...dates.map((date, at) => [new Date(Date.parse(date) + hoursAt(at) * 3_600_000).toISOString(), sound[at]]),
  ];

  it.each([
    ['Berlin', () => -1],
    ['Mumbai', () => -5.5],
    ['Sydney', () => -11],
    ['London, where summer starts', (day) => (day < 60 ? 0 : -1)],
  ])('are put on their own day for %s', async (_, hoursAt) => {
    const read = await readSecurities(folderOf({ 'EAST.csv': stamped(hoursAt), 'WEST.csv': stamped(() => 5) }));
    expect([datesOf(read.bars.EAST), datesOf(read.bars.WEST)]).toEqual([days, days]);
    expect(read.warnings).toMatchObject([{ code: 'QUOTE_DAY_BEFORE', message: expect.stringContaining('EAST.csv') }]);
  });

  it('are put in their own month', async () => {
    const months = Array.from({ length: 12 }, (_, month) => `2021-${String(month + 1).padStart(2, '0')}-01`);
    const { bars } = await readTable(stamped(() => -9, months));
    expect(datesOf(bars.quotes).slice(0, 2)).toEqual(['2021-01-31', '2021-02-28']);
  });

  it('stay where they are at a close, or in a zone that is given', async () => {
    const atClose = await readTable(stamped(() => 21));
    expect([datesOf(atClose.bars.quotes), atClose.warnings]).toEqual([days, []]);
    expect(
      datesOf(
        (
          await readTable(
            stamped(() => -1),
            { timeZone: 'UTC' },
          )
        ).bars.quotes,
      )[0],
    ).toBe('2021-01-03');
  });

  it('get advice that works when one security is read', async () => {
    const text = textOf(stamped(() => -9));
    expect((await readQuotes({ text })).warnings[0].message).toContain('--time-zone');
    expect((await readQuotes({ text }, { timeZone: 'Asia/Tokyo' })).warnings).toEqual([]);
  });
});
