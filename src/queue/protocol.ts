import * as z from 'zod';
import { digestSchema, failureSchema, finalValuesSchema, jobSchema } from '../node/batches/job.js';

// What a batch and its workers agree on. A BullMQ job holds a ticket and returns a receipt. Quotes and snapshots are
// too large for JSON, so they lie beside the queue under keys of their own.

/** Just under the longest value that Redis takes. */
export const MOST_BYTES = 500 * 1024 * 1024;

/** A worker is taken for gone when it has not been heard of for so long. */
export const PRESENCE_SECONDS = 6;

export const ticketSchema = z.strictObject({ batchId: digestSchema, job: jobSchema });
export type Ticket = z.infer<typeof ticketSchema>;

export const receiptSchema = z.union([
  z.strictObject({ final: finalValuesSchema }),
  z.strictObject({ failure: failureSchema }),
]);
export type Receipt = z.infer<typeof receiptSchema>;

export function tooLarge(what: string): Receipt {
  const message = `${what} is over ${MOST_BYTES / 1024 / 1024} MiB, which is too much for Redis. Run it without the queue.`;
  return { failure: { code: 'QUEUE_TOO_LARGE', message } };
}

export function noRoomFor(what: string, { length }: Uint8Array): Receipt {
  const message = `Redis has no room for ${what} (${Math.ceil(length / 1000)} kB). Raise its maxmemory, or run without the queue.`;
  return { failure: { code: 'QUEUE_TOO_LARGE', message } };
}

const NAMESPACE = 'adaptive-market';
/** What BullMQ keeps for a queue, beside the jobs. */
const BULLMQ_LISTS = ['wait', 'active', 'completed', 'failed', 'stalled', 'marker', 'events', 'meta', 'id'];

/** The names of all that one queue keeps in Redis. */
export class QueueKeys {
  /** BullMQ's own check of the server prints its advice, and a library prints nothing. */
  readonly bullmqOptions: { prefix: string; skipVersionCheck: true };
  readonly lists: readonly string[];
  /** It exists while any worker is alive. */
  readonly worker: string;
  private readonly start: string;

  constructor(queue: string, { isSharded }: { isSharded: boolean }) {
    // A script may touch only the keys of one shard, and what stands in braces chooses the shard.
    const prefix = isSharded ? `${NAMESPACE}:{${queue}}` : NAMESPACE;
    this.bullmqOptions = { prefix, skipVersionCheck: true };
    this.start = `${prefix}:${queue}`;
    this.lists = BULLMQ_LISTS.map((name) => `${this.start}:${name}`);
    this.worker = `${this.start}:worker`;
  }

  job(id: string): string {
    return `${this.start}:${id}`;
  }

  quotes({ batchId, job }: Ticket): string {
    return `${this.start}:quotes:${batchId}:${job.quotesDigest}`;
  }

  snapshot(jobId: string): string {
    return `${this.start}:snapshot:${jobId}`;
  }
}
