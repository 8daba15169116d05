import { beforeAll, expect, test } from 'vitest';
import { consumerProject, expectedOfJob } from '../support/consumer.js';
import { closedPort, hasRedis, startRedis, urlOf } from '../support/redis.js';

const project = consumerProject();
let tarball: string;

beforeAll(async () => {
  tarball = (await project.pack()).path;
});

test('it installs beside an ioredis that is too old, which only the queue refuses', async () => {
  await project.install('--save-exact', 'ioredis@4.28.5', tarball);
  expect(JSON.parse(await project.command('run spy.csv --config settings.json --json')).bars).toBe(300);
  await expect(project.command(`worker --redis ${urlOf(await closedPort())}`)).rejects.toThrow(
    /ioredis 5 or later, and 4\.28\.5 is installed.*QUEUE_PEER_TOO_OLD/s,
  );
});

test.skipIf(!hasRedis)('a queued batch runs on the oldest BullMQ and ioredis', async () => {
  await project.install('--save-exact', 'bullmq@5.0.0', 'ioredis@5.0.0', tarball);
  const { forecasts } = await expectedOfJob();
  const script = `import { readSettings } from 'adaptive-market/node';
    import { runQueuedBatch, startWorker } from 'adaptive-market/queue';
    const address = { redis: '${(await startRedis()).url}' };
    const worker = await startWorker({ ...address, threads: 0 });
    const batch = { files: 'spy.csv', settings: await readSettings('settings.json'), runs: 12, saveModels: 'models' };
    const { rows } = await runQueuedBatch(batch, address);
    await worker.close();
    console.log(rows.length, rows[0].values['forecast.price']);`;
  expect(await project.node('--input-type=module', '--eval', script)).toBe(`12 ${forecasts.batch}\n`);
});
