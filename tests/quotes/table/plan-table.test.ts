import { describe, expect, it } from 'vitest';
import { parseQuotes } from '../../../src/quotes/index.js';
import { at, linesOf, refusalOf } from '../../node/files/quotes/support.js';
import { dailyBars } from '../../support/bars.js';
import { csvOf, stamp } from '../../support/quote-rows.js';

const bars = dailyBars(30);
const rolesOf = ({ layout }) => layout.columns.map(({ role }) => role ?? '-').join(' ');
const under = (header, series, fields) => csvOf(series, fields).replace(/.*/, header);

/** The options that a message advises first. */
function advised(message) {
  const columns = /--columns ([^)]+)\)/
    .exec(message)?.[1]
    .split(',')
    .map((pair) => pair.split('='));
  return {
    columns: Object.fromEntries(columns?.map(([field, position]) => [field, Number(position) || null]) ?? []),
    symbol: /--symbol ([^)]+)\)/.exec(message)?.[1],
  };
}

describe('the open and the close under unknown names', () => {
  // Each opens and closes about one level, so neither follows the other.
  const noisy = bars.map(({ time }, index) => ({
    time,
    open: 100 + ((index * 7) % 5),
    high: 106,
    low: 99,
    close: 100 + ((index * 3) % 4),
  }));
  const fields = ['close', 'open', 'high', 'low'];

  it('are told apart where each bar opens at the last close, also in a few rows', async () => {
    for (const count of [6, 30]) {
      expect(rolesOf(await parseQuotes(under('aa,bb,cc,dd,ee', bars.slice(0, count), fields)))).toBe(
        'date close open high low',
      );
    }
  });

  it('are told apart by a column of changes, which is no volume', async () => {
    const changes = noisy.map((bar, index) => ({
      ...bar,
      change: `${(100 * (bar.close / (noisy[index - 1] ?? bar).close - 1)).toFixed(2)}%`,
    }));
    expect(rolesOf(await parseQuotes(under('aa,bb,cc,dd,ee,ff', changes, [...fields, 'change'])))).toBe(
      'date close open high low -',
    );
  });

  it('are otherwise refused, with advice that works', async () => {
    const text = under('aa,bb,cc,dd,ee', noisy, fields);
    const { code, message } = await refusalOf(parseQuotes(text));
    expect(code).toBe('QUOTE_AMBIGUOUS_COLUMNS');
    expect(rolesOf(await parseQuotes(text, advised(message)))).toBe('date open close high low');
  });
});

it('takes no column for a volume that is negative or a price', async () => {
  const more = bars.map((bar, index) => ({ ...bar, signed: index % 2 ? -30 : 40, mean: (bar.high + bar.low) / 2 }));
  for (const last of ['signed', 'mean']) {
    const text = csvOf(more, ['open', 'high', 'low', 'close', last]).replace(/.*\n/, '');
    expect(rolesOf(await parseQuotes(text))).toBe('date open high low close -');
  }
});

it.each([
  'Ngày,Đóng cửa,Mở cửa,Cao nhất,Thấp nhất,Khối lượng',
  'Tanggal,Terakhir,Pembukaan,Tertinggi,Terendah,Vol.',
  'วันที่,ราคาปิด,ราคาเปิด,สูงสุด,ต่ำสุด,ปริมาณ',
  'التاريخ,الإغلاق,الافتتاح,الأعلى,الأدنى,الحجم',
  'תאריך,נעילה,פתיחה,גבוה,נמוך,מחזור',
])('knows the names %s', async (header) => {
  const quotes = await parseQuotes(`${header}\n2024-03-11,11,10,12,9,500\n`);
  expect([rolesOf(quotes), quotes.warnings]).toEqual(['date close open high low volume', []]);
});

it.each(['1.71029E+12', '1710290000'])('prefers a date to the rounded epoch %s', async (epoch) => {
  const quotes = await parseQuotes(
    `unix,date,close\n${epoch},2024-03-13,5\n${epoch.replace('029', '037')},2024-03-14,6\n`,
  );
  expect([quotes.bars[1].time, linesOf(quotes)]).toEqual([at('2024-03-14'), { QUOTE_TIMES_ROUNDED: [2] }]);
});

it('takes no change over time for a time of day', async () => {
  const { bars: read } = await parseQuotes('date,close,changeOverTime\n2024-03-13,5,0.1\n2024-03-14,6,0.2\n');
  expect(read[1].time).toBe(at('2024-03-14'));
});

describe('symbols', () => {
  const longForm = (name, symbols) =>
    `date,${name},close\n${symbols.flatMap((symbol, index) => bars.map(({ time }) => `${stamp(time)},${symbol},${10 * (index + 1)}\n`)).join('')}`;

  it.each(['股票代码', '종목코드', 'tic', 'SECID', '#RIC', 'PERMNO', 'Contract', 'Asset', 'coin'])(
    'are known under %s',
    async (name) => {
      expect((await refusalOf(parseQuotes(longForm(name, ['AA', 'BB'])))).code).toBe('QUOTE_SEVERAL_SYMBOLS');
    },
  );

  it.each([[['AA', 'BB']], [['10107', '14593']]])(
    '%j are suspected under any other name, with advice that works',
    async (symbols) => {
      const { message } = await refusalOf(parseQuotes(longForm('thing', symbols)));
      expect(message).toContain('Column 2 seems to hold several symbols');
      expect((await parseQuotes(longForm('thing', symbols), advised(message))).bars.map(({ close }) => close)).toEqual(
        Array(30).fill(10),
      );
      expect((await parseQuotes(longForm('thing', symbols), { symbol: symbols[1] })).bars[0].close).toBe(20);
    },
  );
});

it('offers as an adjusted close only a column that moves with the close', async () => {
  const more = bars.map((bar) => ({ ...bar, other: (0.9 * bar.close).toFixed(4) }));
  expect((await refusalOf(parseQuotes(csvOf(more), { adjusted: true }))).message).not.toContain('--columns');
  const { message } = await refusalOf(parseQuotes(csvOf(more, ['close', 'volume', 'other']), { adjusted: true }));
  expect(advised(message).columns).toEqual({ adjustedClose: 4 });
});

it('advises the columns that fit, where the names do not', async () => {
  const text = under('date,open,high,low,close', bars, ['open', 'low', 'high', 'close']);
  const { message } = await refusalOf(parseQuotes(text));
  expect((await parseQuotes(text, advised(message))).bars[3]).toMatchObject({ high: bars[3].high, low: bars[3].low });
});

it('reads a cell of two lines before the date, and escaped quotes', async () => {
  const quotes = await parseQuotes('"A ""note""",Date,Close\n"one\ntwo",2024-01-02,10\n"say ""x"", y",2024-01-03,11\n');
  expect([quotes.layout.columns[0].name, quotes.bars.map(({ close }) => close)]).toEqual(['A "note"', [10, 11]]);
});
