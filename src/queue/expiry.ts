import type { Client } from './redis-server.js';

/** How long Redis keeps what nobody comes back for. BullMQ itself lets nothing expire. */
export const KEEP_SECONDS = 7 * 86_400;

const RENEW = `for _, key in ipairs(KEYS) do redis.call('EXPIRE', key, ${KEEP_SECONDS}) end`;
const START = `for _, key in ipairs(KEYS) do
  if redis.call('TTL', key) == -1 then redis.call('EXPIRE', key, ${KEEP_SECONDS}) end
end`;

/** Counts the time of these keys from now. */
export async function renewExpiry(client: Client, keys: readonly string[]): Promise<void> {
  await client.eval(RENEW, keys.length, ...keys);
}

/** Does so only for those that would never expire. */
export async function ensureExpiry(client: Client, keys: readonly string[]): Promise<void> {
  await client.eval(START, keys.length, ...keys);
}
