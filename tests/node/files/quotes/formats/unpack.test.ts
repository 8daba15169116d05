import { randomBytes } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, it } from 'vitest';
import writeWorkbook from 'write-excel-file/universal';
import { AdaptiveMarketError } from '../../../../../src/index.js';
import { followQuotes, readQuotes, streamQuotes } from '../../../../../src/node.js';
import { dailyBars } from '../../../../support/bars.js';
import { csvOf, MINUTE, retimed } from '../../../../support/quote-rows.js';
import { scratchFolder } from '../../../../support/scratch-folder.js';
import { drain, refusalOf } from '../support.js';

const bars = dailyBars(30);
const FIELDS = ['open', 'high', 'low', 'close', 'volume'];
const bytesOf = (text) => new TextEncoder().encode(text);
const dateCell = (time) => ({ value: new Date(time), type: Date, format: 'yyyy-mm-dd hh:mm' });
const sheetOf = (series) => [
  ['Prices'],
  ['Date', ...FIELDS],
  ...series.map((bar) => [dateCell(bar.time), ...FIELDS.map((field) => bar[field])]),
];
const workbookOf = async (sheets) =>
  new Uint8Array(
    await (
      await writeWorkbook(Object.entries(sheets).map(([sheet, data]) => ({ sheet, data }))).toBlob()
    ).arrayBuffer(),
  );
const parquetOf = (series, more = {}) =>
  new Uint8Array(
    parquetWriteBuffer({
      columnData: [
        ...FIELDS.map((name) => ({ name, data: series.map((bar) => bar[name]), type: 'DOUBLE' })),
        { name: '__index_level_0__', data: series.map(({ time }) => new Date(time)), type: 'TIMESTAMP' },
      ],
      ...more,
    }),
  );

const PACKERS = {
  gzip: (series) => gzipSync(csvOf(series)),
  JSON: (series) => bytesOf(JSON.stringify({ data: series })),
  'JSON in gzip': (series) => gzipSync(JSON.stringify(series)),
  zip: (series) =>
    zipSync({ 'readme.txt': bytesOf('Hello'), '__MACOSX/._q.csv': bytesOf('x'), 'in/q.csv': bytesOf(csvOf(series)) }),
  xlsx: (series) => workbookOf({ About: [['Made', 'today']], Daily: sheetOf(series) }),
  Parquet: (series) => parquetOf(series, { rowGroupSize: 12 }),
};

describe.each(Object.entries(PACKERS))('%s', (_, pack) => {
  it('is read whole and as a stream, to the minute', async () => {
    for (const series of [
      bars,
      retimed(
        bars,
        bars.map((_, index) => bars[0].time + (571 + index) * MINUTE),
      ),
    ]) {
      const bytes = await pack(series);
      expect((await readQuotes(bytes)).bars).toEqual(series);
      expect(await drain(streamQuotes(bytes))).toEqual(series);
    }
  });

  it('is followed from copy to copy', async () => {
    const path = join(scratchFolder(), 'quotes');
    writeFileSync(path, await pack(bars.slice(0, 20)));
    const source = followQuotes(path, { pollMilliseconds: 2 });
    const got = [];
    for await (const bar of source) {
      if (got.push(bar) === 30) break;
      if (got.length !== 20) continue;
      writeFileSync(`${path}.new`, await pack(bars.slice(5)));
      renameSync(`${path}.new`, path);
    }
    await source.close();
    expect(got).toEqual(bars);
  });

  it('is refused when it is cut short', async () => {
    const bytes = await pack(bars);
    expect((await refusalOf(readQuotes(bytes.subarray(0, bytes.length - 30)))).message).toContain('cut short');
  });

  it('gives bars or a coded error, however it is damaged', async () => {
    const bytes = await pack(bars.slice(0, 8));
    const edits = fc.array(
      fc.tuple(fc.nat(bytes.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(...bytesOf('[]{}",:0-')))),
      { minLength: 1, maxLength: 4 },
    );
    const property = fc.asyncProperty(edits, async (changes) => {
      const damaged = Uint8Array.from(bytes);
      for (const [place, byte] of changes) damaged[place] = byte;
      const result = await readQuotes(damaged).catch((error) =>
        error instanceof AdaptiveMarketError ? error : Promise.reject(error),
      );
      if (result instanceof Error) expect(result.code).toMatch(/^QUOTE_/);
      else expect(result.bars.flatMap(Object.values).every(Number.isFinite)).toBe(true);
    });
    await fc.assert(property, { numRuns: 40, endOnFailure: true });
  });
});

