import { type ChildProcess, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { onTestFinished, vi } from 'vitest';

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
export async function startRedis({ durable = false, ...settings } = {}) {
  const port = await closedPort();
  const dir = mkdtempSync(join(tmpdir(), 'redis-'));
  const config = { bind: '127.0.0.1', port, dir, requirepass: PASSWORD, save: '', appendonly: durable ? 'yes' : 'no' };
  const args = Object.entries({ ...config, ...settings }).flatMap(([name, value]) => [`--${name}`, String(value)]);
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
    const client = new Redis({ host: '127.0.0.1', port, password: PASSWORD, enableReadyCheck: false });
    return client.call(...command).finally(() => client.disconnect());
  };
  onTestFinished(async () => {
    await kill();
    rmSync(dir, { recursive: true, force: true });
  });
  await start();
  return { port, url: urlOf(port), start, kill, call };
}

/** Servers that share the slots equally. */
export async function startCluster(count) {
  const nodes = [];
  for (let index = 0; index < count; index++) {
    const bus = await closedPort();
    const node = await startRedis({ 'cluster-enabled': 'yes', 'cluster-port': bus });
    const [first, next] = [index, index + 1].map((edge) => Math.floor((16_384 * edge) / count));
    await node.call('CLUSTER', 'ADDSLOTS', ...Array.from({ length: next - first }, (_, offset) => first + offset));
    await nodes[0]?.call('CLUSTER', 'MEET', '127.0.0.1', node.port, bus);
    nodes.push(node);
  }
  for (const { call } of nodes) {
    await vi.waitUntil(async () => (await call('CLUSTER', 'INFO')).includes('cluster_state:ok'), { timeout: 30_000 });
  }
  return nodes;
}

/**
 * An address on loopback that leads to the server at `target`, which may be changed for the connections to come.
 * `bytesPerSecond` slows each connection, both ways.
 */
export async function startProxy(target, { bytesPerSecond = Infinity, listen = createServer } = {}) {
  const sockets = new Set();
  const relay = (from, to) => {
    sockets.add(from);
    from.on('error', () => {}).on('close', () => to.destroy());
    if (bytesPerSecond === Infinity) return from.pipe(to);
    from.on('data', (chunk) => {
      from.pause();
      setTimeout(() => to.write(chunk, () => from.resume()), (1000 * chunk.length) / bytesPerSecond);
    });
  };
  const server = listen((near) => {
    const far = connect(proxy.target, '127.0.0.1');
    relay(near, far);
    relay(far, near);
  }).listen(0, '127.0.0.1');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server, 'listening');
  const { port } = server.address();
  const proxy = { target, port, url: urlOf(port) };
  return proxy;
}
