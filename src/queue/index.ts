export type { QueueAddress } from './connection.js';
export { type QueuedBatchOptions, runQueuedBatch } from './run-queued-batch.js';
export { type BatchWorker, type BatchWorkerOptions, startWorker } from './start-worker.js';
