import { expect, test } from 'vitest';
import { Model } from '../../../src/index.js';
import { runBatch } from '../../../src/node/batches/run-batch.js';
import { loadModel, readQuotes } from '../../../src/node.js';
import { batchFolder, SMALL } from '../../support/batch-rig.js';

const series = ['forecast.price', 'population.averageWealth'];

test("each model's history has every bar, also of a series that must be recorded", async () => {
  const { path, cells, has } = batchFolder();
  const files = path('quotes/b.csv');
  await runBatch({ files, settings: SMALL, runs: 2, series, histories: path('runs') }, { threads: 0 });
  const model = new Model({ ...SMALL, seed: SMALL.seed + 1 });
  const expected = (await readQuotes(files)).bars.map((bar) => {
    model.step(bar);
    return series.map((name) => `${model.value(name) ?? ''}`);
  });
  expect(cells('runs/b_1.csv').map((row) => row.slice(3))).toEqual([series, ...expected]);
  expect([has('runs/b_0.csv'), has('runs/batch.progress')]).toEqual([true, false]);
});

test('a history replaces an earlier one, but no other file', async () => {
  const { path, write, read } = batchFolder();
  const batch = { files: path('quotes/b.csv'), settings: SMALL, bars: 2, series, histories: path('runs') };
  write('runs/b_0.csv', 'Bar,Date,Time,old\n');
  await runBatch(batch, { threads: 0 });
  expect(read('runs/b_0.csv')).toContain('forecast.price');
  write('runs/b_0.csv', 'Date,Close\n');
  await expect(runBatch(batch, { threads: 0 })).rejects.toMatchObject({ code: 'BATCH_OUTPUT_INVALID' });
  expect(read('runs/b_0.csv')).toBe('Date,Close\n');
});

test("saved models have the batch's layout", async () => {
  const { path } = batchFolder();
  const batch = { files: path('quotes/b.csv'), settings: SMALL, bars: 2, saveModels: path('kept'), layout: 'tutorial' };
  await runBatch(batch, { threads: 0 });
  expect((await loadModel(path('kept/b_0.model'))).fileNotes.layout).toBe('"tutorial"');
});
