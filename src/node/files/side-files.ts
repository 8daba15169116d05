/**
 * Locks and half-written copies lie beside a model, as `.NAME.HOST-PID-RANDOM.lock` and `.tmp`. No name is ever used
 * twice, so removing what a dead process left can never hit a living one's file.
 */
import { createHash, randomBytes } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { systemCodeOf } from './quotes/quote-text.js';
import { removeIfPossible } from './retry.js';

type Kind = 'lock' | 'tmp';

/** A file that has not been touched for so many milliseconds is taken for abandoned, whoever made it. */
export const ABANDONED_AFTER = 10 * 60_000;
/** Some file systems keep times to two seconds. */
const TIME_GRAIN = 2000;
const OWNER = /^([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.(lock|tmp)$/;

/** The one that Linux starts with. */
const FIRST_NAMESPACE = 'pid:[4026531836]';

/** Containers may share a host name and still not see each other's processes. */
function pidNamespace(): string {
  try {
    return readlinkSync('/proc/self/ns/pid').replace(FIRST_NAMESPACE, '');
  } catch {
    return '';
  }
}

/** The same for all processes whose ids mean the same. */
const thisHost = () => createHash('sha256').update(hostname()).update(pidNamespace()).digest('hex').slice(0, 8);
const prefixOf = (path: string) => `.${basename(path)}.`;

export function newSideFile(path: string, kind: Kind): string {
  return join(dirname(path), `${prefixOf(path)}${thisHost()}-${process.pid}-${randomBytes(4).toString('hex')}.${kind}`);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return systemCodeOf(error) === 'EPERM';
  }
}

function isAbandoned(host: string, pid: number, age: number): boolean {
  if (age > ABANDONED_AFTER) return true;
  if (host !== thisHost()) return false;
  // In a container, every run may get the same process id.
  return pid === process.pid ? age > 1000 * process.uptime() + TIME_GRAIN : !isRunning(pid);
}

/**
 * Removes the abandoned side files of one kind, and lists the rest but `own`. That one was just made, and tells the
 * time on the file system's clock, which on a network drive may be far from this machine's.
 */
export async function sweepSideFiles(path: string, kind: Kind, own: string): Promise<{ path: string; pid: number }[]> {
  const prefix = prefixOf(path);
  const now = (await stat(own)).mtimeMs;
  const living = [];
  for (const name of await readdir(dirname(path))) {
    const [, host, pid, suffix] = (name.startsWith(prefix) && OWNER.exec(name.slice(prefix.length))) || [];
    const file = { path: join(dirname(path), name), pid: Number(pid) };
    if (suffix !== kind || file.path === own) continue;
    const status = await stat(file.path).catch(() => undefined);
    if (!status) continue;
    if (isAbandoned(host, file.pid, now - status.mtimeMs)) await removeIfPossible(file.path);
    else living.push(file);
  }
  return living;
}
