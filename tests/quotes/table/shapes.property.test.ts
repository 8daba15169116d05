import fc from 'fast-check';
import { expect, it } from 'vitest';
import { AdaptiveMarketError } from '../../../src/index.js';
import { readSecurities } from '../../../src/node.js';
import { closesAt, closesIn, datesOf, textOf, weekday } from '../../support/tables.js';

const numRuns = Number(process.env.QUOTE_RUNS ?? 200);
const DAYS = 25;
const TICKERS = 'AAA AAA.L C T V O L LOW OPEN BID COIN DAY MA 7203 000001 6758.T BRK-B EURUSD=X SAP.DE'.split(' ');

/** Securities that may start late and end early. The first has every day. */
const panels = fc
  .uniqueArray(fc.tuple(fc.constantFrom(...TICKERS), fc.nat(8), fc.nat(8)), {
    minLength: 2,
    maxLength: 6,
    selector: ([symbol]) => symbol,
  })
  .map((all) =>
    all.map(([symbol, late, early], place) => ({
      symbol,
      closes: closesAt(place, DAYS).map((close, day) =>
        place === 0 || (day >= late && day < DAYS - early) ? close : '',
      ),
    })),
  );

const days = Array.from({ length: DAYS }, (_, day) => day);
const pair = ({ closes }, day) => [closes[day], closes[day] && 100 * (1 + ((day * 37) % 11))];
const grouped = (panel) => days.map((day) => [weekday(day), ...panel.flatMap((one) => pair(one, day))]);
const across = (panel, cellsOf) => panel.flatMap(({ symbol }) => cellsOf(symbol));

/** Each gives the rows of the header, and those below it. */
const SHAPES = {
  long: (panel) => [
    [['Date', 'Ticker', 'Close']],
    days.flatMap((day) =>
      panel.filter(({ closes }) => closes[day]).map(({ symbol, closes }) => [weekday(day), symbol, closes[day]]),
    ),
  ],
  closes: (panel) => [
    [['Date', ...across(panel, (symbol) => [symbol])]],
    days.map((day) => [weekday(day), ...panel.map(({ closes }) => closes[day])]),
  ],
  suffixes: (panel) => [
    [['Date', ...across(panel, (symbol) => [`${symbol} Close`, `${symbol} Volume`])]],
    grouped(panel),
  ],
  prefixes: (panel) => [
    [['date', ...across(panel, (symbol) => [`close_${symbol}`, `volume_${symbol}`])]],
    grouped(panel),
  ],
  merged: (panel) => [
    [
      ['', ...across(panel, (symbol) => [symbol, ''])],
      ['Date', ...across(panel, () => ['Close', 'Volume'])],
    ],
    grouped(panel),
  ],
  stacked: (panel) => [
    [
      ['Price', ...across(panel, () => ['Close', 'Volume'])],
      ['Ticker', ...across(panel, (symbol) => [symbol, symbol])],
      ['Date'],
    ],
    grouped(panel),
  ],
  ownDates: (panel) => [
    [across(panel, (symbol) => ['Date', symbol])],
    days.map((row) =>
      panel.flatMap(({ closes }) => {
        const day = days.filter((one) => closes[one])[row];
        return day === undefined ? ['', ''] : [weekday(day), closes[day]];
      }),
    ),
  ],
};

const tables = fc
  .tuple(panels, fc.constantFrom(...Object.keys(SHAPES)), fc.boolean())
  .map(([panel, shape, isNewestFirst]) => {
    const [header, rows] = SHAPES[shape](panel);
    return { panel, text: textOf([...header, ...(isNewestFirst ? rows.reverse() : rows)]) };
  });

it(
  'reads back any securities from a table of any shape',
  async () => {
    const property = fc.asyncProperty(tables, async ({ panel, text }) => {
      const read = await readSecurities({ text });
      expect(closesIn(read)).toEqual(
        Object.fromEntries(panel.map(({ symbol, closes }) => [symbol, closes.filter(Boolean)])),
      );
      for (const { symbol, closes } of panel)
        expect(datesOf(read.bars[symbol])).toEqual(days.filter((day) => closes[day]).map(weekday));
    });
    await fc.assert(property, { numRuns });
  },
  300 * numRuns,
);

it(
  'gives sound bars or a coded error, however such a table is damaged',
  async () => {
    const pieces = fc.constantFrom(
      ...',;"\n -0',
      '',
      ...',,,|Date|Close|Ticker|Custom1|Adj Close|C|7203|2021-01-05|23:00Z|#N/A|1e999|5%'.split('|'),
    );
    // The header is a small part of the text, and decides the most.
    const edits = fc.array(fc.tuple(fc.oneof(fc.nat(80), fc.nat()), fc.nat(12), pieces), {
      minLength: 1,
      maxLength: 6,
    });
    const options = fc.constantFrom(
      {},
      {},
      { skipInvalidRows: true },
      { symbol: 'C' },
      { resample: '1w' },
      { adjusted: true },
    );
    const property = fc.asyncProperty(tables, edits, options, async ({ text: whole }, changes, chosen) => {
      let text = whole;
      for (const [place, length, piece] of changes)
        text = text.slice(0, place % text.length) + piece + text.slice((place % text.length) + length);
      const read = await readSecurities({ text }, chosen).catch((error) =>
        error instanceof AdaptiveMarketError ? error : Promise.reject(error),
      );
      if (read instanceof Error) return void expect(read.code).toMatch(/^QUOTE_/);
      expect(Object.keys(read.bars).length).toBeGreaterThan(0);
      for (const bars of Object.values(read.bars)) {
        expect(bars.length).toBeGreaterThan(0);
        expect(bars.flatMap(Object.values).flat().every(Number.isFinite)).toBe(true);
        expect(bars.every(({ time }, index) => index === 0 || time >= bars[index - 1].time)).toBe(true);
      }
    });
    await fc.assert(property, { numRuns });
  },
  300 * numRuns,
);
