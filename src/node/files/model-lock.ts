import { existsSync } from 'node:fs';
import { rm, utimes, writeFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError } from './file-error.js';
import { ABANDONED_AFTER, newSideFile, sweepSideFiles } from './side-files.js';
import { realPathOf } from './write-atomically.js';

/** Two that start at once see each other and both step back, each for a random time of up to so many milliseconds. */
const LONGEST_PAUSE = 100;
const TRIES = 4;

/** The sole right to change a model file and its export. */
export interface ModelLock {
  /** A process that was suspended for long may have been taken for dead. */
  assertHeld(): void;
  release(): Promise<void>;
}

function hold(path: string, lockFile: string): ModelLock {
  const touch = () => utimes(lockFile, new Date(), new Date()).catch(() => {});
  const heartbeat = setInterval(touch, ABANDONED_AFTER / 20).unref();
  return {
    assertHeld() {
      if (existsSync(lockFile)) return;
      throw new AdaptiveMarketError(
        'UPDATE_LOCKED',
        `The lock on ${path} is gone, so another process may have changed it. Nothing more was saved: update it again.`,
      );
    },
    async release() {
      clearInterval(heartbeat);
      await rm(lockFile, { force: true });
    },
  };
}

/** Each process first puts down its own lock file and then looks for others, so two can never both find none. */
export async function lockModel(path: string): Promise<ModelLock> {
  const target = realPathOf(path);
  for (let attempt = 1; ; attempt++) {
    const own = newSideFile(target, 'lock');
    const locks = await writeFile(own, '', { flag: 'wx' })
      .then(() => sweepSideFiles(target, 'lock'))
      .catch((error) => Promise.reject(fileError('write', path, error)));
    const other = locks.find((lock) => lock.path !== own);
    if (!other) return hold(path, own);
    await rm(own, { force: true });
    if (attempt === TRIES) {
      throw new AdaptiveMarketError(
        'UPDATE_LOCKED',
        `${path} is being updated by process ${other.pid}. Wait for it to end. If it has ended, remove ${other.path}.`,
      );
    }
    await sleep(LONGEST_PAUSE * Math.random());
  }
}
