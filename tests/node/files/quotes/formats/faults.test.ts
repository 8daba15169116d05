import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { readQuotes, readSecurities } from '../../../../../src/node.js';
import { closesIn, codesIn } from '../../../../support/tables.js';
import { at, closesOf, linesOf, refusalOf } from '../support.js';

const CSV = 'Date,Close\n2024-03-13,100.25\n2024-03-14,101.25\n';
const wallsOf = ({ bars }) =>
  bars.map(({ time, utcOffset = 0 }) => new Date(time + utcOffset * 60_000).toISOString().slice(0, 16));

afterEach(() => vi.unstubAllEnvs());

describe('a zip archive', () => {
  const stored = (name = 'a.csv') => Buffer.from(zipSync({ [name]: strToU8(CSV) }, { level: 0 }));
  const withEntryField = (offset, value) => {
    const archive = stored();
    archive[archive.lastIndexOf('PK\x01\x02') + offset] = value;
    return archive;
  };

  it('is refused for any flipped bit of its content', async () => {
    for (let place = 0; place < CSV.length; place++) {
      const archive = stored();
      archive[archive.indexOf(CSV) + place] ^= 1 << (place % 8);
      expect((await refusalOf(readQuotes(archive))).message).toContain('"a.csv" fails its checksum');
    }
  });

  it.each(['./a.csv', './in/a.csv', '../a.csv'])('may call its file %s', async (name) => {
    expect(closesOf(await readQuotes(stored(name)))).toEqual([100.25, 101.25]);
  });

  it.each([
    [8, 1, /locked with a password. Unpack it first.$/],
    [10, 12, /packed by a method .* Unpack it first.$/],
  ])('is not called damaged if it cannot be opened (%#)', async (offset, value, message) => {
    expect((await refusalOf(readQuotes(withEntryField(offset, value)))).message).toMatch(message);
  });
});

it.each([
  ['blank', '\n'.repeat(2 ** 21)],
  ['dateless', 'note\n'.repeat(110_000)],
])(
  'refuses a gzip of %s lines long before its size limit',
  async (_, filler) => {
    expect((await refusalOf(readQuotes(gzipSync(CSV + filler)))).message).toContain('over the limit');
  },
  60_000,
);

