import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'bullmq';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runBatch } from '../../src/node.js';
import { runQueuedBatch, startWorker } from '../../src/queue/index.js';
import { batchFolder, DIST, SMALL, until } from '../support/batch-rig.js';
import { hasRedis, PASSWORD, startRedis } from '../support/redis.js';

const GATED = 'batch quotes --config small.json --runs 2 --plugin gate.mjs --series user.gate,simulator.wealth';

/** A worker process whose folder has no quotes. With `holdAfter`, it holds the model after so many at the gate. */
function workerOn(redis, { holdAfter, flags = '--plugin gate.mjs' } = {}) {
  const { start, path, has, remove } = batchFolder();
  for (const file of ['quotes/a.csv', 'quotes/b.csv']) remove(file);
  const env = holdAfter === undefined ? {} : { GATE: path('gate'), GATE_AFTER: String(holdAfter) };
  const worker = start(`worker --redis ${redis.url} --threads 1 --lock-seconds 2 ${flags}`, env);
  return { ...worker, held: () => until(() => has('gate')), release: () => remove('gate') };
}

async function expectSerialExport({ run, read, cells }, batch) {
  const ending = await batch.ended;
  expect(ending).toMatchObject({ code: 0 });
  await run(`${GATED} --threads 0 --export serial.csv`);
  expect(cells('out.csv').map(([model]) => model)).toEqual(['Model', 'a_0', 'a_1', 'b_0', 'b_1']);
  expect(read('out.csv')).toBe(read('serial.csv'));
  return ending;
}

async function queued(options) {
  const redis = await startRedis(options);
  const folder = batchFolder();
  return { redis, folder, startBatch: () => folder.start(`${GATED} --redis ${redis.url} --export out.csv`) };
}

describe.skipIf(!hasRedis)('a queued batch', () => {
  it('gives the rows and models of a serial and a pooled one, and leaves no data in Redis', async () => {
    const redis = await startRedis();
    const { run, read, path, write, cells } = batchFolder();
    write('quotes/bad.csv', 'nothing,here\n');
    workerOn(redis);
    workerOn(redis);
    const places = { serial: '--threads 0', pooled: '--threads 2', queued: `--redis ${redis.url}` };
    const results = {};
    for (const [name, flags] of Object.entries(places)) {
      const { code, stdout } = await run(
        `batch quotes --config small.json --runs 2 --grid preset=classic,consensus --plugin gate.mjs --series user.gate,forecast.price,forecast.standingSignal,population.wealthDistribution,simulator.return --json --export ${name}.csv --save-models ${name} ${flags}`,
      );
      results[name] = {
        code,
        stdout,
        csv: read(`${name}.csv`),
        model: readFileSync(path(`${name}/b_g2_1.model`), 'hex'),
      };
    }
    expect(cells('serial.csv')).toHaveLength(9);
    expect(JSON.parse(results.serial.stdout).failures).toHaveLength(4);
    expect(results.pooled).toEqual(results.serial);
    expect(results.queued).toEqual(results.serial);
    expect((await redis.call('KEYS', '*')).filter((key) => /[0-9a-f]{64}/.test(key))).toEqual([]);
  });

  it('loses and repeats nothing when a worker is killed in mid-job', async () => {
    const { redis, folder, startBatch } = await queued();
    const doomed = workerOn(redis, { holdAfter: 1 });
    const batch = startBatch();
    await doomed.held();
    doomed.kill('SIGKILL');
    const heir = workerOn(redis);
    await expectSerialExport(folder, batch);
    expect(heir.output.stderr.match(/^\w+(?=: done)/gm).sort()).toEqual(['a_1', 'b_0', 'b_1']);
  });

  it.each([true, false])('loses and repeats nothing when Redis restarts (with its data: %s)', async (durable) => {
    const { redis, folder, startBatch } = await queued({ durable });
    const worker = workerOn(redis, { holdAfter: 1 });
    const batch = startBatch();
    await worker.held();
    await redis.kill();
    worker.release();
    await until(() => batch.output.stderr.includes('Trying for'));
    await redis.start();
    const { stderr } = await expectSerialExport(folder, batch);
    expect(stderr).toContain('is back.');
    expect(stderr + worker.output.stderr).not.toMatch(/hunter2|\n\s+at /);
  });

  it('resumes when it is killed itself, and takes what was done meanwhile', async () => {
    const { redis, folder, startBatch } = await queued();
    const worker = workerOn(redis, { holdAfter: 3 });
    const first = startBatch();
    await worker.held();
    await until(() => folder.cells('out.csv.progress').length === 4);
    first.kill('SIGKILL');
    await first.ended;
    worker.release();
    await until(() => worker.output.stderr.match(/: done/g).length === 4);
    worker.kill('SIGTERM');
    expect((await worker.ended).code).toBe(0);
    await expectSerialExport(folder, startBatch());
  });

  it('says that it waits for a worker, and withdraws its jobs when interrupted', async () => {
    const { redis, startBatch } = await queued();
    const batch = startBatch();
    await until(() => batch.output.stderr.includes('Waiting for a worker'));
    batch.kill('SIGINT');
    expect((await batch.ended).code).toBe(130);
    expect((await redis.call('KEYS', '*')).filter((key) => /[0-9a-f]{64}/.test(key))).toEqual([]);
  });

  it('fails a job that no worker finishes, after three attempts', async () => {
    const redis = await startRedis();
    const attempt = vi.fn(() => Promise.reject(new Error('out of memory')));
    const connection = { host: '127.0.0.1', port: redis.port, password: PASSWORD };
    const worker = new Worker('batches', attempt, { connection, prefix: 'adaptive-market' });
    onTestFinished(() => worker.close());
    const { failures } = await runQueuedBatch({ files: batchFolder().path('quotes/a.csv') }, { redis: redis.url });
    expect(failures).toMatchObject([{ code: 'QUEUE_JOB_LOST', message: expect.stringContaining('out of memory') }]);
    expect(attempt).toHaveBeenCalledTimes(3);
  });

  it('gives up when Redis stays away', async () => {
    const redis = await startRedis();
    const batch = { files: batchFolder().path('quotes'), settings: SMALL };
    const running = runQueuedBatch(batch, {
      redis: redis.url,
      outageSeconds: 0.5,
      onProgress: () => void redis.kill(),
    });
    await expect(running).rejects.toMatchObject({ code: 'QUEUE_UNREACHABLE' });
  });
});

