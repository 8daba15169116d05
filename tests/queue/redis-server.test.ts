import { spawnSync } from 'node:child_process';
import { createServer as createTlsServer } from 'node:tls';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runBatch } from '../../src/node.js';
import { runQueuedBatch, startWorker } from '../../src/queue/index.js';
import { batchFolder, quoteText, SMALL, until } from '../support/batch-rig.js';
import { hasRedis, PASSWORD, startCluster, startProxy, startRedis, urlOf } from '../support/redis.js';

const WEEK = 7 * 24 * 3600;

async function workerOn(redis, options = {}) {
  const notices = [];
  const worker = await startWorker({ redis, threads: 0, onNotice: (text) => notices.push(text), ...options });
  onTestFinished(() => worker.close({ force: true }));
  return { ...worker, notices };
}

/** A batch that runs until the test ends. */
function startBatch(batch, options) {
  const notices = [];
  const stop = new AbortController();
  const result = runQueuedBatch(batch, { signal: stop.signal, onNotice: (text) => notices.push(text), ...options });
  const ended = result.catch(() => {});
  onTestFinished(async () => {
    stop.abort();
    await ended;
  });
  return { result, notices, hears: (words) => until(() => notices.some((text) => text.includes(words))) };
}

const smallBatch = (more = {}) => ({ files: batchFolder().path('quotes'), settings: SMALL, ...more });

/** Few bars, made large by a column that is not read. */
function bulkyBatch(count, bytes) {
  const { write, path } = batchFolder();
  const filler = 'x'.repeat(Math.round(bytes / 200));
  for (let file = 0; file < count; file++) {
    const [header, ...rows] = quoteText(200, file).trim().split('\n');
    write(`bulky/${file}.csv`, `${header},Remark\n${rows.map((row) => `${row},${filler}\n`).join('')}`);
  }
  return { files: path('bulky'), settings: SMALL, bars: 5 };
}

async function expectSerialResult(batch, result) {
  const serial = await runBatch({ ...batch, saveModels: undefined }, { threads: 0 });
  expect(serial.failures).toEqual([]);
  expect(await result).toEqual(serial);
}

async function userWithout(redis, command) {
  await redis.call('ACL', 'SETUSER', 'trader', 'on', '>word', '~adaptive-market:*', '+@all', command);
  return `redis://trader:word@127.0.0.1:${redis.port}`;
}

describe.skipIf(!hasRedis)('a server with little memory', () => {
  it('takes more quotes than it can hold at once, without ever being full', async () => {
    const redis = await startRedis({ maxmemory: '6mb' });
    const batch = bulkyBatch(16, 416_000);
    await workerOn(redis.url);
    await expectSerialResult(batch, runQueuedBatch(batch, { redis: redis.url, outageSeconds: 0 }));
    expect(await redis.call('INFO', 'errorstats')).not.toContain('OOM');
  });

  it('does so for a user who may not ask how much it has, and nothing is printed', async () => {
    const redis = await startRedis({ maxmemory: '6mb' });
    const url = await userWithout(redis, '-@dangerous');
    const warn = vi.spyOn(console, 'warn');
    onTestFinished(() => warn.mockRestore());
    const batch = bulkyBatch(10, 700_000);
    const { result } = startBatch(batch, { redis: url, outageSeconds: 5 });
    await until(async () => (await redis.call('INFO', 'errorstats')).includes('OOM'));
    await workerOn(url);
    await expectSerialResult(batch, result);
    expect(warn).not.toHaveBeenCalled();
  });

  it('fails a file that can never fit, and names maxmemory when it is full of other data', async () => {
    const redis = await startRedis({ maxmemory: '2mb' });
    const { failures } = await runQueuedBatch(bulkyBatch(1, 2_200_000), { redis: redis.url });
    expect(failures).toMatchObject([{ code: 'QUEUE_TOO_LARGE', message: expect.stringContaining('maxmemory') }]);
    await redis.call('CONFIG', 'SET', 'maxmemory', '100kb');
    await expect(runQueuedBatch(smallBatch(), { redis: redis.url, outageSeconds: 0 })).rejects.toMatchObject({
      code: 'QUEUE_REFUSED',
      message: expect.stringContaining('Raise its maxmemory'),
    });
  });

  it('is reported by both sides if it evicts', async () => {
    const redis = await startRedis({ 'maxmemory-policy': 'volatile-lru' });
    const worker = await workerOn(redis.url);
    const { result, notices } = startBatch(smallBatch(), { redis: redis.url });
    await result;
    for (const [first] of [notices, worker.notices]) expect(first).toMatch(/volatile-lru.*noeviction/);
  });
});

