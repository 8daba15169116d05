import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { describe, expect, it } from 'vitest';
import { AdaptiveMarketError } from '../../../../src/core/errors.js';
import { readQuotes } from '../../../../src/node.js';
import { scratchFolder } from '../../../support/scratch-folder.js';
import { read, refusalOf } from './support.js';

const head = 'Date,Open,High,Low,Close,Volume\n2024-03-14,10,11,9,10.5,500\n';
const customs = Array.from({ length: 101 }, (_, index) => `Custom${index}`);
const halfSwapped = ['1/30', '1/31', '1/2', '2/2', '5/2', '2/13', '2/28', '1/3', '4/3', '3/13', '3/29', '1/4'];

// The text, the code, and what the message must name.
const refusals = {
  'day or month first': [
    'Date,Close\n01/01/2024,1\n02/01/2024,2',
    'AMBIGUOUS_DATE',
    "line 3.*dateOrder: 'dmy' \\(--date-order dmy\\) for 2024-01-02.*mdy.* for 2024-02-01",
  ],
  'a year in any place': ['03-02-03,1\n03-02-04,1', 'AMBIGUOUS_DATE', 'line 1.*dmy.*mdy.*ymd'],
  'a comma before three digits': [
    'Date,Close\n2024-03-15,"1,234"',
    'AMBIGUOUS_NUMBER',
    "line 2.*decimal: 'point' \\(--decimal point\\) for 1234.* for 1.234",
  ],
  'a point before three digits, among semicolons': ['Date;Close\n2024-03-15;1.234', 'AMBIGUOUS_NUMBER', 'line 2'],
  'days without a year': ['Date,Close\nMar 13,1\nMar 14,1\nMar 15,1', 'NO_DATE_COLUMN', 'line 2.*"Mar 13"'],
  'prices in 32nds': ["Date,Close\n2024-03-15,110'165", 'AMBIGUOUS_NUMBER', 'line 2.*32nds'],
  'short years before 1930': [
    '31-Dec-29,24\n2-Jan-30,25\n3-Jan-30,25\n6-Jan-30,25',
    'TIME_BACKWARDS',
    'line 2.*four digits',
  ],
  'two orders of day and month': [
    'Date,Close\n13/01/2024,1\n14/01/2024,1\n01/15/2024,1',
    'DATE_INVALID',
    'line 4.*dmy',
  ],
  'a day that does not exist': [
    `${head}2024-02-30,10,11,9,10,5\n2024-03-18,10,11,9,10,5`,
    'DATE_INVALID',
    'line 3.*--skip-invalid-rows',
  ],
  'a damaged first date': [
    'Date,Close,Volume\n2024-13-45,1,5\n2024-03-14,1,5\n2024-03-15,1,5',
    'DATE_INVALID',
    'line 2',
  ],
  'a damaged first date without a header': [
    '2024-13-45,1,5\n2024-03-14,1,500\n2024-03-15,1,500',
    'DATE_INVALID',
    'line 1',
  ],
  'dates against the format in the header': ['dd-mm-yy,Close\n04-29-09,1', 'DATE_INVALID', 'line 2.*dd-mm-yy'],
  'dates in an unknown format': ['Date,Close\n2024-W11-5,1', 'NO_DATE_COLUMN', 'line 2.*--date-format'],
  'a time that does not exist': [
    'Date,Time,Close\n2024-03-15,09:59,1\n2024-03-15,09:61,1\n2024-03-15,10:01,1',
    'TIME_INVALID',
    'line 3',
  ],
  'a zone with several meanings': ['2024-03-15 09:30 IST,1', 'ZONE_UNKNOWN', 'line 1.*--time-zone'],
  'a 12-hour clock without halves': [
    '2024-03-15 11:30,1\n2024-03-15 12:30,1\n2024-03-15 01:30,1\n2024-03-15 02:30,1',
    'TIME_BACKWARDS',
    'line 3.*12-hour',
  ],
  'day and month swapped in some rows': [
    halfSwapped.map((day) => `${day}/2024,1`).join('\n'),
    'TIME_BACKWARDS',
    '--order unsorted',
  ],
  'a word before a number': [`${head}2024-03-15,ca. 10,11,9,10,5`, 'NUMBER_INVALID', 'line 3.*"ca. 10".*"Open"'],
  'two decimal marks': [
    'Date;Close\n2024-03-13;1.5\n2024-03-14;1.6\n2024-03-15;1,7',
    'NUMBER_INVALID',
    'line 4.*--decimal',
  ],
  'thousands without quotes': [`${head}2024-03-15,10,11,9,10,1,500`, 'ROW_INVALID', 'line 3.*7 cells'],
  'decimal commas among commas': ['Date,Close\n2024-03-14,10,5\n2024-03-15,11,25', 'ROW_INVALID', 'line 2'],
  'a row that lost a cell': [`${head}2024-03-15,11,9,10,500`, 'ROW_INVALID', 'line 3'],
  'a change of delimiter': [
    `${head}2024-03-15,10,11,9,10,5\n2024-03-18;10;11;9;10;5`,
    'ROW_INVALID',
    'line 4.*delimiter',
  ],
  'a later header without a close': [`${head}Date,Open,Volume\n2024-03-15,10,5`, 'HEADER_CHANGED', 'line 3'],
  'names that do not fit their values': [
    `Date,Open,High,Low,Close\n${[1, 2, 3, 4, 5].map((day) => `2024-03-0${day},10,9,11,500`).join('\n')}`,
    'COLUMNS_INCONSISTENT',
    '--columns',
  ],
  'no close': ['Date,Open,High,Low,Volume\n2024-03-15,10,11,9,500', 'NO_CLOSE_COLUMN', '--columns close='],
  'a series for each currency': ['Date,USD,JPY,\n2024-03-15,1.08,162.1,', 'NO_CLOSE_COLUMN', '2 "USD", 3 "JPY"'],
  'three unnamed prices': ['2024-03-15,11,9.9,10.5', 'NO_CLOSE_COLUMN', '--columns'],
  'two closes': ['Date,AB.Close,XY.Close\n2024-03-15,1,2', 'AMBIGUOUS_COLUMNS', '--columns close=2.*--symbol'],
  'two securities': [
    'Ticker,Date,Close\nAB,2024-03-14,1\nAB,2024-03-15,1\nXY,2024-03-14,2',
    'SEVERAL_SYMBOLS',
    'line 4.*--symbol AB',
  ],
  'intraday bars without their times': [
    'Date,Close\n2024-03-15,1\n2024-03-15,2\n2024-03-15,3',
    'DUPLICATE_TIMES',
    'line 3.*--duplicates',
  ],
  'two custom inputs of one name': ['Date,Close,Custom1,custom1\n2024-03-15,1,2,3', 'AMBIGUOUS_COLUMNS', 'custom1'],
  '101 custom inputs': [`Date,Close,${customs}\n2024-03-15,1,${customs.map(() => 1)}`, 'TOO_MANY_COLUMNS', '100'],
  'too many columns': [`2024-03-15${',1'.repeat(2000)}`, 'TOO_MANY_COLUMNS', '2000'],
  'too long a line': [`${head}${'1'.repeat(100_001)}`, 'LINE_TOO_LONG', 'line 3.*100000'],
  'an unclosed quote': [`${head}2024-03-15,"10,11,9,10,5`, 'UNCLOSED_QUOTE', 'line 3'],
  'two stray quotes': [`${head}2024-03-15,10,11,9,10,"5\n2024-03-18,10,11,9,10,5"`, 'UNCLOSED_QUOTE', 'line 3'],
  'an empty file': ['', 'FILE_EMPTY', 'nothing'],
  'blank lines alone': ['\n,,\n\n', 'FILE_EMPTY', 'nothing'],
  'a header alone': ['Date,Open,High,Low,Close\n', 'NO_BARS', 'header'],
  'no prices': ['Date,Close\n2024-03-15,null', 'NO_BARS', 'price'],
  'a web page': ['<!DOCTYPE html>\n<html><body>429</body></html>', 'NOT_A_TABLE', 'web page'],
  JSON: ['{"error": "rate limit"}', 'NOT_A_TABLE', 'JSON'],
  'JSON below a comment': ['// saved today\n{"quotes": [\n]}\n', 'NOT_A_TABLE', 'line 2.*other text before it'],
  'half of some JSON': ['[[1710460800000,10,11,9,10,5],\n[1710547200000,10', 'NOT_A_TABLE', 'cut short'],
  prose: ['No data', 'NOT_A_TABLE', '"No data"'],
};

