import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runQueuedBatch, startWorker } from '../../src/queue/index.js';
import { batchFolder, DIST, SMALL } from '../support/batch-rig.js';
import { closedPort, hasRedis, PASSWORD, startRedis, urlOf } from '../support/redis.js';

async function expectRefusal(options, code) {
  const batch = { files: batchFolder().path('quotes'), settings: SMALL };
  const attempts = [
    runQueuedBatch(batch, options),
    startWorker(typeof options === 'string' ? options : { ...options, threads: 0 }),
  ];
  for (const { reason } of await Promise.allSettled(attempts)) {
    expect(reason).toMatchObject({ code });
    expect(inspect(reason, { depth: null, showHidden: true })).not.toMatch(/hunter2|s3cret/);
  }
}

describe('an unreachable Redis', () => {
  it.each(['batch quotes --export out.csv', 'worker'])('ends "%s" at the first refusal', async (command) => {
    const port = await closedPort();
    const { run, has } = batchFolder();
    expect(await run(`${command} --redis ${urlOf(port)}`)).toEqual({
      code: 1,
      stdout: '',
      stderr: `error: Cannot reach Redis at 127.0.0.1:${port} (connect ECONNREFUSED 127.0.0.1:${port}). Check the URL, and that the server is running. [QUEUE_UNREACHABLE]\n`,
    });
    expect(has('out.csv.progress')).toBe(false);
  });

  it('gives an error with no password anywhere in it', async () => {
    await expectRefusal({ redis: urlOf(await closedPort()) }, 'QUEUE_UNREACHABLE');
  });

  it('is given up on when it never answers', async () => {
    const server = createServer((socket) => socket.on('error', () => {}).resume()).listen(0, '127.0.0.1');
    onTestFinished(() => void server.close());
    await once(server, 'listening');
    await expectRefusal({ redis: urlOf(server.address().port) }, 'QUEUE_UNREACHABLE');
  });

  it('is reported from CommonJS too', async () => {
    const script = `require(${JSON.stringify(join(DIST, 'queue.cjs'))})
      .startWorker({ redis: '${urlOf(await closedPort())}' }).catch(({ code }) => console.log(code));`;
    const ending = await batchFolder().startNode(['--eval', script]).ended;
    expect(ending).toEqual({ code: 0, stdout: 'QUEUE_UNREACHABLE\n', stderr: '' });
  });
});

describe('a URL', () => {
  it('that is malformed or misplaced is not quoted', async () => {
    const port = await closedPort();
    await expectRefusal({ redis: `redis://:${PASSWORD}@127.0.0.1:${port}` }, 'QUEUE_INVALID_URL');
    await expectRefusal({ redis: urlOf(port).replace('redis', 'http') }, 'QUEUE_INVALID_URL');
    await expectRefusal(urlOf(port), 'QUEUE_INVALID_OPTION');
    const { code, stderr } = await batchFolder().run(`batch quotes ${urlOf(port)}`);
    expect([code, stderr.includes('hunter2')]).toEqual([2, false]);
  });

  it.skipIf(!hasRedis)('with a wrong password or database is refused', async () => {
    const { port, url } = await startRedis();
    await expectRefusal({ redis: urlOf(port, 'not-hunter2') }, 'QUEUE_REFUSED');
    await expectRefusal({ redis: `${url}/99` }, 'QUEUE_REFUSED');
  });

  it.skipIf(!hasRedis)('may leave its password to the environment', async () => {
    const { port } = await startRedis();
    const options = { redis: `redis://127.0.0.1:${port}`, threads: 0 };
    await expect(startWorker(options)).rejects.toMatchObject({ code: 'QUEUE_REFUSED' });
    vi.stubEnv('ADAPTIVE_MARKET_REDIS_PASSWORD', PASSWORD);
    onTestFinished(() => void vi.unstubAllEnvs());
    await expect((await startWorker(options)).close()).resolves.toBeUndefined();
  });
});
