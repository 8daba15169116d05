import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectionOptions, Queue } from 'bullmq';
import { digestOf, type Job, type JobOutcome, type JobRunner } from '../node/batches/job.js';
import { Outage } from './outage.js';
import { loadPeers } from './peers.js';
import type { QueueKeys } from './protocol.js';
import { MOST_BYTES, noRoomFor, receiptSchema, type Ticket, tooLarge } from './protocol.js';
import { type Client, isFull, isReply, type RedisServer, type Survey } from './redis-server.js';
import { getFile, KEEP_SECONDS, renewExpiry, StoredQuotes } from './storage.js';

const POLL_MILLISECONDS = 200;
const CLEAN_UP_MILLISECONDS = 2000;
const UPKEEP_MILLISECONDS = 3000;
/** So many jobs wait in Redis, or twice as many as the workers are seen to take. The rest wait here. */
const LEAST_WAITING = 8;
/** Nothing here reads BullMQ's events, and it cannot do without them. */
const KEPT_EVENTS = 10;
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
  readonly quotesKey: string;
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
  /** The open jobs that Redis has been given. */
  private readonly sent = new Set<string>();
  private readonly keys: QueueKeys;
  private readonly stored: StoredQuotes;
  private readonly outage: Outage;
  private readonly closing = new AbortController();
  private nextUpkeep = performance.now() + UPKEEP_MILLISECONDS;
  private hadWorkers = true;

  private constructor(
    private readonly client: Client,
    private readonly queue: Queue<Ticket, unknown>,
    private readonly batchId: string,
    private readonly settings: QueueRunnerSettings,
    private readonly survey: Survey,
  ) {
    this.keys = survey.keys;
    this.stored = new StoredQuotes(client, survey.freeBytes);
    this.outage = new Outage(settings.server, settings.outageSeconds, settings.onNotice);
    void this.keepReconciling();
  }

  static async connect(batchId: string, settings: QueueRunnerSettings): Promise<QueueRunner> {
    const { server, onNotice } = settings;
    const { Queue } = await loadPeers();
    const survey = await server.survey(settings.queue);
    if (survey.warning) onNotice?.(survey.warning);
    const client = await server.connectFailingFast();
    try {
      const queue = new Queue<Ticket, unknown>(settings.queue, {
        connection: client as ConnectionOptions,
        ...survey.keys.bullmqOptions,
        streams: { events: { maxLen: KEPT_EVENTS } },
      });
      await queue.on('error', () => {}).waitUntilReady();
      return new QueueRunner(client, queue, batchId, settings, survey);
    } catch (error) {
      client.disconnect();
      throw server.failure(error);
    }
  }

  async run(job: Job, quotes: Uint8Array): Promise<JobOutcome> {
    this.closing.signal.throwIfAborted();
    if (quotes.length > MOST_BYTES) return tooLarge('The quote file');
    if (quotes.length > this.survey.mostBytes) return noRoomFor('the quote file', quotes);
    const ticket = { batchId: this.batchId, job };
    const quotesKey = this.keys.quotes(ticket);
    return new Promise((resolve, reject) => {
      this.open.set(digestOf(JSON.stringify(ticket)), { ticket, quotes, quotesKey, attempts: 1, resolve, reject });
    });
  }

  async close(): Promise<void> {
    this.stop(new Error('The queue was closed.'));
    // What cannot be removed now expires by itself.
    const removals = [
      ...[...this.sent].map((id) => this.forget(id)),
      ...this.stored.keys.map((key) => this.stored.remove(key)),
    ];
    const cleanUp = Promise.allSettled(removals).then(() => renewExpiry(this.client, this.keys.lists).catch(() => {}));
    await Promise.race([cleanUp, sleep(CLEAN_UP_MILLISECONDS, undefined, { ref: false })]);
    await this.queue.close().catch(() => {});
    this.client.disconnect();
  }

  private stop(reason: unknown): void {
    this.closing.abort(reason);
    for (const { reject } of this.open.values()) reject(reason);
    this.open.clear();
  }

  private async keepReconciling(): Promise<void> {
    const { signal } = this.closing;
    try {
      while (true) {
        await sleep(POLL_MILLISECONDS, undefined, { signal });
        const error = await this.reconcile().catch((error: unknown) => error);
        if (signal.aborted) return;
        const isLost = !isReply(error) && this.client.status !== 'ready';
        if (error === undefined) this.outage.end();
        else this.outage.note(isLost ? new Error('the connection was lost') : error);
      }
    } catch (error) {
      this.stop(error);
    }
  }

  private async reconcile(): Promise<void> {
    if (this.open.size === 0) return;
    // In the order in which a job passes through them, so that one which moves meanwhile is still seen.
    const waiting = await this.jobsIn('waiting');
    const active = await this.jobsIn('active');
    const ended = await this.jobsIn('completed', 'failed');
    const known = new Map([...waiting, ...active, ...ended]);
    this.sent.clear();
    for (const [id, { quotesKey, quotes }] of known) {
      this.sent.add(id);
      this.stored.adopt(quotesKey, quotes);
    }
    for (const [id, job] of ended) await this.collect(id, job);
    const wanted = Math.max(LEAST_WAITING, 2 * (active.size + ended.size)) - waiting.size;
    await this.submit([...this.open].filter(([id]) => !this.sent.has(id)).slice(0, Math.max(0, wanted))).catch(
      (error: unknown) => (isFull(error) ? this.makeRoom(error) : Promise.reject(error)),
    );
    if (performance.now() >= this.nextUpkeep) await this.upkeep();
  }

  /** Of this batch's open jobs. */
  private async jobsIn(...states: ('waiting' | 'active' | 'completed' | 'failed')[]): Promise<Map<string, OpenJob>> {
    const ids = new Set(await this.queue.getRanges(states, 0, -1));
    return new Map([...this.open].filter(([id]) => ids.has(id)));
  }

  /** A file at a time, so that the workers can start while the next is on its way. */
  private async submit(jobs: readonly [string, OpenJob][]): Promise<void> {
    const keep = { age: KEEP_SECONDS };
    for (const [key, quotes] of new Map(jobs.map(([, job]) => [job.quotesKey, job.quotes]))) {
      if (this.closing.signal.aborted || !this.stored.hasRoomFor(key, quotes)) continue;
      await this.stored.put(key, quotes);
      if (this.closing.signal.aborted) return;
      const ofFile = jobs.filter(([, { quotesKey }]) => quotesKey === key);
      for (const [id] of ofFile) this.sent.add(id);
      await this.queue.addBulk(
        ofFile.map(([jobId, { ticket }]) => ({
          name: ticket.job.model,
          data: ticket,
          opts: { jobId, removeOnComplete: keep, removeOnFail: keep },
        })),
      );
      await renewExpiry(this.client, [...this.keys.lists, ...ofFile.map(([id]) => this.keys.job(id))]);
    }
  }

  /** Takes the newest files back, since a full server refuses the workers too. With none to take, it is an outage. */
  private async makeRoom(refusal: unknown): Promise<void> {
    const surplus = this.stored.halveBudget();
    if (surplus.length === 0) throw refusal;
    for (const [id, { quotesKey }] of await this.jobsIn('waiting'))
      if (surplus.includes(quotesKey)) await this.forget(id);
    const inUse = new Set([...this.sent].map((id) => this.open.get(id)?.quotesKey));
    for (const key of surplus) if (!inUse.has(key)) await this.stored.remove(key);
  }

  private async collect(id: string, job: OpenJob): Promise<void> {
    const ended = await this.queue.getJob(id);
    const receipt = receiptSchema.safeParse(ended?.returnvalue).data;
    let outcome: JobOutcome | undefined = receipt;
    if (receipt && 'final' in receipt && job.ticket.job.wantsSnapshot) {
      const snapshot = await getFile(this.client, this.keys.snapshot(id));
      outcome = snapshot && { ...receipt, snapshot };
    }
    // Once forgotten, a job that is still open gets added again.
    await this.forget(id);
    if (!outcome && job.attempts++ < MOST_ATTEMPTS) return;
    const reason = ended?.failedReason ?? 'its result was lost';
    const message = `No worker finished it in ${MOST_ATTEMPTS} attempts (${reason}). Check the workers' memory and logs, and that Redis evicts no keys.`;
    this.outage.end();
    this.open.delete(id);
    job.resolve(outcome ?? { failure: { code: 'QUEUE_JOB_LOST', message } });
    // A later job of the same file uploads it again.
    if (![...this.open.values()].some(({ quotesKey }) => quotesKey === job.quotesKey))
      await this.stored.remove(job.quotesKey);
  }

  private async forget(id: string): Promise<void> {
    const [removed] = await Promise.all([this.queue.remove(id), this.client.del(this.keys.snapshot(id))]);
    if (removed) this.sent.delete(id);
  }

  /** It also writes, which is how a batch that only waits finds out that its server has become a replica. */
  private async upkeep(): Promise<void> {
    const { client, keys, settings } = this;
    await renewExpiry(client, [...keys.lists, ...this.stored.keys, ...[...this.sent].map((id) => keys.job(id))]);
    const hasWorkers = (await client.exists(keys.worker)) > 0;
    if (this.hadWorkers && !hasWorkers && this.open.size > 0) {
      settings.onNotice?.(
        `Waiting for a worker on the queue "${settings.queue}". Start one: adaptive-market worker --redis URL`,
      );
    }
    this.hadWorkers = hasWorkers;
    this.nextUpkeep = performance.now() + UPKEEP_MILLISECONDS;
  }
}
