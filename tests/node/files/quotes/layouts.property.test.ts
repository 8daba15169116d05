import { Readable } from 'node:stream';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { AdaptiveMarketError } from '../../../../src/core/errors.js';
import { readQuotes, streamQuotes } from '../../../../src/node.js';
import { at, DAY, drain } from './support.js';

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const FIELDS = ['open', 'high', 'low', 'close', 'volume'];
const NAMES = [
  ['Date', 'Time', 'Open', 'High', 'Low', 'Close', 'Volume'],
  ['<DATE>', '<TIME>', '<OPEN>', '<HIGH>', '<LOW>', '<CLOSE>', '<VOL>'],
  ['Datum', 'Uhrzeit', 'Eröffnung', 'Hoch', 'Tief', 'Schluss', 'Volumen'],
  ['date', 'heure', 'ouverture', 'plus haut', 'plus bas', 'clôture', 'volume'],
  ['Fecha', 'Hora', 'Apertura', 'Máximo', 'Mínimo', 'Cierre', 'Volumen'],
];
const DATES = {
  iso: (y, m, d) => `${y}-${m}-${d}`,
  dots: (y, m, d) => `${y}.${m}.${d}`,
  packed: (y, m, d) => `${y}${m}${d}`,
  packedDayFirst: (y, m, d) => `${d}${m}${y}`,
  dayFirst: (y, m, d) => `${d}/${m}/${y}`,
  dayFirstDots: (y, m, d) => `${d}.${m}.${y}`,
  monthFirst: (y, m, d) => `${+m}/${+d}/${y}`,
  shortYear: (y, m, d) => `${m}/${d}/${y.slice(2)}`,
  named: (y, m, d) => `${+d}-${MONTHS[m - 1]}-${y}`,
  american: (y, m, d) => `${MONTHS[m - 1]} ${+d}, ${y}`,
};
const NUMERIC_DATES = {
  seconds: (t) => t / 1000,
  milliseconds: (t) => t,
  microseconds: (t) => `${t}000`,
  serial: (t) => (t / DAY + 25_569).toFixed(7),
};
const CLOCKS = {
  minutes: (h, m) => `${h}:${m}`,
  seconds: (h, m) => `${+h}:${m}:00.000`,
  packed: (h, m) => `${h}${m}00`,
  halves: (h, m) => `${h % 12 || 12}:${m} ${h < 12 ? 'AM' : 'PM'}`,
};

const layouts = fc.record({
  names: fc.option(fc.constantFrom(...NAMES), { nil: undefined }),
  order: fc.shuffledSubarray(FIELDS, { minLength: FIELDS.length }),
  date: fc.constantFrom(...Object.keys(DATES), ...Object.keys(NUMERIC_DATES)),
  clock: fc.constantFrom(...Object.keys(CLOCKS)),
  hasTimeColumn: fc.boolean(),
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  marks: fc.constantFrom(['.', ''], ['.', ','], [',', ''], [',', '.'], [',', '\u00a0'], ['.', "'"]),
  currency: fc.constantFrom('', '', '$', '£'),
  quoteAll: fc.boolean(),
  padding: fc.constantFrom('', ' '),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  encoding: fc.constantFrom('utf8', 'bom', 'utf16le', 'latin1'),
  title: fc.constantFrom([], ['Price history'], ['Exported: 2024-06-01', '']),
  footer: fc.constantFrom([], [''], ['', 'Source: an exchange, 2024']),
  hasIndex: fc.boolean(),
  isNewestFirst: fc.boolean(),
  chunkSize: fc.integer({ min: 7, max: 5000 }),
});

const series = fc
  .record({
    day: fc.integer({ min: at('1935-01-01') / DAY, max: at('2025-01-01') / DAY }).filter((day) => Math.abs(day) > 3700),
    step: fc.constantFrom(60_000, 3_600_000, DAY, 7 * DAY),
    base: fc.constantFrom(500, 99_000, 12_000_000),
    moves: fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.nat(20), fc.nat(20), fc.nat(5_000_000)), {
      minLength: 2,
      maxLength: 40,
      size: 'max',
    }),
  })
  .map(({ day, step, base, moves }) => {
    let cents = base;
    return moves.map(([move, above, below, volume], index) => {
      const open = cents;
      cents += move;
      const [high, low] = [Math.max(open, cents) + above, Math.min(open, cents) - below];
      return {
        time: day * DAY + index * step,
        open: open / 100,
        high: high / 100,
        low: low / 100,
        close: cents / 100,
        volume,
      };
    });
  });

