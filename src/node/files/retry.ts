import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemCodeOf } from './quotes/quote-text.js';

/** They add up to about four seconds. */
const PAUSES = [15, 30, 60, 125, 250, 500, 1000, 2000];
/** Another program has the file open, or a network drive has lost track of it. */
const PASSING = ['EBUSY', 'ESTALE', 'EAGAIN'];
/** So Windows refuses to replace or remove a file that a virus scanner is reading, and so may a drive that it shares. */
const DENIED = ['EPERM', 'EACCES'];

async function retry<Result>(action: () => Result | Promise<Result>, codes: readonly unknown[]): Promise<Result> {
  for (const pause of PAUSES) {
    try {
      return await action();
    } catch (error) {
      if (!codes.includes(systemCodeOf(error))) throw error;
      await sleep(pause);
    }
  }
  return action();
}

/** Repeats what opens, reads or writes a file, for as long as its failure may pass. */
export function retryAccess<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  return retry(action, PASSING);
}

/** The same for what renames or removes one. */
export function retryMove<Result>(action: () => Result | Promise<Result>): Promise<Result> {
  return retry(action, [...PASSING, ...DENIED]);
}

/** For a file whose staying does no harm. */
export function removeIfPossible(path: string): Promise<void> {
  return retryMove(() => rm(path, { force: true })).catch(() => {});
}
