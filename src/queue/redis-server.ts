import { isIP } from 'node:net';
import type { Cluster, Redis, RedisOptions } from 'ioredis';
import { AdaptiveMarketError, messageOf } from '../core/errors.js';
import { systemCodeOf } from '../node/files/quotes/quote-text.js';
import { loadPeers } from './peers.js';
import { QueueKeys } from './protocol.js';

export type Client = Redis | Cluster;

/** What a server turned out to be. */
export interface Survey {
  keys: QueueKeys;
  /** Its `maxmemory`, and what is left of it: infinite if it has none, or does not tell. */
  mostBytes: number;
  freeBytes: number;
  /** What its owner should know. */
  warning?: string;
}

const CONNECT_MILLISECONDS = 5000;
const COMMAND_MILLISECONDS = 120_000;
const RETRY_STEP_MILLISECONDS = 250;
const LONGEST_RETRY_MILLISECONDS = 2000;
/** What ioredis is to do about a refused command. */
const Reconnect = { no: false, andFail: 1, andSendAgain: 2 } as const;

/** Whether the server itself answered so. Inside a script, the word may stand anywhere in the message. */
export function isReply(error: unknown, word = /./): boolean {
  const { name, message } = Object(error);
  return name === 'ReplyError' && word.test(message);
}

/** How a full server shows itself if it evicts keys. */
export class EvictedError extends Error {}

export const isFull = (error: unknown) => error instanceof EvictedError || isReply(error, /\bOOM\b/);
/** The server is a replica, or is starting. After a failover, a new connection leads to the new primary. */
export const isNotPrimary = (error: unknown) => isReply(error, /\b(READONLY|LOADING|MASTERDOWN|UNBLOCKED)\b/);
/** Waiting does not cure these. */
export const isForbidden = (error: unknown) => isReply(error, /\b(NOPERM|CROSSSLOT|unknown command)\b/);

function remedyFor(error: unknown): string {
  if (isFull(error)) return 'It is full. Raise its maxmemory, or remove other data.';
  if (isNotPrimary(error)) return 'Give the address of the primary, once it has started.';
  if (isReply(error, /\bNOPERM\b/)) return 'Let the user run scripts and commands on the keys adaptive-market:*.';
  if (isReply(error)) return "Check the URL's user, password and database, and the server's log.";
  if (/CERT|SIGNATURE/.test(String(systemCodeOf(error))))
    return "Check the URL's host. For a private authority, set NODE_EXTRA_CA_CERTS to its certificate.";
  return 'Check the URL, and that the server is running.';
}

function parseUrl(text: unknown): RedisOptions | undefined {
  try {
    const { protocol, hostname, port, username, password, pathname, search, hash } = new URL(text as string);
    // An unescaped /, ? or # in a password moves the rest of it into these parts, and the user's name into the host.
    if (!/^rediss?:$/.test(protocol) || hostname === '' || !/^\/?\d*$/.test(pathname) || search || hash) return;
    const host = hostname.replace(/^\[|\]$/g, '');
    const secret = decodeURIComponent(password) || process.env.ADAPTIVE_MARKET_REDIS_PASSWORD || undefined;
    return {
      host,
      port: Number(port || 6379),
      db: Number(pathname.slice(1)),
      // With no user, ioredis 5 prints a warning if the server needs no password.
      username: decodeURIComponent(username) || (secret && 'default'),
      password: secret,
      // Hosts that share an address tell their servers apart by this name, which Node does not send unasked.
      tls: protocol === 'rediss:' ? { servername: isIP(host) ? undefined : host } : undefined,
      // The check needs INFO, and prints a warning for a user who may not ask for it.
      enableReadyCheck: false,
    };
  } catch {
    return undefined;
  }
}

function memoryOf(info: string) {
  const field = (name: string) => new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
  const mostBytes = Number(field('maxmemory')) || Infinity;
  const policy = field('maxmemory_policy') ?? 'noeviction';
  return { mostBytes, freeBytes: mostBytes - Number(field('used_memory') ?? 0), policy };
}

