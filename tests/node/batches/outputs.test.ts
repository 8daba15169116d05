import { expect, test } from 'vitest';
import { runBatch } from '../../../src/node/batches/run-batch.js';
import { batchFolder, SMALL } from '../../support/batch-rig.js';

const LEADING = 'Model,Seed,File,Run,Bar,Date,Time';

function rig() {
  const folder = batchFolder();
  const batch = { files: folder.path('quotes/b.csv'), settings: SMALL, bars: 5, export: folder.path('out.csv') };
  return { ...folder, run: (more) => runBatch({ ...batch, ...more }, { threads: 0 }) };
}

test('an export of all series that was begun with fewer goes on with its own columns', async () => {
  const { run, write, cells } = rig();
  write('out.csv', `\uFEFF${LEADING},simulator.position,security.price\r\nold,1,q,0,1,2000-01-03,00:00:00,0,9\r\n`);
  const { rows, warnings } = await run({ series: 'all' });
  const { values } = rows[0];
  expect(cells('out.csv').map(({ length }) => length)).toEqual([9, 9, 9]);
  expect(cells('out.csv')[2].slice(7)).toEqual([
    `${values['simulator.position'] ?? ''}`,
    `${values['security.price']}`,
  ]);
  expect(values).toHaveProperty(['forecast.exposure']);
  expect(warnings.join()).toContain('goes on with its own columns');
});

test('a column that the batch lacks, or series that were named, still refuse the file', async () => {
  const { run, write } = rig();
  write('out.csv', `${LEADING},security.price,user.gone\n`);
  await expect(run({ series: 'all' })).rejects.toMatchObject({ code: 'EXPORT_COLUMNS_DIFFER' });
  write('out.csv', `${LEADING},security.price\n`);
  await expect(run({ series: ['security.price', 'forecast.price'] })).rejects.toMatchObject({
    code: 'EXPORT_COLUMNS_DIFFER',
  });
});

test.each([
  ['trader', 'classic', 'forecast.exposure'],
  ['classic', 'trader', 'simulator.maxDrawdown'],
])('the default columns of %s take the rows of %s too, and end with %s', async (first, second, last) => {
  const { run, cells } = rig();
  for (const preset of [first, second]) await run({ settings: { ...SMALL, preset } });
  const [header, ...rows] = cells('out.csv');
  expect(header.at(-1)).toBe(last);
  expect(rows.map(({ length }) => length)).toEqual([header.length, header.length]);
});
