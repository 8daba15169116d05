import * as z from 'zod';
import { AdaptiveMarketError } from '../core/errors.js';
import { validate } from '../core/validate.js';

/** Which queue to use. */
export interface QueueAddress {
  /**
   * The server, as `redis://[user:password@]host[:port][/database]`, or `rediss://…` for TLS. There is no default. A
   * password that it lacks is taken from the environment variable `ADAPTIVE_MARKET_REDIS_PASSWORD`.
   */
  redis: string;
  /** The queue's name. Workers take the jobs of their own queue alone. Default: `batches`. */
  queue?: string;
}

export function checkQueueOptions<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  const subject = { code: 'QUEUE_INVALID_OPTION', noun: 'queue option' } as const;
  if (typeof options === 'object') return validate(schema, options, subject);
  // It may be the URL itself, which must not be quoted.
  throw new AdaptiveMarketError(subject.code, "Expected options, such as { redis: 'redis://host:6379' }.");
}

export const addressFields = {
  // Left to `RedisServer`, because a complaint from the schema would quote the password.
  redis: z.unknown().optional(),
  queue: z
    .string()
    .regex(/^[\w.-]{1,100}$/, 'use up to 100 letters, digits, dots, hyphens and underscores')
    .default('batches'),
};