/** A Redis server or cluster. Its errors never hold the password, and have no `cause`, where ioredis would keep it. */
export class RedisServer {
  readonly name: string;
  readonly #options: RedisOptions;
  #isCluster = false;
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
    const text = (messageOf(error) || String(systemCodeOf(error))).replace(/\.? script: .*/, '');
    const { password } = this.#options;
    return password ? text.replaceAll(password, '***') : text;
  }

  failure(error: unknown): AdaptiveMarketError {
    if (error instanceof AdaptiveMarketError) return error;
    const details = `(${this.describe(error)}). ${remedyFor(error)}`;
    return isReply(error) || isFull(error)
      ? new AdaptiveMarketError('QUEUE_REFUSED', `${this.name} refused ${details}`)
      : new AdaptiveMarketError('QUEUE_UNREACHABLE', `Cannot reach ${this.name} ${details}`);
  }

  /** Also holds for BullMQ's copies of a client, which it may reopen after they were closed. */
  stopReconnecting(): void {
    this.#reconnects = false;
  }

  /** Comes before any other connection, since it finds out whether they are to a cluster. */
  async survey(queue: string): Promise<Survey> {
    const client = await this.#connect({ maxRetriesPerRequest: 0, commandTimeout: CONNECT_MILLISECONDS });
    const ifRefused = (error: unknown) => (isReply(error) ? undefined : Promise.reject(error));
    try {
      // ioredis would go on in database 0.
      if (this.#options.db) await client.select(this.#options.db);
      const plain = new QueueKeys(queue, { isSharded: false });
      const isSharded = await client.exists(...plain.lists).then(
        () => false,
        (error: unknown) => isReply(error, /\bCROSSSLOT\b/) || Promise.reject(error),
      );
      // Some hosts shard behind one address, and name no nodes.
      this.#isCluster = isSharded && (await client.call('CLUSTER', 'SLOTS').catch(ifRefused)) !== undefined;
      const { policy, ...memory } = memoryOf((await client.info('memory').catch(ifRefused)) ?? '');
      const warning = `${this.name} may evict jobs and files (its maxmemory-policy is ${policy}), which then have to be sent or run again. Set the policy to noeviction.`;
      const keys = new QueueKeys(queue, { isSharded });
      return { keys, ...memory, warning: policy === 'noeviction' ? undefined : warning };
    } catch (error) {
      throw this.failure(error);
    } finally {
      client.disconnect();
    }
  }

  /** Its commands fail at once while Redis is away, so that the caller times the outage or starts over. */
  connectFailingFast(): Promise<Client> {
    return this.#connect({
      enableOfflineQueue: false,
      maxRetriesPerRequest: 0,
      commandTimeout: COMMAND_MILLISECONDS,
      reconnectOnError: (error) => (isNotPrimary(error) ? Reconnect.andFail : Reconnect.no),
    });
  }

  /** Its commands wait for as long as Redis is away, or is no primary. */
  connectWaiting(onNotPrimary: (error: Error) => void): Promise<Client> {
    return this.#connect({
      maxRetriesPerRequest: null,
      reconnectOnError(error) {
        if (!isNotPrimary(error)) return Reconnect.no;
        onNotPrimary(error);
        return Reconnect.andSendAgain;
      },
    });
  }

  async #createClient(options: RedisOptions): Promise<Client> {
    const { Redis, Cluster } = await loadPeers();
    const retryStrategy = (attempt: number) =>
      this.#reconnects ? Math.min(RETRY_STEP_MILLISECONDS * attempt, LONGEST_RETRY_MILLISECONDS) : null;
    if (!this.#isCluster) return new Redis({ ...this.#options, ...options, retryStrategy });
    // A cluster names the new primary itself.
    const { enableOfflineQueue = true, reconnectOnError: _, ...ofNodes } = options;
    const { host, port, ...credentials } = this.#options;
    return new Cluster([{ host, port }], {
      enableOfflineQueue,
      clusterRetryStrategy: retryStrategy,
      // A certificate is for the name, and not for its address.
      dnsLookup: (name, found) => found(null, name),
      redisOptions: { ...credentials, ...ofNodes },
    });
  }

  /** Fails at the first error. Once it has connected, the client reconnects for as long as it takes. */
  async #connect(options: RedisOptions): Promise<Client> {
    const client = await this.#createClient(options);
    let timer: NodeJS.Timeout | undefined;
    try {
      await new Promise((resolve, reject) => {
        timer = setTimeout(reject, CONNECT_MILLISECONDS, new Error('no answer'));
        // This listener stays: without one, ioredis prints each later error.
        client.on('error', reject);
        client.once('ready', resolve);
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
