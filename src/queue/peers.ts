import { AdaptiveMarketError } from '../core/errors.js';
import { requireNearby } from '../node/built-file.js';
import { systemCodeOf } from '../node/files/quotes/quote-text.js';

/** package.json admits every version, so that an app which has an older one and uses no queue can still install. */
const OLDEST_MAJOR = 5;

function versionOf(name: string): string | undefined {
  try {
    return (requireNearby(`${name}/package.json`) as { version: string }).version;
  } catch {
    return undefined;
  }
}

function refuseIfOld(name: string): void {
  const version = versionOf(name);
  if (version === undefined || Number.parseInt(version, 10) >= OLDEST_MAJOR) return;
  throw new AdaptiveMarketError(
    'QUEUE_PEER_TOO_OLD',
    `Batches on Redis need ${name} ${OLDEST_MAJOR} or later, and ${version} is installed. Update it: npm install ${name}@latest`,
  );
}

/** The optional peers. Nothing else imports them but as types, so the package loads without them. */
export async function loadPeers() {
  for (const name of ['bullmq', 'ioredis']) refuseIfOld(name);
  try {
    // Directly inside `try`, where bundlers take them for optional.
    const { Queue, Worker } = await import('bullmq');
    const ioredis = await import('ioredis');
    // Early versions export the client only as the default.
    const Redis = ioredis.default as unknown as typeof ioredis.Redis;
    return { Queue, Worker, Redis, Cluster: ioredis.Cluster };
  } catch (cause) {
    if (!String(systemCodeOf(cause)).endsWith('MODULE_NOT_FOUND')) throw cause;
    throw new AdaptiveMarketError(
      'QUEUE_PEER_MISSING',
      'Run "npm install bullmq ioredis": batches on Redis need those packages.',
      { cause },
    );
  }
}
