import {
  chmodSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Ensemble, Model } from '../../../src/index.js';
import { loadModel, saveModel } from '../../../src/node.js';
import { dailyBars } from '../../support/bars.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { areSameBytes, smallSettings, stepAll } from '../../support/snapshots.js';

const bars = dailyBars(120);
const codeOf = (promise) =>
  promise.then(
    () => 'nothing was thrown',
    ({ code }) => code,
  );

describe('saveModel and loadModel', () => {
  it.each(Object.entries({ Model, Ensemble }))('keep any %s, in the format of a snapshot', async (_, Kind) => {
    const path = join(scratchFolder(), 'a.model');
    const model = new Kind(smallSettings());
    stepAll(model, bars.slice(0, 80));
    await saveModel(model, path);
    expect(areSameBytes(readFileSync(path), model.snapshot())).toBe(true);
    const loaded = await loadModel(path);
    expect(loaded).toBeInstanceOf(Kind);
    expect(stepAll(loaded, bars.slice(80))).toEqual(stepAll(model, bars.slice(80)));
  });

  it('keep a large model while it steps on', async () => {
    const path = join(scratchFolder(), 'a.model');
    const model = new Model(smallSettings({ preset: 'consensus', population: { size: 5000 }, evolution: {} }));
    stepAll(model, bars.slice(0, 50));
    const [before, saving] = [model.snapshot(), saveModel(model, path)];
    model.step(bars[50]);
    await saving;
    expect(areSameBytes(readFileSync(path), before)).toBe(true);
    expect((await loadModel(path)).step(bars[50])).toEqual(model.latest);
  });

  it('save the model as it was at the call, and the last of several calls', async () => {
    const folder = scratchFolder();
    const model = new Model(smallSettings());
    const saves = bars.slice(0, 6).map((bar) => {
      model.step(bar);
      return saveModel(model, join(folder, 'a.model'));
    });
    model.step(bars[6]);
    await Promise.all(saves);
    expect((await loadModel(join(folder, 'a.model'))).barCount).toBe(6);
    expect(readdirSync(folder)).toEqual(['a.model']);
  });

  it.skipIf(process.platform === 'win32')("keep a file's permissions and a link to it", async () => {
    const folder = scratchFolder();
    const [path, link] = [join(folder, 'a.model'), join(folder, 'link.model')];
    writeFileSync(path, '');
    chmodSync(path, 0o600);
    symlinkSync(path, link);
    await saveModel(new Model(smallSettings()), link);
    expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777]).toEqual([true, 0o600]);
    expect((await loadModel(path)).seed).toBe(7);
  });

  it('give coded errors', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'a.model');
    const model = new Model(smallSettings());
    expect(await codeOf(loadModel(path))).toBe('FILE_NOT_FOUND');
    expect(await codeOf(loadModel(folder))).toBe('FILE_UNREADABLE');
    expect(await codeOf(saveModel(model, folder))).toBe('FILE_UNWRITABLE');
    expect(await codeOf(saveModel(model, join(path, 'b.model')))).toBe('FILE_UNWRITABLE');
    expect(await codeOf(saveModel(path, model))).toBe('USAGE_INVALID_MODEL');
    await saveModel(model, path);
    writeFileSync(path, readFileSync(path).fill(1, 100, 104));
    await expect(loadModel(path)).rejects.toThrow(`${path}: The saved model is damaged: its checksum`);
    truncateSync(path, 2 ** 32 + 1);
    expect(await codeOf(loadModel(path))).toBe('SNAPSHOT_TOO_LARGE');
    truncateSync(path, 200);
    expect(await codeOf(loadModel(path))).toBe('SNAPSHOT_TRUNCATED');
  });
});
