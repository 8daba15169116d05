import type { Ticket } from './protocol.js';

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
