import * as z from 'zod';
import { digestSchema, failureSchema, finalValuesSchema, jobSchema } from '../node/batch/job.js';

// What a batch and its workers agree on. A BullMQ job holds a ticket and returns a receipt. Quotes and snapshots are
// too large for JSON, so they lie beside the queue under keys of their own.

const KEY_PREFIX = 'adaptive-market';
/** BullMQ's check of the server prints its advice, and a library prints nothing. */
export const BULLMQ_OPTIONS = { prefix: KEY_PREFIX, skipVersionCheck: true };
/** How long Redis keeps what nobody comes back for. */
export const KEEP_SECONDS = 7 * 86_400;
/** Just under the longest value that Redis takes. */
export const MOST_BYTES = 500 * 1024 * 1024;

export const ticketSchema = z.strictObject({ batchId: digestSchema, job: jobSchema });
export type Ticket = z.infer<typeof ticketSchema>;

export const receiptSchema = z.union([
  z.strictObject({ final: finalValuesSchema }),
  z.strictObject({ failure: failureSchema }),
]);
export type Receipt = z.infer<typeof receiptSchema>;

export function quotesKey(queue: string, { batchId, job }: Ticket): string {
  return `${KEY_PREFIX}:${queue}:quotes:${batchId}:${job.quotesDigest}`;
}

export function snapshotKey(queue: string, jobId: string): string {
  return `${KEY_PREFIX}:${queue}:snapshot:${jobId}`;
}

export function tooLarge(what: string): Receipt {
  const message = `${what} is over ${MOST_BYTES / 1024 / 1024} MiB, which is too much for Redis. Run it without the queue.`;
  return { failure: { code: 'QUEUE_TOO_LARGE', message } };
}
