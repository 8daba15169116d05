import { setTimeout as sleep } from 'node:timers/promises';
import type { ErrorCode } from '../core/errors.js';
import type { KnownPlugin } from '../node/batches/job.js';
import { digestOf, VERSION } from '../node/batches/job.js';
import type { ThreadPool } from '../node/batches/thread-pool.js';
import type { QueueKeys } from './protocol.js';
import { MOST_BYTES, noRoomFor, type Receipt, type Ticket, ticketSchema, tooLarge } from './protocol.js';
import { type Client, isFull, isNotPrimary, isReply } from './redis-server.js';
import { getFile, putFile } from './storage.js';

const RETRY_MILLISECONDS = 500;
/** A full server gets room as the batch collects other models. */
const MOST_TRIES_WHILE_FULL = 20;

interface Equipment {
  /** For files alone. */
  client: Client;
  keys: QueueKeys;
  pool: ThreadPool;
  plugins: readonly KnownPlugin[];
  /** Aborts when the worker closes. */
  signal: AbortSignal;
}

function refusal(code: ErrorCode, message: string): Receipt {
  return { failure: { code, message } };
}

/** What a worker does with a job: fetches its quotes, runs it and stores its model. */
export class JobHandler {
  /** The jobs of one file come one after another, and share its download. */
  private last: { key: string; quotes: Promise<Buffer> } | undefined;

  jobsBegun = 0;
  private jobsEnded = 0;

  constructor(private readonly equipment: Equipment) {}

  get isBusy(): boolean {
    return this.jobsEnded < this.jobsBegun;
  }

  /** What it returns is final. What it throws may pass, so the batch adds the job again. */
  handle(id: string, data: unknown): Promise<Receipt> {
    this.jobsBegun++;
    return this.receiptFor(id, data).finally(() => this.jobsEnded++);
  }

  private async receiptFor(id: string, data: unknown): Promise<Receipt> {
    const { pool, plugins } = this.equipment;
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
    const outcome = await pool.run({ job, quotes: await this.quotesOf(ticket), plugins: paths });
    if ('failure' in outcome) return outcome;
    return (outcome.snapshot && (await this.store(id, outcome.snapshot))) ?? { final: outcome.final };
  }

  private quotesOf(ticket: Ticket): Promise<Buffer> {
    const key = this.equipment.keys.quotes(ticket);
    if (this.last?.key === key) return this.last.quotes;
    const quotes = this.download(key, ticket.job.quotesDigest);
    this.last = { key, quotes };
    quotes.catch(() => {
      if (this.last?.quotes === quotes) this.last = undefined;
    });
    return quotes;
  }

  private async download(key: string, digest: string): Promise<Buffer> {
    const { client } = this.equipment;
    const quotes = await this.persist(() => getFile(client, key));
    if (!quotes) throw new Error('its quotes are gone from Redis');
    if (digestOf(quotes) === digest) return quotes;
    await client.del(key);
    throw new Error('its quotes were damaged in Redis');
  }

  /** Gives a refusal if the model does not fit. */
  private async store(id: string, snapshot: Uint8Array): Promise<Receipt | undefined> {
    const { client, keys } = this.equipment;
    if (snapshot.length > MOST_BYTES) return tooLarge('The saved model');
    try {
      await this.persist(() => putFile(client, keys.snapshot(id), snapshot));
      return undefined;
    } catch (error) {
      if (!isFull(error)) throw error;
      return noRoomFor('the saved model', snapshot);
    }
  }

  /** Starts a transfer over for as long as Redis is away, and for a while if it is full. */
  private async persist<Result>(transfer: () => Promise<Result>): Promise<Result> {
    for (let triesWhileFull = 0; ; ) {
      try {
        return await transfer();
      } catch (error) {
        const mayPass = isFull(error)
          ? ++triesWhileFull < MOST_TRIES_WHILE_FULL
          : isNotPrimary(error) || !isReply(error);
        if (!mayPass) throw error;
        await sleep(RETRY_MILLISECONDS, undefined, { signal: this.equipment.signal });
      }
    }
  }
}
