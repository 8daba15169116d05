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
