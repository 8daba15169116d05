import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { lockModel } from '../../../src/node/files/model-lock.js';
import { newSideFile } from '../../../src/node/files/side-files.js';
import { failWith } from '../../support/failing-files.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { thrownCode } from '../../support/snapshots.js';

const LOCKED = { code: 'UPDATE_LOCKED' };
/** Above the highest that any system gives out. */
const NO_PROCESS = 2 ** 30;

function setUp() {
  const folder = scratchFolder();
  return { folder, path: join(folder, 'a.model') };
}

const leaveLock = (path) =>
  fs.writeFileSync(newSideFile(path, 'lock').replace(`-${process.pid}-`, `-${NO_PROCESS}-`), '');

describe('lockModel', () => {
  it('lets exactly one of several in, and the next once it has left', async () => {
    const { folder, path } = setUp();
    const outcomes = await Promise.allSettled([1, 2, 3, 4, 5].map(() => lockModel(path)));
    const held = outcomes.flatMap(({ value }) => value ?? []);
    expect(held).toHaveLength(1);
    for (const { reason } of outcomes) if (reason) expect(reason).toMatchObject(LOCKED);
    await held[0].release();
    await (await lockModel(path)).release();
    expect(fs.readdirSync(folder)).toEqual([]);
  });

  it('takes over from a holder that has been silent for long, which can tell', async () => {
    const { folder, path } = setUp();
    const first = await lockModel(path);
    fs.utimesSync(join(folder, fs.readdirSync(folder)[0]), 1, 1);
    const second = await lockModel(path);
    expect(thrownCode(first.assertHeld)).toBe('UPDATE_LOCKED');
    await first.release();
    expect(second.assertHeld).not.toThrow();
    await second.release();
  });

  it('takes over from a dead process, but not from one in another container, which it cannot see', async () => {
    const { path } = setUp();
    leaveLock(path);
    await (await lockModel(path)).release();
    const elsewhere = vi.spyOn(fs, 'readlinkSync').mockReturnValue('pid:[7]');
    syncBuiltinESMExports();
    leaveLock(path);
    elsewhere.mockRestore();
    syncBuiltinESMExports();
    await expect(lockModel(path)).rejects.toMatchObject(LOCKED);
  });

  it.each([11, -11])("holds while the clock is %i minutes off the file system's", async (minutes) => {
    const { folder, path } = setUp();
    const trueTime = Date.now();
    vi.useFakeTimers({ toFake: ['Date', 'setInterval', 'clearInterval'], now: trueTime + minutes * 60_000 });
    onTestFinished(() => void vi.useRealTimers());
    const lock = await lockModel(path);
    const file = join(folder, fs.readdirSync(folder)[0]);
    fs.utimesSync(file, 1, 1);
    vi.advanceTimersByTime(30_000);
    await vi.waitUntil(() => Math.abs(fs.statSync(file).mtimeMs - trueTime) < 60_000);
    await expect(lockModel(path)).rejects.toMatchObject(LOCKED);
    expect(lock.assertHeld).not.toThrow();
    await lock.release();
  });

  it('is not lost to a drive that cannot answer', async () => {
    const lock = await lockModel(setUp().path);
    const recover = failWith('ESTALE', 'statSync');
    expect(lock.assertHeld).not.toThrow();
    recover();
    await lock.release();
  });
});