describe.skipIf(!hasRedis)('a server', () => {
  it('keeps no key for more than seven days, before and after a batch', async () => {
    const redis = await startRedis();
    const lasting = async () => {
      const keys = await redis.call('KEYS', '*');
      const lives = await Promise.all(keys.map((key) => redis.call('TTL', key)));
      return keys.filter((_, index) => lives[index] === -1 || lives[index] > WEEK);
    };
    const { result } = startBatch(smallBatch({ runs: 10 }), { redis: redis.url });
    await until(async () => (await redis.call('LLEN', 'adaptive-market:batches:wait')) > 0);
    await vi.waitFor(async () => expect(await lasting()).toEqual([]));
    expect(await redis.call('LLEN', 'adaptive-market:batches:wait')).toBeLessThan(20);
    const worker = await workerOn(redis.url);
    expect((await result).rows).toHaveLength(20);
    await worker.close();
    expect(await lasting()).toEqual([]);
  });

  it('does not count a worker on another database', async () => {
    const redis = await startRedis();
    await workerOn(`${redis.url}/1`);
    const [served, unserved] = [1, 2].map((database) =>
      startBatch(smallBatch(), { redis: `${redis.url}/${database}` }),
    );
    await unserved.hears('Waiting for a worker');
    expect([(await served.result).rows.length, served.notices]).toEqual([2, []]);
  });

  it('that forbids scripts fails a batch at once', async () => {
    const url = await userWithout(await startRedis(), '-@scripting');
    await expect(runQueuedBatch(smallBatch(), { redis: url })).rejects.toThrow(/NOPERM.*Let the user run scripts/);
  });

  it('may be a cluster', async () => {
    const nodes = await startCluster(2);
    const batch = { ...bulkyBatch(2, 1_200_000), saveModels: batchFolder().path('models') };
    await workerOn(nodes[0].url);
    await expectSerialResult(batch, runQueuedBatch(batch, { redis: nodes[1].url, outageSeconds: 0 }));
  });

  it('may become a replica, while its address passes to another', async () => {
    const [first, second] = [await startRedis({ masterauth: PASSWORD }), await startRedis()];
    const address = await startProxy(first.port);
    const worker = await workerOn(address.url);
    const batch = smallBatch({ runs: 10 });
    const onProgress = ({ done }) => {
      if (done !== 1) return;
      address.target = second.port;
      void first.call('REPLICAOF', '127.0.0.1', second.port);
    };
    await expectSerialResult(batch, startBatch(batch, { redis: address.url, onProgress }).result);
    expect(worker.notices.join()).toMatch(/READONLY|UNBLOCKED/);
  });

  it('may be so far that a file takes longer than a lock lasts', async () => {
    const redis = await startRedis();
    const slow = await startProxy(redis.port, { bytesPerSecond: 400_000 });
    const worker = await workerOn(slow.url, { lockSeconds: 1.5 });
    const batch = bulkyBatch(1, 1_400_000);
    await expectSerialResult(batch, runQueuedBatch(batch, { redis: redis.url }));
    expect(worker.notices).toEqual(['0_0: started', '0_0: done']);
  });

  it.skipIf(spawnSync('openssl', ['version']).status !== 0)(
    'is told its name over TLS, and must be trusted',
    async () => {
      const redis = await startRedis();
      const { root, read, path, run } = batchFolder();
      const request = 'req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=localhost';
      spawnSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=DNS:localhost'], { cwd: root });
      const names = new Set();
      const listen = (onSocket) =>
        createTlsServer({ key: read('key.pem'), cert: read('cert.pem') }, (socket) => {
          names.add(socket.servername);
          onSocket(socket);
        });
      const { port } = await startProxy(redis.port, { listen });
      const url = urlOf(port).replace('redis:', 'rediss:').replace('127.0.0.1', 'localhost');
      await expect(startWorker({ redis: url })).rejects.toThrow('NODE_EXTRA_CA_CERTS');
      await workerOn(redis.url);
      const trust = { NODE_EXTRA_CA_CERTS: path('cert.pem') };
      const { stdout } = await run(`batch quotes --config small.json --json --redis ${url}`, trust);
      expect([JSON.parse(stdout).rows.length, [...names]]).toEqual([2, ['localhost']]);
    },
  );
});