function write(bars, layout) {
  const { names, delimiter, marks } = layout;
  const isIntraday = bars.some(({ time }) => time % DAY !== 0);
  const hasTimeColumn =
    layout.hasTimeColumn && isIntraday && layout.date in DATES && (names || layout.clock !== 'packed');
  const fields = names ? layout.order : FIELDS;
  const number = (value, decimals) => {
    const [whole, fraction] = value.toFixed(decimals).split('.');
    return whole.replace(/\B(?=(\d{3})+$)/g, marks[1]) + (fraction ? marks[0] + fraction : '');
  };
  const stamp = (time) => {
    if (layout.date in NUMERIC_DATES) return [String(NUMERIC_DATES[layout.date](time))];
    const [y, m, d, hour, minute] = new Date(time).toISOString().split(/\D/);
    const parts = [DATES[layout.date](y, m, d), ...(isIntraday ? [CLOCKS[layout.clock](hour, minute)] : [])];
    return hasTimeColumn ? parts : [parts.join(' ')];
  };
  const rows = (layout.isNewestFirst ? bars.toReversed() : bars).map((bar) => [
    ...stamp(bar.time),
    ...fields.map((field) => (field === 'volume' ? number(bar.volume, 0) : layout.currency + number(bar[field], 2))),
  ]);
  if (names)
    rows.unshift([
      ...names.slice(0, hasTimeColumn ? 2 : 1),
      ...fields.map((field) => names[2 + FIELDS.indexOf(field)]),
    ]);
  if (names && layout.hasIndex)
    for (const [index, row] of rows.entries()) row.unshift(index === 0 ? '' : String(index - 1));
  const quote = (cell) => (layout.quoteAll || cell.includes(delimiter) ? `"${cell}"` : cell);
  const lines = rows.map((row) => row.map(quote).join(delimiter + layout.padding));
  const text = [...layout.title, ...lines, ...layout.footer].join(layout.lineEnd);
  const hasMark = layout.encoding === 'bom' || layout.encoding === 'utf16le';
  return Buffer.from((hasMark ? '\ufeff' : '') + text, layout.encoding.replace('bom', 'utf8'));
}

function inChunks(bytes, size) {
  return Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) => bytes.subarray(i * size, (i + 1) * size)),
  );
}

const numRuns = Number(process.env.QUOTE_RUNS ?? 200);
const timeout = 300 * numRuns;

describe('random layouts', () => {
  it(
    'give back the bars that were written, or ask for the date order and then do',
    async () => {
      await fc.assert(
        fc.asyncProperty(series, layouts, async (bars, layout) => {
          const bytes = write(bars, layout);
          const options = {};
          const quotes = await readQuotes(bytes).catch((error) => {
            if (error.code !== 'QUOTE_AMBIGUOUS_DATE' || !/First|shortYear/.test(layout.date)) throw error;
            options.dateOrder = /dayFirst/i.test(layout.date) ? 'dmy' : 'mdy';
            return readQuotes(bytes, options);
          });
          expect(quotes.bars).toEqual(bars);
          if (!layout.isNewestFirst)
            expect(await drain(streamQuotes(inChunks(bytes, layout.chunkSize), options))).toEqual(bars);
        }),
        { numRuns, endOnFailure: true },
      );
    },
    timeout,
  );
});

describe('damaged input', () => {
  async function expectBarsOrRefusal(bytes) {
    const whole = readQuotes(bytes).then(({ bars }) => bars);
    for (const outcome of await Promise.allSettled([whole, drain(streamQuotes(bytes))])) {
      if (outcome.status === 'rejected') {
        if (!(outcome.reason instanceof AdaptiveMarketError)) throw outcome.reason;
        expect(outcome.reason.code).toMatch(/^QUOTE_/);
        expect(outcome.reason.message.length).toBeLessThan(1500);
        continue;
      }
      const bars = outcome.value;
      expect(bars.length).toBeGreaterThan(0);
      expect(bars.flatMap(Object.values).flat().every(Number.isFinite)).toBe(true);
      expect(bars.every(({ time }, index) => index === 0 || time >= bars[index - 1].time)).toBe(true);
    }
  }

  const pieces = fc.constantFrom(
    ...',;\t"\'\n\r .-:/09\0ÿZ',
    ...'""|13|1e999|+05:30|2024-03-15|1710460800|1,234|null|constructor'.split('|'),
    ...'113/03/11|令和6年3月1日|2567-03-15|오후 3:30|(月)|-1|1.71046E+12|[|{|Splits|complete'.split('|'),
    ...'Date|Time|Year|Month|Close|Bid|Custom1|Adj Close|yyyyMMdd'.split('|'),
  );

  it(
    'gives bars or a coded error for a good file with edits',
    async () => {
      const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), pieces), { minLength: 1, maxLength: 6 });
      await fc.assert(
        fc.asyncProperty(series, layouts, edits, (bars, layout, changes) => {
          let text = write(bars.slice(0, 8), layout).toString('latin1');
          for (const [place, length, piece] of changes) {
            const start = place % (text.length + 1);
            text = text.slice(0, start) + piece + text.slice(start + length);
          }
          return expectBarsOrRefusal(Buffer.from(text, /[\u0100-\uffff]/.test(text) ? 'utf8' : 'latin1'));
        }),
        { numRuns },
      );
    },
    timeout,
  );

  it(
    'gives bars or a coded error for any jumble',
    async () => {
      const rows = fc
        .array(fc.array(pieces, { maxLength: 6 }), { maxLength: 8 })
        .map((all) => Buffer.from(all.join('\n')));
      const jumble = fc.array(pieces, { maxLength: 60, size: 'max' }).map((all) => Buffer.from(all.join('')));
      await fc.assert(fc.asyncProperty(fc.oneof(rows, jumble, fc.uint8Array()), expectBarsOrRefusal), { numRuns });
    },
    timeout,
  );
});
