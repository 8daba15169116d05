import { rmSync, statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError } from './file-error.js';
import { systemCodeOf } from './quotes/quote-text.js';
import { realPathOf } from './real-path.js';
import { removeIfPossible, retryAccess } from './retry.js';
import { ABANDONED_AFTER, newSideFile, sweepSideFiles } from './side-files.js';

/** Those that start at once see each other, and wait for a random time of up to so many milliseconds. */
const LONGEST_PAUSE = 100;
const TRIES = 6;

/** The sole right to change a model file and its export. */
export interface ModelLock {
  /** A process that was suspended for long may have been taken for dead. */
  assertHeld(): void;
  release(): Promise<void>;
}

/** The lock files that this process has put down. They go with it, even if it exits in mid-work. */
const ownFiles = new Set<string>();

function removeOwnFiles(): void {
  try {
    for (const file of ownFiles) rmSync(file, { force: true });
  } catch {
    // The next process sweeps them.
  }
}

async function putDown(file: string): Promise<void> {
  if (ownFiles.size === 0) process.once('exit', removeOwnFiles);
  ownFiles.add(file);
  await writeFile(file, '');
}

async function takeAway(file: string): Promise<void> {
  await removeIfPossible(file);
  ownFiles.delete(file);
  if (ownFiles.size === 0) process.off('exit', removeOwnFiles);
}

/** A drive that cannot answer just now has not lost the file. */
function isGone(file: string): boolean {
  try {
    return !statSync(file);
  } catch (error) {
    return systemCodeOf(error) === 'ENOENT';
  }
}

function hold(path: string, lockFile: string): ModelLock {
  // A write is dated by the file system's clock, and `utimes` by this machine's.
  const touch = () => writeFile(lockFile, '\n', { flag: 'r+' }).catch(() => {});
  const heartbeat = setInterval(touch, ABANDONED_AFTER / 20).unref();
  return {
    assertHeld() {
      if (!isGone(lockFile)) return;
      throw new AdaptiveMarketError(
        'UPDATE_LOCKED',
        `The lock on ${path} is gone, so another process may have changed it. Nothing more was saved: update it again.`,
      );
    },
    release() {
      clearInterval(heartbeat);
      return takeAway(lockFile);
    },
  };
}

/** Each process first puts down its own lock file and then looks for others, so two can never both find none. */
export async function lockModel(path: string): Promise<ModelLock> {
  const target = realPathOf(path);
  let own = newSideFile(target, 'lock');
  try {
    for (let attempt = 1; ; attempt++) {
      const others = await retryAccess(() => putDown(own).then(() => sweepSideFiles(target, 'lock', own)));
      if (others.length === 0) return hold(path, own);
      if (attempt === TRIES) {
        throw new AdaptiveMarketError(
          'UPDATE_LOCKED',
          `${path} is being updated by process ${others[0].pid}. Wait for it to end. If it has ended, remove ${others[0].path}.`,
        );
      }
      // The first by name stands its ground, so that they do not all keep stepping back.
      if (others.some((other) => other.path < own)) {
        await takeAway(own);
        own = newSideFile(target, 'lock');
      }
      await sleep(LONGEST_PAUSE * Math.random());
    }
  } catch (error) {
    await takeAway(own);
    throw fileError('write', path, error);
  }
}
