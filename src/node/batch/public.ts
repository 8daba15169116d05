export type { Batch } from './batch.js';
export { loadBatch, saveBatch } from './batch-file.js';
export type { BatchFailure, BatchModel, BatchProgress, BatchResult, BatchRow, BatchSummary } from './result.js';
export { type BatchOptions, runBatch } from './run-batch.js';
