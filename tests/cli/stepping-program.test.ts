import { zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/universal';
import { dailyBars } from '../support/bars.js';
import { commandFolder, quoteText } from '../support/command.js';

test('the bundle finds the packages that it leaves out, and gives what the library does', async () => {
  const folder = commandFolder();
  const text = quoteText(dailyBars(150));
  const [names, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const columnData = names.map((name, index) => ({ name, data: rows.map((row) => row[index]), type: 'STRING' }));
  const files = {
    'quotes.zip': zipSync({ 'quotes.csv': Buffer.from(text) }),
    'quotes.parquet': new Uint8Array(parquetWriteBuffer({ columnData })),
    'quotes.xlsx': new Uint8Array(await (await writeWorkbook([names, ...rows]).toBlob()).arrayBuffer()),
  };
  const run = (words) => {
    const { status, stdout, stderr } = folder.run(`run ${words} --config small.json --json`);
    return { status, stdout, stderr };
  };
  folder.write('quotes.csv', text);
  folder.write('nothing.mjs', 'export const genes = [];');
  const fromLibrary = run('quotes.csv --plugin nothing.mjs');
  expect(fromLibrary.status).toBe(0);
  for (const [name, bytes] of Object.entries(files)) {
    folder.write(name, bytes);
    expect(run(name), name).toEqual(fromLibrary);
  }
});
