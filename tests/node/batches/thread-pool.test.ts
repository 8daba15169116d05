import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { runBatch } from '../../../src/node.js';
import { batchFolder, DIST, SMALL } from '../../support/batch-rig.js';

const BATCH = {
  files: 'quotes',
  settings: SMALL,
  runs: 2,
  plugins: ['gate.mjs'],
  series: ['user.gate', 'simulator.wealth', 'forecast.price'],
};
const LOAD = {
  module: `const { runBatch } = await import(${JSON.stringify(pathToFileURL(join(DIST, 'node.js')))});`,
  commonjs: `const { runBatch } = require(${JSON.stringify(join(DIST, 'node.cjs'))});`,
};

describe("the built package's pool", () => {
  it.each(['module', 'commonjs'])(
    'gives the serial rows to a %s script, prints nothing and lets it end',
    async (type) => {
      const script = `${LOAD[type]}
      const results = [{ threads: 0 }, { threads: 2 }].map((options) => runBatch(${JSON.stringify(BATCH)}, options));
      Promise.all(results).then((both) => console.log(JSON.stringify(both)));`;
      const { code, stdout, stderr } = await batchFolder().startNode([`--input-type=${type}`, '--eval', script]).ended;
      expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
      const [serial, pooled] = JSON.parse(stdout);
      expect(serial.rows.map(({ values }) => values['user.gate'])).toEqual([160, 160, 120, 120]);
      expect(pooled).toEqual(serial);
    },
  );

  it('runs two models at once', async () => {
    const { write, run } = batchFolder();
    write(
      'meet.cjs',
      `const fs = require('node:fs');
      exports.series = [{ name: 'user.threads', compute() {
        fs.writeFileSync('thread-' + require('node:worker_threads').threadId, '');
        const count = () => fs.readdirSync('.').filter((name) => name.startsWith('thread-')).length;
        while (count() < 2) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
        return count();
      } }];`,
    );
    const { stdout } = await run(
      'batch quotes --config small.json --plugin meet.cjs --series user.threads --threads 2 --json',
    );
    expect(JSON.parse(stdout).rows.map(({ values }) => values['user.threads'])).toEqual([2, 2]);
  });

  it.each([
    ['throw new Error("oops")', /^(BATCH_JOB_FAILED|SERIES_)/],
    ['process.exit(1)', /^BATCH_THREAD_DIED/],
  ])('fails only the model whose plug-in does %s', async (fault, code) => {
    const { write, run } = batchFolder();
    write(
      'faulty.cjs',
      `exports.series = [{ name: 'user.x', compute({ bar }) { if (bar === 150) ${fault}; return 1; } }];`,
    );
    const { stdout } = await run(
      'batch quotes --config small.json --plugin faulty.cjs --series user.x --threads 1 --json',
    );
    const { rows, failures } = JSON.parse(stdout);
    expect(rows).toMatchObject([{ model: 'b_0' }]);
    expect(failures).toMatchObject([{ model: 'a_0', code: expect.stringMatching(code) }]);
  });
});

it("says what to do where the thread's file is not beside the code, as in a bundle", async () => {
  const batch = { files: batchFolder().path('quotes'), settings: SMALL };
  await expect(runBatch(batch)).rejects.toMatchObject({ code: 'BATCH_THREAD_MISSING' });
});
