import { describe, expect, it } from 'vitest';
import { batchFolder, until } from '../../support/batch-rig.js';

const GATED =
  'batch quotes --config small.json --runs 2 --plugin gate.mjs --series user.gate,forecast.price --threads 1';

describe('batch', () => {
  it('prints a summary, and exits with 1 for a bad file after exporting the rest', async () => {
    const { run, write, cells } = batchFolder();
    write('quotes/bad.csv', 'nothing,here\n');
    const { code, stdout, stderr } = await run(
      'batch quotes --config small.json --runs 2 --grid preset=classic,consensus --export out.csv',
    );
    expect(code).toBe(1);
    expect(stdout).toMatch(/^b consensus\s+\d.*% +\d\/2$/m);
    expect(stdout).toContain('8 models done, 4 failed. Each seed is 10 plus the run number.');
    expect(stderr).toMatch(
      /^(Warning: .* stalled or strayed.*\n){2}error: quotes.bad\.csv.* \(bad_g1_0 and 3 more\)\n$/,
    );
    expect(cells('out.csv').map((row) => row[4])).toEqual(
      'preset classic classic consensus consensus classic classic consensus consensus'.split(' '),
    );
  });

  it('saves a batch without running it, and lets flags override the saved one', async () => {
    const { run, write, read, has } = batchFolder();
    write('plans/.keep', '');
    await run('batch quotes/b.csv --config small.json --bars 5 --export out.csv --save-batch plans/b.json');
    expect(JSON.parse(read('plans/b.json'))).toMatchObject({ files: ['../quotes/b.csv'], export: '../out.csv' });
    expect(has('out.csv')).toBe(false);
    const { stdout } = await run('batch --batch-file plans/b.json --seed 3 --to-end --threads 0 --json');
    expect(JSON.parse(stdout).rows).toMatchObject([{ seed: 3, bar: 120 }]);
    expect(has('out.csv')).toBe(true);
  });

  it('pauses its models at the end, each in a dashboard with the layout that was asked for', async () => {
    const { start } = batchFolder();
    const batch = start('batch quotes --config small.json --bars 5 --threads 0 --layout tutorial --pause-at-end');
    await until(() => /^b_0 http.*\n/m.test(batch.output.stderr));
    const pages = await Promise.all(
      batch.output.stderr.match(/http:\S+/g).map((url) => fetch(url, { redirect: 'manual' })),
    );
    expect(pages.map(({ status }) => status < 400)).toEqual([true, true]);
    batch.kill('SIGINT');
    expect(await batch.ended).toMatchObject({ code: 0, stdout: expect.stringContaining('2 models done') });
  });

  it.each(['SIGINT', 'SIGKILL'])('resumes after %s in mid-model', async (signal) => {
    const { start, run, path, has, read, cells } = batchFolder();
    const first = start(`${GATED} --export out.csv`, { GATE: path('gate'), GATE_AFTER: '2' });
    await until(() => has('gate') && cells('out.csv.progress').length === 3);
    first.kill(signal);
    expect((await first.ended).code).toBe(signal === 'SIGINT' ? 130 : null);
    expect((await run(`${GATED} --export out.csv`)).stdout).toContain('4 models done, 2 of them before');
    await run(`${GATED} --export unbroken.csv`);
    expect(read('out.csv')).toBe(read('unbroken.csv'));
  });

  it('refuses to share its output with a batch that is running', async () => {
    const { start, run, path, has, remove, cells } = batchFolder();
    const first = start(`${GATED} --export out.csv`, { GATE: path('gate') });
    await until(() => has('gate'));
    const second = await run(`${GATED} --export out.csv --progress-file other`);
    expect(second).toMatchObject({ code: 3, stderr: expect.stringContaining('BATCH_LOCKED') });
    remove('gate');
    expect((await first.ended).code).toBe(0);
    expect(cells('out.csv')).toHaveLength(5);
  });

  it.each([
    ['batch', 'Name quote files'],
    ['batch quotes --grid population.size', '--grid takes path=values'],
    ['batch quotes --grid seed=1,2', 'Set runs instead'],
    ['batch quotes --layout tutorial', 'Add --save-models'],
    ['batch quotes --queue q', 'Add --redis'],
  ])('exits with 2 for "%s"', async (line, advice) => {
    expect(await batchFolder().run(line)).toMatchObject({ code: 2, stderr: expect.stringContaining(advice) });
  });

  it("takes the guide's switches", async () => {
    const { run, cells, write } = batchFolder();
    const line = '/C:2 quotes/?.csv small.json /RunBars:10 /E:out.csv /R:5 /SaveAtEnd /ModelPath:kept /CloseAtEnd';
    expect((await run(line)).code).toBe(0);
    const [header, ...rows] = cells('out.csv');
    expect(rows.map((row) => `${row[0]} ${row[1]} ${row[4]}`).join()).toBe('a_5 15 39,a_6 16 39,b_5 15 39,b_6 16 39');
    expect(header).toContain('population.creations');
    expect(JSON.parse((await run('kept/b_6.model /Update --json')).stdout)).toMatchObject({ bars: 120 });
    write('theirs.bin', '\0\u0001 a binary model');
    for (const line of ['theirs.bin /Update', '/RunBatch:theirs.bin']) {
      expect(await run(line)).toMatchObject({ code: 1, stderr: expect.stringContaining("Adaptive Modeler's own") });
    }
  });
});
