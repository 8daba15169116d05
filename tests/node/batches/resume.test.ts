import { appendFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { runBatch } from '../../../src/node.js';
import { batchFolder, quoteText, SMALL } from '../../support/batch-rig.js';
import { commandFolder } from '../../support/command.js';

const run = (batch, options = {}) => runBatch(batch, { threads: 0, ...options });

async function interrupt(batch, afterModels) {
  const controller = new AbortController();
  const onProgress = ({ done }) => done === afterModels && controller.abort(new Error('stop'));
  await expect(run(batch, { signal: controller.signal, onProgress })).rejects.toThrow('stop');
}

function setUp(changes = {}) {
  const folder = batchFolder();
  const batch = { files: folder.path('quotes'), settings: SMALL, runs: 2, export: folder.path('out.csv'), ...changes };
  return { ...folder, batch };
}

describe('an interrupted batch', () => {
  it('runs only what is left, with the seed that it drew, and ends as an unbroken one', async () => {
    const { batch, path, has, read } = setUp({ settings: { ...SMALL, seed: undefined } });
    await interrupt(batch, 3);
    expect(has('out.csv')).toBe(false);
    const resumed = await run(batch);
    const unbroken = await run({ ...batch, settings: { ...SMALL, seed: resumed.seed }, export: path('other.csv') });
    expect(resumed).toEqual({ ...unbroken, resumed: 3 });
    expect(read('out.csv')).toBe(read('other.csv'));
    expect(has('out.csv.progress')).toBe(false);
  });

  it('runs again the models whose quotes or settings have changed', async () => {
    const { batch, write } = setUp();
    await interrupt(batch, 3);
    write('quotes/a.csv', quoteText(161, 1));
    const { resumed, rows } = await run(batch);
    expect([resumed, rows[0].bar]).toEqual([1, 161]);
    await interrupt(batch, 3);
    expect((await run({ ...batch, settings: { ...SMALL, warmUpBars: 31 } })).resumed).toBe(0);
  });

  it('keeps no verdict that allowed for fewer models than there are now', async () => {
    const { batch } = setUp();
    await interrupt(batch, 1);
    const grown = await run({ ...batch, runs: 3 });
    expect([grown.resumed, grown.rows[0].verdict.trials]).toEqual([0, 6]);
    await interrupt(batch, 1);
    expect((await run({ ...batch, runs: 1 })).resumed).toBe(1);
  });

  it('loses one model to a damaged line, and none to a torn one', async () => {
    const { batch, path, write, read } = setUp();
    await interrupt(batch, 2);
    write('out.csv.progress', read('out.csv.progress').replace('"final"', '"fin\0l"'));
    appendFileSync(path('out.csv.progress'), '{"job":"12');
    await interrupt(batch, 1);
    expect((await run(batch)).resumed).toBe(2);
  });

  it('keeps the models that it saved, and makes again one that has gone', async () => {
    const { batch, path, has, remove } = setUp();
    batch.saveModels = path('models');
    await interrupt(batch, 3);
    remove('models/a_1.model');
    expect((await run(batch)).resumed).toBe(2);
    expect(has('models/a_1.model')).toBe(true);
  });

  it('neither loses nor repeats a row, wherever it is killed', async () => {
    const { path, write, read, list, runAndKill } = commandFolder();
    const batch = { files: path('a.csv'), settings: SMALL, export: path('out.csv') };
    write('a.csv', quoteText(40, 1));
    write('batch.json', JSON.stringify(batch));
    await run({ ...batch, firstRun: 1 });
    const before = read('out.csv');
    await run(batch);
    const after = read('out.csv');
    const states = new Set();
    for (let nth = 1; ; nth++) {
      write('out.csv', before);
      expect(runAndKill('batch --batch-file batch.json --threads 0', nth).signal).toBe('SIGKILL');
      const isOver = !list().includes('out.csv.progress');
      const state = ['old', 'new'][[before, after].indexOf(read('out.csv'))];
      states.add(`${state} export, ${(await run(batch)).resumed} resumed`);
      expect(read('out.csv')).toBe(after);
      if (isOver) break;
    }
    expect([...states]).toEqual([
      'old export, 0 resumed',
      'old export, 1 resumed',
      'new export, 1 resumed',
      'new export, 0 resumed',
    ]);
  });

  it('adds only the rows that its export lacks, and says so', async () => {
    const { batch, cells, write, read } = setUp();
    await run({ ...batch, runs: 1 });
    write('out.csv', read('out.csv').replaceAll('\n', '\r\n'));
    expect((await run(batch)).warnings).toContainEqual(expect.stringContaining('has 2 of the rows already'));
    expect(cells('out.csv').map(([model]) => model)).toEqual(['Model', 'a_0', 'b_0', 'a_1', 'b_1']);
  });
});

describe('the progress file', () => {
  it("is never another's file", async () => {
    const { batch, write, read } = setUp();
    const progressFile = write('notes.txt', 'My notes\n');
    await expect(run({ ...batch, progressFile })).rejects.toMatchObject({ code: 'BATCH_PROGRESS_INVALID' });
    expect(read('notes.txt')).toBe('My notes\n');
  });
});
