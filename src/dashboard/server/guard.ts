import { randomBytes, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { AdaptiveMarketError } from '../../core/errors.js';
import { LIMITS } from '../layout-rules.js';

export const LOOPBACK = '127.0.0.1';

/** A request that is turned away with an HTTP status of its own. */
export class Refusal extends AdaptiveMarketError {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super('DASHBOARD_REFUSED', message);
  }
}

export const SECURITY_HEADERS = {
  'content-security-policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'cache-control': 'no-store',
  'cross-origin-resource-policy': 'same-origin',
  // The address holds the token. With `no-referrer`, some browsers would send the page's own origin as "null".
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

export function newToken(): string {
  return randomBytes(18).toString('hex');
}

function isToken(given: string, token: string): boolean {
  const [one, other] = [Buffer.from(given), Buffer.from(token)];
  return one.length === other.length && timingSafeEqual(one, other);
}

/**
 * Gives what follows the token in the path of a request that may pass. The Host check stops a site whose name was
 * made to point at this machine, and the Origin check any other site's page.
 */
export function admit({ headers, url = '', socket }: IncomingMessage, token: string): string {
  const ports = socket.localPort === 80 ? ['', ':80'] : [`:${socket.localPort}`];
  if (![LOOPBACK, 'localhost'].some((name) => ports.some((port) => headers.host === name + port))) {
    throw new Refusal(403, 'The dashboard answers only to its own address. Open the one that was printed.');
  }
  if (headers.origin !== undefined && headers.origin !== `http://${headers.host}`) {
    throw new Refusal(403, 'The dashboard takes no requests from other sites. Open the address that was printed.');
  }
  const [, given = '', path = ''] = /^\/([^/?]*)([^?]*)/.exec(url) ?? [];
  if (!isToken(given, token)) {
    throw new Refusal(403, 'The address lacks the token of this dashboard. Open the whole address that was printed.');
  }
  return path;
}

export async function readJson(request: IncomingMessage): Promise<unknown> {
  if (!/^application\/json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new Refusal(415, 'The request is not marked as JSON. Send it as application/json.');
  }
  const tooLarge = () => new Refusal(413, `The request is over ${LIMITS.requestBytes / 1024} kB. Send less at once.`);
  if (Number(request.headers['content-length']) > LIMITS.requestBytes) throw tooLarge();
  const chunks: Buffer[] = [];
  let size = 0;
  // Left open on a refusal, so that the answer can still be sent.
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    if (size > LIMITS.requestBytes) throw tooLarge();
    chunks.push(chunk);
  }
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new Refusal(400, 'The request is not valid JSON. Reload the page.');
  }
}