describe.skipIf(!hasRedis)('a worker', () => {
  it('finishes its model on the first signal, and leaves it on the second', async () => {
    const { redis, folder, startBatch } = await queued();
    const batch = startBatch();
    const stopAtGate = async () => {
      const worker = workerOn(redis, { holdAfter: 0 });
      await worker.held();
      worker.kill('SIGINT');
      // Its echo, as through npx.
      await sleep(5);
      worker.kill('SIGINT');
      await until(() => worker.output.stderr.includes('Finishing'));
      return worker;
    };
    const patient = await stopAtGate();
    patient.release();
    const { code, stderr } = await patient.ended;
    expect([code, stderr.match(/\w+: \w+/g)]).toEqual([0, ['a_0: started', 'a_0: done']]);
    const hasty = await stopAtGate();
    await sleep(600);
    hasty.kill('SIGINT');
    expect((await hasty.ended).code).toBe(130);
    workerOn(redis);
    await expectSerialExport(folder, batch);
  });

  it('stops while Redis is away', async () => {
    const redis = await startRedis();
    const worker = workerOn(redis);
    await until(() => worker.output.stderr.includes('Waiting for jobs'));
    await redis.kill();
    await until(() => worker.output.stderr.includes('Redis at'));
    worker.kill('SIGTERM');
    expect((await worker.ended).code).toBe(0);
  });

  it('loads no plug-in but its own, though it has the file', async () => {
    const { redis, startBatch } = await queued();
    workerOn(redis, { flags: '--queue batches' });
    const { code, stderr } = await startBatch().ended;
    expect(code).toBe(1);
    expect(stderr).toMatch(/lacks the plug-in gate\.mjs.*QUEUE_PLUGIN_MISSING/);
  });

  it('prints nothing, even where BullMQ would advise', async () => {
    const redis = await startRedis();
    await redis.call('CONFIG', 'SET', 'maxmemory-policy', 'allkeys-lru');
    const script = `const { runQueuedBatch, startWorker } = require(${JSON.stringify(join(DIST, 'queue.cjs'))});
      const address = { redis: '${redis.url}' };
      startWorker({ ...address, threads: 1 }).then(async (worker) => {
        const { rows } = await runQueuedBatch({ files: 'quotes', settings: ${JSON.stringify(SMALL)} }, address);
        await worker.close();
        console.log(rows.length);
      });`;
    expect(await batchFolder().startNode(['--eval', script]).ended).toEqual({ code: 0, stdout: '2\n', stderr: '' });
  });

  it('keeps its plug-ins out of jobs that name none, and serves two batches at once', async () => {
    const redis = await startRedis();
    const { path } = batchFolder();
    const address = { redis: `${redis.url}/2`, queue: 'own' };
    const worker = await startWorker({ ...address, threads: 0, plugins: [path('gate.mjs')] });
    onTestFinished(() => worker.close());
    const batch = { files: path('quotes'), settings: SMALL };
    const serial = await runBatch(batch, { threads: 0 });
    expect(await Promise.all([runQueuedBatch(batch, address), runQueuedBatch(batch, address)])).toEqual([
      serial,
      serial,
    ]);
  });
});
