/**
 * Batches across machines, through Redis. It needs the packages bullmq and ioredis.
 * @module adaptive-market/queue
 */

export type { QueueAddress } from './queue-address.js';
export { type QueuedBatchOptions, runQueuedBatch } from './run-queued-batch.js';
export { type BatchWorker, type BatchWorkerOptions, startWorker } from './start-worker.js';
