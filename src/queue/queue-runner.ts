import { setTimeout as sleep } from 'node:timers/promises';
import type { Queue } from 'bullmq';
import type { Redis } from 'ioredis';
import { digestOf, type Job, type JobOutcome, type JobRunner } from '../node/batch/job.js';
import { loadPeers, type RedisServer } from './connection.js';
import {
  BULLMQ_OPTIONS,
  KEEP_SECONDS,
  MOST_BYTES,
  quotesKey,
  receiptSchema,
  snapshotKey,
  type Ticket,
  tooLarge,
} from './protocol.js';

const POLL_MILLISECONDS = 200;
const COMMAND_MILLISECONDS = 120_000;
const CLEAN_UP_MILLISECONDS = 2000;
const WORKER_CHECK_MILLISECONDS = 3000;
/** A job that takes its worker down must not take them all. */
const MOST_ATTEMPTS = 3;

export interface QueueRunnerSettings {
  server: RedisServer;
  queue: string;
  outageSeconds: number;
  onNotice?: (message: string) => void;
}

interface OpenJob {
  readonly ticket: Ticket;
  readonly quotes: Uint8Array;
  attempts: number;
  resolve(outcome: JobOutcome): void;
  reject(error: unknown): void;
}

/**
 * Runs jobs on BullMQ. It trusts Redis to remember nothing: again and again it compares the open jobs with the queue,
 * collects those that have ended and adds those that are not there. A job's id follows from its content, so adding it
 * twice, or again after a resume, gives one job.
 */
export class QueueRunner implements JobRunner {
  readonly capacity = 2000;
  private readonly open = new Map<string, OpenJob>();
  private readonly uploaded = new Set<string>();
  private readonly closing = new AbortController();
  private nextWorkerCheck = performance.now() + WORKER_CHECK_MILLISECONDS;
  private hadWorkers = true;

  private constructor(
    private readonly client: Redis,
    private readonly queue: Queue<Ticket, unknown>,
    private readonly batchId: string,
    private readonly settings: QueueRunnerSettings,
  ) {
    void this.keepReconciling();
  }

  static async connect(batchId: string, settings: QueueRunnerSettings): Promise<QueueRunner> {
    const { Queue } = await loadPeers();
    // Commands fail at once while Redis is away, so that the outage is timed here and not waited out by the client.
    const client = await settings.server.connect({
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      commandTimeout: COMMAND_MILLISECONDS,
    });
    try {
      const queue = new Queue<Ticket, unknown>(settings.queue, { connection: client, ...BULLMQ_OPTIONS });
      await queue.on('error', () => {}).waitUntilReady();
      return new QueueRunner(client, queue, batchId, settings);
    } catch (error) {
      client.disconnect();
      throw settings.server.failure(error);
    }
  }

  async run(job: Job, quotes: Uint8Array): Promise<JobOutcome> {
    this.closing.signal.throwIfAborted();
    if (quotes.length > MOST_BYTES) return tooLarge('The quote file');
    const ticket = { batchId: this.batchId, job };
    return new Promise((resolve, reject) => {
      this.open.set(digestOf(JSON.stringify(ticket)), { ticket, quotes, attempts: 1, resolve, reject });
    });
  }

  async close(): Promise<void> {
    const withdrawn = [...this.open.keys()];
    this.stop(new Error('The queue was closed.'));
    // What cannot be removed now expires by itself.
    const removals = [
      ...withdrawn.map((id) => this.forget(id)),
      ...[...this.uploaded].map((key) => this.client.del(key)),
    ];
    await Promise.race([Promise.allSettled(removals), sleep(CLEAN_UP_MILLISECONDS, undefined, { ref: false })]);
    await this.queue.close().catch(() => {});
    this.client.disconnect();
  }

  private stop(reason: unknown): void {
    this.closing.abort(reason);
    for (const { reject } of this.open.values()) reject(reason);
    this.open.clear();
  }

