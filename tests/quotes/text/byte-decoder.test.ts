import { expect, it } from 'vitest';
import { parseQuotes } from '../../../src/quotes/index.js';

const dayOf = (day) => new Date(Date.UTC(2000, 0, 1 + day)).toISOString().slice(0, 10);
const rowsOf = (count, cellsOf) =>
  ['', ...Array.from({ length: count }, (_, day) => `${dayOf(day)};${cellsOf(day)}`), ''].join('\n');

it.each([
  ['shift_jis', '93fa95743b8e6e926c3b8f49926c'], // 日付;始値;終値
  ['gb18030', 'c8d5c6da3bbfaac5ccbcdb3bcad5c5ccbcdb'], // 日期;开盘价;收盘价
  ['big5', 'a4e9b4c13bb67dbd4cbbf93ba6acbd4cbbf9'], // 日期;開盤價;收盤價
  ['euc-kr', 'b3afc2a53bbdc3b0a13bc1beb0a1'], // 날짜;시가;종가
  ['windows-1253', 'c7ece5f1efece7eddfe13ba2edefe9e3ece13bcaebe5dff3e9ecef'], // Ημερομηνία;Άνοιγμα;Κλείσιμο
  ['windows-1254', '54617269683b41e7fd6cfdfe3b4b6170616efdfe'], // Tarih;Açılış;Kapanış
  ['windows-874', 'c7d1b9b7d5e83be0bbd4b43bbbd4b4'], // วันที่;เปิด;ปิด
  ['windows-1255', 'fae0f8e9ea3bf4fae9e7e43bf0f2e9ece4'], // תאריך;פתיחה;נעילה
  ['windows-1256', 'c7e1cac7d1edce3bc7ddcacac7cd3bc5dbe1c7de'], // التاريخ;افتتاح;إغلاق
  ['macintosh', '446174756d3b45729a66666e756e673b5363686c757373'], // Datum;Eröffnung;Schluss
])('reads a header in %s above many figures, and says so', async (encoding, header) => {
  const bytes = Buffer.concat([Buffer.from(header, 'hex'), Buffer.from(rowsOf(500, () => '10,5;11,5'))]);
  const { bars, layout, warnings } = await parseQuotes(bytes);
  expect([bars.length, bars[0].open, bars[0].close, layout.encoding]).toEqual([500, 10.5, 11.5, encoding]);
  expect(warnings).toMatchObject([{ code: 'QUOTE_ENCODING_INFERRED', lines: [1] }]);
});

it.each(['\xa31001,25', '1001,25\xa0\x80', '1\x92001,25'])(
  'reads the sign in %j as Windows writes it',
  async (price) => {
    const { bars } = await parseQuotes(Buffer.from(`Date;Close${rowsOf(500, () => price)}`, 'latin1'));
    expect(bars.map(({ close }) => close)).toEqual(Array(500).fill(1001.25));
  },
);

it.each(['latin1', 'utf8'])('waits for the first byte that is not ASCII, far down a file in %s', async (encoding) => {
  const text = `Date;Close${rowsOf(6000, (day) => (day < 5000 ? '999,25' : '1\xa0000,25'))}`;
  const { bars } = await parseQuotes(Buffer.from(text, encoding));
  expect([bars.length, bars[5999].close]).toEqual([6000, 1000.25]);
});

it('reads UTF-16 in either order of bytes, with quotes and kana', async () => {
  const little = Buffer.from(`\ufeff"日付";"コード";"終値"${rowsOf(3000, () => '"トヨタ 1";"10,5"')}`, 'utf16le');
  for (const bytes of [little, Buffer.from(little).swap16()]) {
    const { bars, warnings } = await parseQuotes(bytes);
    expect([bars.length, bars[0].close, warnings]).toEqual([3000, 10.5, []]);
  }
});

it.each(['Date;Close', '1999-12-31;23456,789'])('reads UTF-16 that has no mark and starts with %s', async (start) => {
  const little = Buffer.from(start + rowsOf(300, () => '23456,789'), 'utf16le');
  for (const bytes of [little, Buffer.from(little).swap16()])
    expect((await parseQuotes(bytes)).bars.slice(-300).map(({ close }) => close)).toEqual(Array(300).fill(23456.789));
});