it('gives bars or a coded error for any JSON', async () => {
  const leaves = fc.constantFrom(null, 5, 1710460800, '2024-03-15', 'x', true);
  const keys = fc.constantFrom(
    't',
    'c',
    'date',
    'close',
    'data',
    'columns',
    'index',
    '0',
    '2024-03-15',
    '__proto__',
    'meta',
  );
  const property = fc.asyncProperty(fc.anything({ values: [leaves], key: keys, maxDepth: 4 }), async (value) => {
    const result = await readQuotes({ text: JSON.stringify([value]) }).catch((error) => error);
    expect(result.code ?? 'QUOTE_').toMatch(/^QUOTE_/);
    expect(result instanceof Error).toBe(result instanceof AdaptiveMarketError);
  });
  await fc.assert(property, { numRuns: 300, endOnFailure: true });
});

it('asks which of several sheets or files, and takes the answer', async () => {
  const workbook = await workbookOf({ AA: sheetOf(bars.slice(5)), 'B B': sheetOf(bars) });
  const archive = zipSync({ AA: bytesOf(csvOf(bars.slice(5))), 'B B': bytesOf(csvOf(bars)) });
  for (const bytes of [workbook, archive]) {
    expect(await refusalOf(readQuotes(bytes))).toMatchObject({
      code: 'QUOTE_SEVERAL_TABLES',
      message: expect.stringContaining('--table AA'),
    });
    expect((await readQuotes(bytes, { table: 'b b' })).bars).toEqual(bars);
    expect((await refusalOf(readQuotes(bytes, { table: 'CC' }))).code).toBe('QUOTE_TABLE_NOT_FOUND');
  }
});

it('reads a sheet with a column of times, and one with each line in a cell', async () => {
  const timed = await workbookOf({
    A: [
      ['Date', 'Time', 'Close'],
      [dateCell(bars[0].time), { value: 0.5625, type: Number, format: 'hh:mm' }, 5],
    ],
  });
  expect((await readQuotes(timed)).bars).toEqual([{ time: bars[0].time + 810 * MINUTE, close: 5 }]);
  expect(
    (
      await readQuotes(
        await workbookOf({
          A: csvOf(bars)
            .trim()
            .split('\n')
            .map((line) => [line]),
        }),
      )
    ).bars,
  ).toEqual(bars);
});

it("takes a data frame's zone from Parquet", async () => {
  const kvMetadata = [{ key: 'pandas', value: '{"columns": [{"metadata": {"timezone": "Asia/Tokyo"}}]}' }];
  expect((await readQuotes(parquetOf(bars, { kvMetadata }))).bars[0]).toEqual({ ...bars[0], utcOffset: 540 });
});

it('holds the limits after unpacking', async () => {
  const archive = Buffer.from(zipSync({ 'q.csv': randomBytes(1_100_000) }));
  archive.writeUInt32LE(2 ** 30 + 1, archive.lastIndexOf('PK\x01\x02') + 24);
  expect((await refusalOf(readQuotes(archive))).message).toContain('larger than the limit of 1024 MiB');
  expect((await refusalOf(readQuotes(gzipSync('x'.repeat(200_000))))).code).toBe('QUOTE_LINE_TOO_LONG');
  expect((await refusalOf(readQuotes(gzipSync(gzipSync(gzipSync(gzipSync(csvOf(bars)))))))).message).toContain(
    'many times',
  );
});