  private async keepReconciling(): Promise<void> {
    const { server, outageSeconds, onNotice } = this.settings;
    const { signal } = this.closing;
    let outageStart: number | undefined;
    let wasLost = false;
    try {
      while (!signal.aborted) {
        await sleep(POLL_MILLISECONDS, undefined, { signal });
        // Told before reconciling, which may well end the batch.
        if (wasLost && this.client.status === 'ready') onNotice?.(`${server.name} is back.`);
        const error = await this.reconcile().catch((error: unknown) => error);
        if (signal.aborted) return;
        wasLost = error !== undefined && this.client.status !== 'ready';
        if (error === undefined) {
          outageStart = undefined;
          await this.noticeMissingWorkers();
          continue;
        }
        const reason = wasLost ? new Error('the connection was lost') : error;
        if (outageStart === undefined) {
          onNotice?.(`${server.name} failed (${server.describe(reason)}). Trying for ${outageSeconds} seconds.`);
        }
        outageStart ??= performance.now();
        if (performance.now() - outageStart >= 1000 * outageSeconds) throw server.failure(reason);
      }
    } catch (error) {
      this.stop(error);
    }
  }

  private async reconcile(): Promise<void> {
    if (this.open.size === 0) return;
    const known = new Set(await this.queue.getRanges(['waiting', 'active', 'completed', 'failed'], 0, -1));
    const ended = new Set(await this.queue.getRanges(['completed', 'failed'], 0, -1));
    for (const [id, job] of this.open) if (ended.has(id)) await this.collect(id, job);
    await this.submit([...this.open].filter(([id]) => !known.has(id)));
  }

  private async submit(jobs: readonly [string, OpenJob][]): Promise<void> {
    const files = new Map(jobs.map(([, { ticket, quotes }]) => [quotesKey(this.settings.queue, ticket), quotes]));
    for (const [key, { buffer, byteOffset, length }] of files) {
      this.uploaded.add(key);
      if (await this.client.expire(key, KEEP_SECONDS)) continue;
      await this.client.set(key, Buffer.from(buffer, byteOffset, length), 'EX', KEEP_SECONDS);
    }
    if (jobs.length === 0 || this.closing.signal.aborted) return;
    const keep = { age: KEEP_SECONDS };
    await this.queue.addBulk(
      jobs.map(([jobId, { ticket }]) => ({
        name: ticket.job.model,
        data: ticket,
        opts: { jobId, removeOnComplete: keep, removeOnFail: keep },
      })),
    );
  }

  private async collect(id: string, job: OpenJob): Promise<void> {
    const ended = await this.queue.getJob(id);
    const receipt = receiptSchema.safeParse(ended?.returnvalue).data;
    let outcome: JobOutcome | undefined = receipt;
    if (receipt && 'final' in receipt && job.ticket.job.wantsSnapshot) {
      const snapshot = await this.client.getBuffer(snapshotKey(this.settings.queue, id));
      outcome = snapshot ? { ...receipt, snapshot } : undefined;
    }
    // Once forgotten, a job that is still open gets added again.
    await this.forget(id);
    if (!outcome && job.attempts++ < MOST_ATTEMPTS) return;
    const reason = ended?.failedReason ?? 'its result was lost';
    const message = `No worker finished it in ${MOST_ATTEMPTS} attempts (${reason}). Check the workers' memory and logs.`;
    this.open.delete(id);
    job.resolve(outcome ?? { failure: { code: 'QUEUE_JOB_LOST', message } });
    await this.releaseQuotes(job.ticket);
  }

  private async forget(id: string): Promise<void> {
    await Promise.all([this.queue.remove(id), this.client.del(snapshotKey(this.settings.queue, id))]);
  }

  /** Redis holds only the files that open jobs need. A later job of the same file uploads it again. */
  private async releaseQuotes(ended: Ticket): Promise<void> {
    for (const { ticket } of this.open.values()) if (ticket.job.quotesDigest === ended.job.quotesDigest) return;
    const key = quotesKey(this.settings.queue, ended);
    await this.client.del(key);
    this.uploaded.delete(key);
  }

  private async noticeMissingWorkers(): Promise<void> {
    const { onNotice, queue } = this.settings;
    if (!onNotice || this.open.size === 0 || performance.now() < this.nextWorkerCheck) return;
    this.nextWorkerCheck = performance.now() + WORKER_CHECK_MILLISECONDS;
    // Some hosted servers do not list their clients.
    const hasWorkers = (await this.queue.getWorkersCount().catch(() => 1)) > 0;
    if (this.hadWorkers && !hasWorkers) {
      onNotice(`Waiting for a worker on the queue "${queue}". Start one: adaptive-market worker --redis URL`);
    }
    this.hadWorkers = hasWorkers;
  }
}
