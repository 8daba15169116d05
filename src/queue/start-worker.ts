import { setTimeout as sleep } from 'node:timers/promises';
import type { Job as QueueJob } from 'bullmq';
import type { Redis } from 'ioredis';
import * as z from 'zod';
import type { ErrorCode } from '../core/errors.js';
import { digestOf } from '../node/batch/job.js';
import { identifyPlugins, type KnownPlugin } from '../node/batch/plugin-digests.js';
import { openThreadPool, type ThreadPool, threadCount } from '../node/batch/thread-pool.js';
import { VERSION } from '../node/batch/version.js';
import { loadPlugins } from '../node/plugins.js';
import { listenerSchema } from '../node/quotes/text-source.js';
import { printable } from '../quotes/reading.js';
import { addressFields, checkQueueOptions, loadPeers, type QueueAddress, RedisServer } from './connection.js';
import {
  BULLMQ_OPTIONS,
  KEEP_SECONDS,
  MOST_BYTES,
  quotesKey,
  type Receipt,
  snapshotKey,
  ticketSchema,
  tooLarge,
} from './protocol.js';

/** The options of `startWorker`. */
export interface BatchWorkerOptions extends QueueAddress {
  /** How many models run at a time; 0 for one, on the calling thread. Default: one for each core. */
  threads?: number;
  /** The paths of the plug-ins that jobs may use. No other code is loaded, whatever a job asks for. */
  plugins?: readonly string[];
  /** How long this worker may be silent before its jobs go to another. Default: 30. */
  lockSeconds?: number;
  /** Told of each model that starts or ends, and of trouble with Redis. */
  onNotice?: (message: string) => void;
}

/** A worker that is taking jobs. */
export interface BatchWorker {
  /** Stops taking jobs, and finishes those that it has. With `force` it drops them, and another worker takes them. */
  close(options?: { force?: boolean }): Promise<void>;
}

const optionsSchema = z.strictObject({
  ...addressFields,
  threads: threadCount,
  plugins: z.array(z.string().min(1)).default([]),
  lockSeconds: z.number().min(1).max(86_400).default(30),
  onNotice: listenerSchema<BatchWorkerOptions['onNotice']>(),
});

const RETRY_MILLISECONDS = 1000;
const CLOSING_POLL_MILLISECONDS = 20;
/** How long one request for a job blocks, and so how long an idle worker takes to close. */
const IDLE_WAIT_SECONDS = 1;

interface Workshop {
  client: Redis;
  queue: string;
  pool: ThreadPool;
  plugins: readonly KnownPlugin[];
}

function refusal(code: ErrorCode, message: string): Receipt {
  return { failure: { code, message } };
}

/** What it returns is final. What it throws may pass, so the batch adds the job again. */
async function work(
  { id = '', data }: QueueJob<unknown>,
  { client, queue, pool, plugins }: Workshop,
): Promise<Receipt> {
  const ticket = ticketSchema.safeParse(data).data;
  if (ticket?.job.version !== VERSION) {
    const message = `A worker has version ${VERSION} of adaptive-market, and the job is of another. Install the same one everywhere.`;
    return refusal('QUEUE_VERSION_DIFFERS', message);
  }
  const { job } = ticket;
  // Only the job's own, since a plug-in's genes change every model that has them.
  const paths = [];
  for (const { name, digest } of job.plugins) {
    const plugin = plugins.find((known) => known.digest === digest);
    const message = `A worker lacks the plug-in ${name}, or has other code in it. Start every worker with --plugin and a copy of that file.`;
    if (!plugin) return refusal('QUEUE_PLUGIN_MISSING', message);
    paths.push(plugin.path);
  }
  const quotes = await client.getBuffer(quotesKey(queue, ticket));
  if (!quotes) throw new Error('its quotes are gone from Redis');
  if (digestOf(quotes) !== job.quotesDigest) {
    await client.del(quotesKey(queue, ticket));
    throw new Error('its quotes were damaged in Redis');
  }
  const outcome = await pool.run({ job, quotes, plugins: paths });
  if ('failure' in outcome) return outcome;
  if (outcome.snapshot) {
    const { buffer, byteOffset, length } = outcome.snapshot;
    if (length > MOST_BYTES) return tooLarge('The saved model');
    await client.set(snapshotKey(queue, id), Buffer.from(buffer, byteOffset, length), 'EX', KEEP_SECONDS);
  }
  return { final: outcome.final };
}

/** Starts to run the jobs of a queue, and resolves once it is connected. It outlasts restarts of Redis. */
export async function startWorker(options: BatchWorkerOptions): Promise<BatchWorker> {
  const { redis, queue, threads, plugins: paths, lockSeconds, onNotice } = checkQueueOptions(optionsSchema, options);
  const server = new RedisServer(redis);
  const { Worker } = await loadPeers();
  for (const path of paths) await loadPlugins([path]);
  const plugins = await identifyPlugins(paths);
  const pool = await openThreadPool(threads);
  const client = await server.connect({ maxRetriesPerRequest: null }).catch(async (error: unknown) => {
    await pool.close();
    throw error;
  });

  let lastNotice = '';
  const notify = (message: string) => {
    if (message !== lastNotice) onNotice?.(printable(message, 1000));
    lastNotice = message;
  };
  const lockDuration = Math.round(1000 * lockSeconds);
  const worker = new Worker<unknown, Receipt>(queue, (job) => work(job, { client, queue, pool, plugins }), {
    connection: client,
    ...BULLMQ_OPTIONS,
    concurrency: Math.max(threads, 1),
    lockDuration,
    stalledInterval: lockDuration,
    runRetryDelay: RETRY_MILLISECONDS,
    drainDelay: IDLE_WAIT_SECONDS,
    autorun: false,
  });
  worker.on('active', ({ name }) => notify(`${name}: started`));
  worker.on('completed', ({ name }, receipt) =>
    notify('final' in receipt ? `${name}: done` : `${name}: failed. ${receipt.failure.message}`),
  );
  worker.on('failed', (job, error) => notify(`${job?.name}: handed back (${server.describe(error)})`));
  worker.on('error', (error) => notify(`${server.name}: ${server.describe(error)}`));
  client.on('ready', () => notify(`${server.name} is back.`));

  let isRunning = true;
  let isForced = false;
  const close = async ({ force = false } = {}) => {
    isForced ||= force;
    // BullMQ's own waiting cannot be cut short, and never ends if Redis is away, when results have nowhere to go.
    await worker.pause(true);
    while (isRunning && !isForced && client.status === 'ready') await sleep(CLOSING_POLL_MILLISECONDS);
    server.stopReconnecting();
    const closed = worker.close(true);
    client.disconnect();
    await Promise.all([closed, pool.close()]);
  };
  try {
    await worker.waitUntilReady();
  } catch (error) {
    await close({ force: true });
    throw server.failure(error);
  }
  worker
    .run()
    .catch((error: unknown) => worker.emit('error', error as Error))
    .finally(() => {
      isRunning = false;
    });
  return { close };
}