describe('a workbook', () => {
  const RELATION = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  /** A string is text, a number a number, and `{ day }` a number in the style of a date. */
  function cellOf(place, value) {
    if (value === null) return `<c r="${place}" s="1"/>`;
    if (typeof value === 'string') return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
    if (value.iso) return `<c r="${place}" s="1" t="d"><v>${value.iso}</v></c>`;
    return value.day ? `<c r="${place}" s="1"><v>${value.day}</v></c>` : `<c r="${place}"><v>${value}</v></c>`;
  }
  function sheetOf(rows, { strays = {}, merged = [] } = {}) {
    const table = rows.map((cells, row) => {
      const written = cells.map((value, column) => cellOf(`${'ABCDEF'[column]}${row + 1}`, value));
      return `<row r="${row + 1}">${written.join('')}</row>`;
    });
    const far = Object.entries(strays).map(
      ([place, value]) => `<row r="${/\d+/.exec(place)}">${cellOf(place, value)}</row>`,
    );
    const merges = merged.map((range) => `<mergeCell ref="${range}"/>`).join('');
    return `<worksheet><sheetData>${[...table, ...far].join('')}</sheetData><mergeCells>${merges}</mergeCells></worksheet>`;
  }
  function workbookOf(sheets, properties = '') {
    const names = Object.keys(sheets);
    const kindOf = (name) => (sheets[name].startsWith('<chartsheet') ? 'chartsheet' : 'worksheet');
    const tabs = names.map((name, id) => `<sheet name="${name}" sheetId="${id + 1}" r:id="r${id}"/>`);
    const links = names.map(
      (name, id) =>
        `<Relationship Id="r${id}" Type="${RELATION}/${kindOf(name)}" Target="${kindOf(name)}s/${id}.xml"/>`,
    );
    const files = {
      'xl/workbook.xml': `<workbook><workbookPr ${properties}/><sheets>${tabs.join('')}</sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': `<Relationships>${links.join('')}</Relationships>`,
      'xl/styles.xml': '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>',
      ...Object.fromEntries(names.map((name, id) => [`xl/${kindOf(name)}s/${id}.xml`, sheets[name]])),
    };
    return zipSync(Object.fromEntries(Object.entries(files).map(([name, xml]) => [name, strToU8(xml)])), { level: 0 });
  }
  // Day 45,364 from 1900 is 13 March 2024, and the calendar of 1904 starts 1,462 days later.
  const rowsOf = (first = 5, day = 45_364) => [
    ['Date', 'Close'],
    [{ day }, first],
    [{ day: day + 1 }, first + 0.5],
  ];
  const DAYS = ['2024-03-13T00:00', '2024-03-14T00:00'];

  it.each(['1', 'true'])('may count days from 1904, marked with %s', async (mark) => {
    const bytes = workbookOf({ A: sheetOf(rowsOf(5, 45_364 - 1462)) }, `date1904="${mark}"`);
    expect(wallsOf(await readQuotes(bytes))).toEqual(DAYS);
  });

  it('has its ISO cells read as written, wherever the computer is', async () => {
    vi.stubEnv('TZ', 'Asia/Tokyo');
    const rows = [
      ['Date', 'Close'],
      [{ iso: '2024-03-13T09:30:00' }, 5],
      [{ iso: '2024-03-13T09:31:00' }, 6],
    ];
    expect(wallsOf(await readQuotes(workbookOf({ A: sheetOf(rows) })))).toEqual([
      '2024-03-13T09:30',
      '2024-03-13T09:31',
    ]);
  });

  it.each([
    [{ XFD1048576: null }, {}],
    [{ XFD1048576: 'x' }, {}],
    [{ B1048576: 'end' }, { QUOTE_TEXT_SKIPPED: [1_048_576] }],
  ])('may have a chart tab and a stray cell: %j', async (strays, warnings) => {
    const read = await readQuotes(workbookOf({ Chart: '<chartsheet/>', A: sheetOf(rowsOf(), { strays }) }));
    expect([wallsOf(read), linesOf(read)]).toEqual([DAYS, warnings]);
  });

  it('is checked against its checksums too', async () => {
    const bytes = Buffer.from(workbookOf({ A: sheetOf(rowsOf()) }));
    bytes[bytes.indexOf('5.5')] ^= 2;
    expect((await refusalOf(readQuotes(bytes))).message).toContain('checksum');
  });

  it('may have a sheet for each security', async () => {
    const read = await readSecurities(
      workbookOf({ About: sheetOf([['Hello']]), 'BRK.B': sheetOf(rowsOf()), C: sheetOf(rowsOf(8)) }),
    );
    expect([closesIn(read), codesIn(read)]).toEqual([{ 'BRK.B': [5, 5.5], C: [8, 8.5] }, ['QUOTE_TABLES_SKIPPED']]);
  });

  it('may merge a date over the rows of its securities', async () => {
    const rows = [
      ['Date', 'Ticker', 'Close'],
      [{ day: 45_364 }, 'A', 5],
      [null, 'B', 8],
      [{ day: 45_365 }, 'A', 6],
      [null, 'B', 9],
    ];
    const bytes = workbookOf({ Prices: sheetOf(rows, { merged: ['A2:A3', 'A4:A5'] }) });
    expect(closesIn(await readSecurities(bytes))).toEqual({ A: [5, 6], B: [8, 9] });
  });
});

describe('Parquet', () => {
  const parquetOf = (date, kvMetadata, more = {}) =>
    new Uint8Array(
      parquetWriteBuffer({
        columnData: [
          { name: 'Date', ...date },
          { name: 'Close', data: [5], type: 'DOUBLE' },
        ],
        kvMetadata,
        ...more,
      }),
    );
  const periods = (frequency, count) =>
    parquetOf({ data: [BigInt(count)], type: 'INT64' }, [
      {
        key: 'pandas',
        value: JSON.stringify({ columns: [{ field_name: 'Date', numpy_type: `period[${frequency}]` }] }),
      },
    ]);

  // The counts are those of pandas 3.0 for the periods that hold 13 March 2024.
  it.each([
    ['D', 19795, '2024-03-13T00:00'],
    ['B', 14139, '2024-03-13T00:00'],
    ['h', 475089, '2024-03-13T09:00'],
    ['W-SUN', 2829, '2024-03-15T00:00'],
    ['W-THU', 2828, '2024-03-14T00:00'],
    ['M', 650, '2024-03-01T00:00'],
    ['Q-DEC', 216, '2024-01-01T00:00'],
    ['Y-JUN', 54, '2023-07-01T00:00'],
  ])('has periods of %s', async (frequency, count, wall) => {
    expect(wallsOf(await readQuotes(periods(frequency, count)))).toEqual([wall]);
  });

  it('is refused for periods of another kind', async () => {
    expect((await refusalOf(readQuotes(periods('ns', 5)))).message).toContain('periods of "ns"');
  });

  it("has each column's zone in its Arrow schema", async () => {
    // From pyarrow, for the timestamps Loaded in UTC and Date in Australia/Sydney.
    const value =
      '/////9AAAAAQAAAAAAAKAAwABgAFAAgACgAAAAABBAAMAAAACAAIAAAABAAIAAAABAAAAAIAAABgAAAABAAAALj///8AAAEKEAAAABgAAAAEAAAAAAAAAAQAAABEYXRlAAAAAKj///8AAAEABAAAABAAAABBdXN0cmFsaWEvU3lkbmV5AAAAABAAFAAIAAYABwAMAAAAEAAQAAAAAAABChAAAAAgAAAABAAAAAAAAAAGAAAATG9hZGVkAAAIAAwABgAIAAgAAAAAAAEABAAAAAMAAABVVEMA';
    const date = { data: [new Date(at('2024-03-12T13:00'))], type: 'TIMESTAMP' };
    const { bars } = await readQuotes(parquetOf(date, [{ key: 'ARROW:schema', value }]));
    expect(bars).toEqual([{ time: at('2024-03-12T13:00'), utcOffset: 660, close: 5 }]);
  });

  it('may have a column that cannot be decoded', async () => {
    const schema = [
      { name: 'root', num_children: 3 },
      { name: 'Date', type: 'INT32', converted_type: 'DATE', repetition_type: 'REQUIRED' },
      { name: 'Close', type: 'DOUBLE', repetition_type: 'REQUIRED' },
      {
        name: 'Span',
        type: 'FIXED_LEN_BYTE_ARRAY',
        type_length: 12,
        converted_type: 'INTERVAL',
        repetition_type: 'REQUIRED',
      },
    ];
    const columnData = [
      { name: 'Date', data: [new Date(at('2024-03-13'))] },
      { name: 'Close', data: [5] },
      { name: 'Span', data: [new Uint8Array(12)] },
    ];
    expect(closesOf(await readQuotes(new Uint8Array(parquetWriteBuffer({ columnData, schema }))))).toEqual([5]);
  });
});
