import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Model } from '../../../src/index.js';
import { ModelKeeper } from '../../../src/node/feeding/model-keeper.js';
import { loadModel, startExport } from '../../../src/node.js';
import { dailyBars } from '../../support/bars.js';
import { failWith, skipPauses } from '../../support/failing-files.js';
import { scratchFolder } from '../../support/scratch-folder.js';
import { smallSettings } from '../../support/snapshots.js';

const bars = dailyBars(60);
const HEADER = 'Bar,Date,Time,security.price\n';
const rows = (first, last) =>
  bars
    .slice(first - 1, last)
    .map(
      ({ time, close }, index) => `${first + index},${new Date(time).toISOString().slice(0, 10)},00:00:00,${close}\n`,
    )
    .join('');

/** A follower at bar 10. It has saved, unless `beforeSave` has kept it from that. */
async function following(beforeSave = (_) => {}) {
  skipPauses();
  const folder = fs.realpathSync(scratchFolder());
  const path = (name) => join(folder, name);
  const warnings = [];
  const open = async (model, more = {}) => {
    const keeper = await ModelKeeper.open(model, {
      file: { path: path('a.model'), lock: { assertHeld() {}, async release() {} } },
      isSaved: false,
      notes: {},
      onWarning: (text) => warnings.push(text),
      ...more,
    });
    onTestFinished(() => keeper.close());
    return keeper;
  };
  const model = new Model(smallSettings());
  const keeper = await open(model, {
    export: { path: path('out.csv'), columns: ['security.price'], dateFormat: 'iso' },
  });
  const stepTo = (last) => {
    while (model.barCount < last) {
      model.step(bars[model.barCount]);
      keeper.flushExport();
    }
  };
  stepTo(10);
  const prepared = beforeSave(path);
  await keeper.checkpoint();
  return {
    keeper,
    prepared,
    path,
    warnings,
    stepTo,
    list: () => fs.readdirSync(folder).sort(),
    read: (name = 'out.csv') => fs.readFileSync(path(name), 'utf8'),
    savedBars: async (name = 'a.model') => (await loadModel(path(name))).barCount,
    update: async () => (await open(await loadModel(path('a.model')))).save({ isFinal: true }),
  };
}

function replace(path, text) {
  fs.writeFileSync(`${path}~`, text);
  fs.renameSync(`${path}~`, path);
}

const moveAway = (path) => fs.renameSync(path, `${path}.old`);
const empty = (path) => fs.truncateSync(path);

describe('a followed export', () => {
  it.each([
    ['replaced by a copy with fewer old rows', (path) => replace(path, HEADER + rows(5, 10)), 5, undefined],
    ['replaced by an older copy', (path) => replace(path, HEADER + rows(1, 7)), 1, 'after bar 7'],
    ['written over with an older copy', (path) => fs.writeFileSync(path, HEADER + rows(1, 7).trimEnd()), 1, 'lost'],
    ['moved away', moveAway, 11, 'gone or empty'],
    ['emptied', empty, 11, 'gone or empty'],
  ])('loses no row when it is %s', async (_, meddle, first, warning) => {
    const { keeper, path, read, stepTo, warnings, update } = await following();
    meddle(path('out.csv'));
    stepTo(13);
    expect(read()).toBe(HEADER + rows(first, 13));
    await keeper.save({ isFinal: false });
    await update();
    expect(read()).toBe(HEADER + rows(first, 13));
    expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
  });

  it('is mended at the end, though no bar has come since', async () => {
    const { keeper, path, read } = await following();
    replace(path('out.csv'), HEADER + rows(1, 4));
    await keeper.save({ isFinal: false });
    expect(read()).toBe(HEADER + rows(1, 10));
  });

  it.each(['ESTALE', 'EBUSY', 'ENOSPC'])('holds its rows while writing gives %s, and warns once', async (code) => {
    const { read, stepTo, warnings } = await following();
    const recover = failWith(code, 'writeFileSync');
    stepTo(13);
    recover();
    stepTo(14);
    expect(read()).toBe(HEADER + rows(1, 14));
    expect(warnings).toEqual([expect.stringContaining('held'), expect.stringContaining('all its rows again')]);
  });

  it.each(['My notes\n', `${HEADER}7,another model\n`])(
    'leaves %j in its place alone, and loses nothing',
    async (text) => {
      const { keeper, path, read, stepTo, savedBars, update } = await following();
      replace(path('out.csv'), text);
      stepTo(13);
      await expect(keeper.save({ isFinal: false })).rejects.toThrow('out.unsaved.csv');
      expect([read(), read('out.unsaved.csv'), await savedBars()]).toEqual([text, HEADER + rows(11, 13), 13]);
      replace(path('out.csv'), HEADER + rows(1, 10));
      await update();
      expect(read()).toBe(HEADER + rows(1, 13));
    },
  );

  it.each([moveAway, empty])("goes on at its path too when it is the library's own (%#)", async (meddle) => {
    const path = join(scratchFolder(), 'out.csv');
    const model = new Model(smallSettings());
    const live = await startExport(model, path, ['security.price']);
    model.step(bars[0]);
    await live.flush();
    meddle(path);
    model.step(bars[1]);
    await live.close();
    expect(fs.readFileSync(path, 'utf8')).toBe(HEADER + rows(2, 2));
  });

  it.runIf(process.getuid?.() === 0)('keeps the owner and mode of the one that it replaces', async () => {
    const path = join(scratchFolder(), 'out.csv');
    fs.writeFileSync(path, HEADER);
    fs.chownSync(path, 1234, 2345);
    fs.chmodSync(path, 0o666);
    const asked = { path, columns: ['security.price'], dateFormat: 'iso' };
    const keeper = await ModelKeeper.open(new Model(smallSettings()), { export: asked, notes: {} });
    await keeper.save({ isFinal: true });
    keeper.close();
    expect(fs.statSync(path)).toMatchObject({ uid: 1234, gid: 2345, mode: 0o100666 });
  });
});

describe('files that another program holds', () => {
  const hold = () => failWith('EPERM', 'rename', (_, to) => !to.includes('unsaved'));

  it('do not end a follower, which keeps one copy of its model until they are free', async () => {
    const { keeper, prepared: letGo, list, read, stepTo, savedBars, warnings } = await following(hold);
    stepTo(12);
    await keeper.checkpoint();
    expect(list().filter((name) => name.endsWith('.model'))).toEqual(['a.unsaved.model']);
    expect(await savedBars('a.unsaved.model')).toBe(12);
    letGo();
    await keeper.checkpoint();
    stepTo(13);
    expect([list(), read(), await savedBars()]).toEqual([['a.model', 'out.csv'], HEADER + rows(1, 13), 12]);
    expect(warnings).toEqual(
      [/out\.csv.*Going on/, /a\.model.*Going on/, /works again/].map((text) => expect.stringMatching(text)),
    );
  });

  it('do not cost a run its results', async () => {
    const { keeper, read, savedBars, stepTo, warnings } = await following(hold);
    stepTo(12);
    await expect(keeper.save({ isFinal: true })).rejects.toThrow('a.unsaved.model');
    expect([read('out.unsaved.csv'), await savedBars('a.unsaved.model')]).toEqual([HEADER + rows(1, 12), 12]);
    expect(warnings.at(-1)).toContain('out.unsaved.csv');
  });
});
