import * as z from 'zod';
import type { Batch } from '../node/batches/batch.js';
import { type BatchOptions, conductBatch, watchFields } from '../node/batches/run-batch.js';
import { listenerSchema } from '../node/files/quotes/text-source.js';
import type { BatchResult } from '../report/batch-result.js';
import { addressFields, checkQueueOptions, type QueueAddress } from './queue-address.js';
import { QueueRunner } from './queue-runner.js';
import { RedisServer } from './redis-server.js';

/** The options of `runQueuedBatch`. */
export interface QueuedBatchOptions extends QueueAddress, Omit<BatchOptions, 'threads'> {
  /** How long Redis may be away in mid-batch before the batch gives up, to be resumed. Default: 120. */
  outageSeconds?: number;
  /** Told when Redis goes away, comes back or may evict keys, and when there is no worker. */
  onNotice?: (message: string) => void;
}

const optionsSchema = z.strictObject({
  ...addressFields,
  ...watchFields,
  outageSeconds: z.number().min(0).default(120),
  onNotice: listenerSchema<QueuedBatchOptions['onNotice']>(),
});

/**
 * As `runBatch`, with the same rows, but the models run on the workers of a queue. Quotes and saved models travel
 * through Redis, so the machines need no shared disk. It waits for as long as there is no worker.
 */
export async function runQueuedBatch(batch: Batch, options: QueuedBatchOptions): Promise<BatchResult> {
  const { redis, signal, onProgress, ...settings } = checkQueueOptions(optionsSchema, options);
  const server = new RedisServer(redis);
  return conductBatch(batch, (_, batchId) => QueueRunner.connect(batchId, { server, ...settings }), {
    signal,
    onProgress,
  });
}
