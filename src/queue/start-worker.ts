import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectionOptions } from 'bullmq';
import * as z from 'zod';
import { identifyPlugins } from '../node/batches/job.js';
import { openThreadPool, threadCount } from '../node/batches/thread-pool.js';
import { listenerSchema } from '../node/files/quotes/text-source.js';
import { loadPlugins } from '../node/plugins.js';
import { printable } from '../quotes/reading.js';
import { JobHandler } from './job-handler.js';
import { loadPeers } from './peers.js';
import type { QueueKeys } from './protocol.js';
import { PRESENCE_SECONDS, type Receipt } from './protocol.js';
import { addressFields, checkQueueOptions, type QueueAddress } from './queue-address.js';
import { type Client, RedisServer } from './redis-server.js';
import { ensureExpiry } from './storage.js';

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
const LAST_ANSWER_MILLISECONDS = 5000;
/** How long one request for a job blocks. */
const IDLE_WAIT_SECONDS = 1;

/** Tells batches that there is a worker. Redis's own list of clients spans databases, and not everyone may read it. */
async function announce(client: Client, keys: QueueKeys): Promise<void> {
  // A full server still takes the first.
  if (!(await client.expire(keys.worker, PRESENCE_SECONDS))) await client.set(keys.worker, '', 'EX', PRESENCE_SECONDS);
  await ensureExpiry(client, keys.lists);
}

/** Starts to run the jobs of a queue, and resolves once it is connected. It outlasts restarts and failovers of Redis. */
export async function startWorker(options: BatchWorkerOptions): Promise<BatchWorker> {
  const { redis, queue, threads, plugins: paths, lockSeconds, onNotice } = checkQueueOptions(optionsSchema, options);
  const server = new RedisServer(redis);
  const { Worker } = await loadPeers();
  for (const path of paths) await loadPlugins([path]);
  const plugins = await identifyPlugins(paths);

  const closing = new AbortController();
  let lastNotice = '';
  const notify = (message: string) => {
    if (message !== lastNotice && !closing.signal.aborted) onNotice?.(printable(message, 1000));
    lastNotice = message;
  };
  const complain = (error: unknown) => notify(`${server.name}: ${server.describe(error)}`);
  const { keys, warning } = await server.survey(queue);
  if (warning) notify(warning);

  const pool = await openThreadPool(threads);
  const clients: Client[] = [];
  const release = () => {
    closing.abort();
    server.stopReconnecting();
    for (const client of clients) client.disconnect();
    return pool.close();
  };
  try {
    clients.push(await server.connectWaiting(complain));
    // Files have a connection of their own. On a slow link, the renewal of a lock would wait behind them.
    clients.push(await server.connectFailingFast());
  } catch (error) {
    await release();
    throw error;
  }
  const [client, fileClient] = clients;
  const handler = new JobHandler({ client: fileClient, keys, pool, plugins, signal: closing.signal });
  const lockDuration = Math.round(1000 * lockSeconds);
  const worker = new Worker<unknown, Receipt>(queue, ({ id = '', data }) => handler.handle(id, data), {
    connection: client as ConnectionOptions,
    ...keys.bullmqOptions,
    concurrency: Math.max(threads, 1),
    lockDuration,
    stalledInterval: lockDuration,
    runRetryDelay: RETRY_MILLISECONDS,
    drainDelay: IDLE_WAIT_SECONDS,
    autorun: false,
  });
  // Moving a job may make a list anew, and its batch may no longer be there to see to that.
  const moved = (id = '', message: string) => {
    ensureExpiry(client, [...keys.lists, keys.job(id)]).catch(() => {});
    notify(message);
  };
  worker.on('active', ({ id, name }) => moved(id, `${name}: started`));
  worker.on('completed', ({ id, name }, receipt) =>
    moved(id, 'final' in receipt ? `${name}: done` : `${name}: failed. ${receipt.failure.message}`),
  );
  worker.on('failed', (job, error) => moved(job?.id, `${job?.name}: handed back (${server.describe(error)})`));
  worker.on('error', complain);

  let wasAway = false;
  client.on('close', () => {
    wasAway = true;
  });
  const keepAnnouncing = async () => {
    while (!closing.signal.aborted) {
      await announce(client, keys).then(() => {
        if (wasAway) notify(`${server.name} is back.`);
        wasAway = false;
      }, complain);
      await sleep((1000 * PRESENCE_SECONDS) / 3, undefined, { ref: false });
    }
  };

  let isForced = false;
  const close = async ({ force = false } = {}) => {
    isForced ||= force;
    await worker.pause(true);
    // BullMQ's own waiting cannot be cut short, and never ends if Redis is away, when results have nowhere to go.
    for (let isDone = false; !isDone && !isForced && client.status === 'ready'; ) {
      await sleep(CLOSING_POLL_MILLISECONDS);
      if (handler.isBusy) continue;
      // Redis answers in order, so by then the last result is in, and any job that was being fetched has begun.
      const { jobsBegun } = handler;
      const answered = client.exists(keys.worker).catch(() => {});
      await Promise.race([answered, sleep(LAST_ANSWER_MILLISECONDS, undefined, { ref: false })]);
      await sleep(CLOSING_POLL_MILLISECONDS);
      isDone = handler.jobsBegun === jobsBegun;
    }
    await Promise.all([worker.close(true), release()]);
  };
  try {
    await worker.waitUntilReady();
  } catch (error) {
    await close({ force: true });
    throw server.failure(error);
  }
  void keepAnnouncing();
  worker.run().catch(complain);
  return { close };
}
