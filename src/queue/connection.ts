import type { Redis, RedisOptions } from 'ioredis';
import * as z from 'zod';
import { AdaptiveMarketError, messageOf } from '../core/errors.js';
import { validate } from '../core/validate.js';
import { systemCodeOf } from '../node/quotes/quote-text.js';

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

const CONNECT_MILLISECONDS = 5000;
const LONGEST_RETRY_MILLISECONDS = 2000;

/** The optional peers. Nothing else imports them but as types, so the package loads without them. */
export async function loadPeers() {
  try {
    const [{ Queue, Worker }, { Redis }] = await Promise.all([import('bullmq'), import('ioredis')]);
    return { Queue, Worker, Redis };
  } catch (cause) {
    if (!String(systemCodeOf(cause)).endsWith('MODULE_NOT_FOUND')) throw cause;
    throw new AdaptiveMarketError(
      'QUEUE_PEER_MISSING',
      'Batches on Redis need the packages bullmq and ioredis. Install them: npm install bullmq ioredis',
      { cause },
    );
  }
}

function parseUrl(text: unknown): RedisOptions | undefined {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text as string);
    // An unescaped /, ? or # in a password moves the rest of it into these parts, and the user's name into the host.
    if (!/^rediss?:$/.test(protocol) || hostname === '' || !/^\/?\d*$/.test(pathname) || search || hash) return;
    return {
      host: hostname.replace(/^\[|\]$/g, ''),
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      username: decodeURIComponent(username) || undefined,
      password: decodeURIComponent(password) || process.env.ADAPTIVE_MARKET_REDIS_PASSWORD || undefined,
      tls: protocol === 'rediss:' ? {} : undefined,
    };
  } catch {
    return undefined;
  }
}

/** A Redis server. Its errors never hold the password, and have no `cause`, where ioredis would keep it. */
export class RedisServer {
  readonly name: string;
  readonly #options: RedisOptions;
  #reconnects = true;

  constructor(url: unknown) {
    const options = parseUrl(url);
    if (!options) {
      throw new AdaptiveMarketError(
        'QUEUE_INVALID_URL',
        'Expected a Redis URL, as redis://[user:password@]host[:port][/database] or rediss://…. Percent-encode signs in the password.',
      );
    }
    this.#options = options;
    this.name = `Redis at ${options.host}:${options.port}`;
  }

  describe(error: unknown): string {
    const text = messageOf(error) || String(systemCodeOf(error));
    const { password } = this.#options;
    return password ? text.replaceAll(password, '***') : text;
  }

  failure(error: unknown): AdaptiveMarketError {
    const reason = this.describe(error);
    if (error instanceof Error && error.name === 'ReplyError') {
      const message = `${this.name} refused (${reason}). Check the URL's user, password and database, and the server's log.`;
      return new AdaptiveMarketError('QUEUE_REFUSED', message);
    }
    const message = `Cannot reach ${this.name} (${reason}). Check the URL, and that the server is running.`;
    return new AdaptiveMarketError('QUEUE_UNREACHABLE', message);
  }

  /** Also holds for BullMQ's copies of a client, which it may reopen after they were closed. */
  stopReconnecting(): void {
    this.#reconnects = false;
  }

  /** Fails at the first error. Once it has connected, the client reconnects for as long as it takes. */
  async connect(options: RedisOptions): Promise<Redis> {
    const { Redis } = await loadPeers();
    const client = new Redis({
      ...this.#options,
      ...options,
      retryStrategy: (attempt: number) =>
        this.#reconnects ? Math.min(100 * attempt, LONGEST_RETRY_MILLISECONDS) : null,
    });
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(reject, CONNECT_MILLISECONDS, new Error('no answer'));
        // This listener stays: without one, ioredis prints each later error.
        client.on('error', reject).once('ready', resolve);
      });
      return client;
    } catch (error) {
      client.disconnect();
      throw this.failure(error);
    } finally {
      clearTimeout(timer);
    }
  }
}
