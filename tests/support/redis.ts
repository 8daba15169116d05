import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { onTestFinished } from 'vitest';

export const PASSWORD = 'hunter2/s3cret';

export const hasRedis = spawnSync('redis-server', ['--version']).status === 0;
if (!hasRedis && process.env.CI) throw new Error('CI is set, and redis-server is not installed.');
if (!hasRedis) console.warn('redis-server is not installed, so the tests that need it are skipped.');

export const urlOf = (port, password = PASSWORD) => `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`;

/** A loopback port that was just opened and closed. */
export async function closedPort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A server of one test's own, on loopback. Unless it is `durable`, it forgets everything when it is killed. */
export async function startRedis({ durable = false } = {}) {
  const port = await closedPort();
  const dir = mkdtempSync(join(tmpdir(), 'redis-'));
  const config = { bind: '127.0.0.1', port, dir, requirepass: PASSWORD, save: '', appendonly: durable ? 'yes' : 'no' };
  const args = Object.entries(config).flatMap(([name, value]) => [`--${name}`, String(value)]);
  let child: ChildProcess;
  let closed: Promise<void>;
  const start = () =>
    new Promise((resolve, reject) => {
      let log = '';
      child = spawn('redis-server', args);
      closed = once(child, 'close').then(() => reject(new Error(log)));
      child.stdout.on('data', (text) => {
        log += text;
        if (log.includes('Ready to accept connections')) resolve();
      });
    });
  const kill = async () => {
    child.kill('SIGKILL');
    await closed;
  };
  const call = async (...command) => {
    const client = new Redis({ host: '127.0.0.1', port, password: PASSWORD });
    return client.call(...command).finally(() => client.disconnect());
  };
  onTestFinished(async () => {
    await kill();
    rmSync(dir, { recursive: true, force: true });
  });
  await start();
  return { port, url: urlOf(port), start, kill, call };
}