describe('refusals', () => {
  it.each(Object.entries(refusals))('%s', async (_, [text, code, message]) => {
    const error = await refusalOf(read(text));
    expect(error).toBeInstanceOf(AdaptiveMarketError);
    expect(`${error.code} ${error.message}`).toMatch(new RegExp(`^QUOTE_${code} the text.*${message}`));
  });

  it.each([
    [{ dateorder: 'dmy' }, 'OPTION_INVALID', 'Did you mean "dateOrder"'],
    [{ dateFormat: 'nonsense' }, 'OPTION_INVALID', 'dateFormat'],
    [{ timeZone: 'Mars/Olympus' }, 'OPTION_INVALID', 'timeZone'],
    [{ encoding: 'morse' }, 'OPTION_INVALID', 'encoding'],
    [{ columns: { close: 'Clsoe' } }, 'COLUMN_NOT_FOUND', 'Did you mean "Close"'],
    [{ columns: { close: 9 } }, 'COLUMN_NOT_FOUND', 'no column 9'],
    [{ adjusted: true }, 'COLUMN_NOT_FOUND', 'no adjusted close'],
    [{ symbol: 'XY' }, 'COLUMN_NOT_FOUND', '"XY"'],
  ])('the options %j', async (options, code, message) => {
    expect(await refusalOf(read(head, options))).toMatchObject({
      code: `QUOTE_${code}`,
      message: expect.stringContaining(message),
    });
  });

  it('what is no text file', async () => {
    const folder = scratchFolder();
    const huge = join(folder, 'huge.csv');
    writeFileSync(huge, head);
    truncateSync(huge, 2 ** 30 + 1);
    const broken = new Readable({ read: () => broken.destroy(new Error('gone')) });
    const cases = [
      [join(folder, 'missing.csv'), 'FILE_NOT_FOUND'],
      [folder, 'NOT_A_FILE'],
      [huge, 'FILE_TOO_LARGE'],
      [Buffer.from('PK\x03\x04workbook'), 'NOT_TEXT'],
      [Uint8Array.of(0xd0, 0xcf, 0x11, 0xe0, 0xa1), 'NOT_TEXT'],
      [Uint8Array.of(1, 2, 3, 4, 0, 0), 'NOT_TEXT'],
      [broken, 'READ_FAILED'],
      [head, 'SOURCE_INVALID'],
      [undefined, 'SOURCE_INVALID'],
      [Readable.from([{ close: 1 }]), 'SOURCE_INVALID'],
    ];
    for (const [input, code] of cases) expect((await refusalOf(readQuotes(input))).code).toBe(`QUOTE_${code}`);
  });

  it.each([
    ['UNCLOSED_QUOTE', `${head}"`, 'words\n'.repeat(1000)],
    ['LINE_TOO_LONG', head, '1'.repeat(10_000)],
    ['NOT_A_TABLE', '', 'words\n'.repeat(1000)],
  ])('%s, without reading on', async (code, start, more) => {
    async function* endless() {
      yield start;
      for (;;) yield more;
    }
    expect((await refusalOf(readQuotes(endless()))).code).toBe(`QUOTE_${code}`);
  });

  it('keeps control characters out of messages', async () => {
    expect((await refusalOf(read(`${head}2024-03-15,\x1b[2J1,11,9,10,5`))).message).not.toContain('\x1b');
  });
});
