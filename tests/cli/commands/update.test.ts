import { appendFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Model } from '../../../src/index.js';
import { loadModel, saveModel } from '../../../src/node.js';
import { dailyBars } from '../../support/bars.js';
import { commandFolder, eventually, quoteRows, quoteText } from '../../support/command.js';
import { areSameBytes, smallSettings, stepAll } from '../../support/snapshots.js';

const bars = dailyBars(160, { momentum: 0.3 });
const KEEP =
  '--config small.json --save a.model --export out.csv --series forecast.price forecast.signal population.wealth';
const FILES = ['a.model', 'out.csv', 'quotes.csv', 'small.json'];
const halved = (bar) => ({ ...bar, open: bar.open / 2, high: bar.high / 2, low: bar.low / 2, close: bar.close / 2 });

const made = new Map();

/** The model and the export that one run over the first bars leaves. */
function afterRun(count, flags = '') {
  if (!made.has(count + flags)) {
    const folder = commandFolder();
    folder.write('quotes.csv', quoteText(bars.slice(0, count)));
    expect(folder.run(`run quotes.csv ${KEEP} ${flags}`).status).toBe(0);
    made.set(count + flags, { model: folder.bytes('a.model'), rows: folder.read('out.csv') });
  }
  return made.get(count + flags);
}

/** A model at bar 100, moved to another folder, where the quotes have grown. */
function dueForUpdate(quotes = bars, flags = '') {
  const folder = commandFolder();
  const { model, rows } = afterRun(100, flags);
  folder.write('a.model', model);
  folder.write('out.csv', rows);
  folder.write('quotes.csv', quoteText(quotes));
  return folder;
}

function expectAsAfterRun(folder, count, flags = '') {
  expect(folder.read('out.csv')).toBe(afterRun(count, flags).rows);
  expect(areSameBytes(folder.bytes('a.model'), afterRun(count, flags).model)).toBe(true);
  expect(folder.list()).toEqual(FILES);
}

const savedBars = async (folder) => (await loadModel(folder.path('a.model'))).barCount;

describe('update', () => {
  it('warns when a file of only new bars leaves one out', () => {
    expect(dueForUpdate(bars.slice(100)).run('update a.model').stderr).toBe('');
    expect(dueForUpdate(bars.slice(101)).run('update a.model').stderr).toContain(
      'Bar 101: A quote was due at 2000-05-22, but the next is of 2000-05-23.',
    );
  });

  it.each(['', '--runs 2'])('leaves what one run over all bars does, and then changes nothing (%s)', (flags) => {
    const folder = dueForUpdate(bars, flags);
    expect(JSON.parse(folder.run('update a.model --json').stdout)).toMatchObject({ bars: 160, newBars: 60 });
    expectAsAfterRun(folder, 160, flags);
    const stamps = () => FILES.map((name) => statSync(folder.path(name), { bigint: true }).ctimeNs);
    const before = stamps();
    expect(folder.run('update a.model quotes.csv --export out.csv').stdout).toContain('160 bars (none new)');
    expect(stamps()).toEqual(before);
  });

  it('refuses revised prices, naming the bar, until they are accepted once', () => {
    const folder = dueForUpdate(bars.with(49, { ...bars[49], close: bars[49].high + 1, high: bars[49].high + 1 }));
    const { status, stderr } = folder.run('update a.model');
    expect(status).toBe(1);
    expect(stderr).toContain(`Bar 50 (2000-03-10) was revised: its close was ${bars[49].close}`);
    expectAsAfterRun(folder, 100);
    expect(folder.run('update a.model --accept-revisions').status).toBe(0);
    expect(folder.read('out.csv')).toBe(afterRun(160).rows);
    expect(folder.run('update a.model').status).toBe(0);
  });

  it('takes a file of only new bars from standard input, and a change of settings', async () => {
    const folder = dueForUpdate();
    folder.run('update a.model - --set signals.allowShort=false --no-export', {
      input: quoteText(bars.slice(100, 130)),
    });
    expect(JSON.parse(folder.run('update a.model --json').stdout).newBars).toBe(30);
    expect((await loadModel(folder.path('a.model'))).settingChanges()).toEqual([
      { bar: 100, setting: 'signals.allowShort', from: true, to: false },
    ]);
    expect(folder.read('out.csv')).toBe(afterRun(100).rows);
  });

  it('exports the bars that a program added in between', async () => {
    const folder = dueForUpdate();
    const model = await loadModel(folder.path('a.model'));
    stepAll(model, bars.slice(100, 120));
    await saveModel(model, folder.path('a.model'));
    folder.run('update a.model');
    expectAsAfterRun(folder, 160);
  });

  it('goes on with only the new rows in an export that was taken away, and with all when asked', () => {
    const folder = dueForUpdate();
    const lines = afterRun(160).rows.split('\n');
    rmSync(folder.path('out.csv'));
    expect(folder.run('update a.model').stderr).toContain('out.csv is gone');
    expect(folder.read('out.csv').split('\n')).toEqual([lines[0], ...lines.slice(101)]);
    rmSync(folder.path('out.csv'));
    folder.run('update a.model --export out.csv');
    expectAsAfterRun(folder, 160);
  });

  it('needs the quote file of a model that the library saved, and its plug-ins', async () => {
    const folder = dueForUpdate();
    await saveModel(new Model(smallSettings()), folder.path('b.model'));
    expect(folder.run('update b.model')).toMatchObject({ status: 2, stderr: expect.stringContaining('MODEL QUOTES') });
    const library = new URL('../../../dist/index.js', import.meta.url);
    folder.write(
      'genes.mjs',
      `import { defineGene } from '${library}';
       export const genes = [defineGene({ name: 'odd', returns: 'Bool', args: [], evaluate: ({ bar }) => bar % 2 === 1 })];`,
    );
    folder.run('run quotes.csv --config small.json --plugin genes.mjs --save b.model');
    expect(folder.run('update b.model').stderr).toContain('SNAPSHOT_GENE_MISSING');
    expect(folder.run('update b.model --plugin genes.mjs').status).toBe(0);
  });

  it('loses no model, and neither loses nor repeats a row, wherever it is killed', () => {
    const states = new Set();
    for (let nth = 1; ; nth++) {
      const folder = dueForUpdate();
      if (folder.runAndKill('update a.model', nth).signal !== 'SIGKILL') break;
      const saved = [100, 160].find((count) => areSameBytes(folder.bytes('a.model'), afterRun(count).model));
      const exported = [100, 160].find((count) => folder.read('out.csv') === afterRun(count).rows) ?? 'torn';
      states.add(`model ${saved}, export ${exported}`);
      expect(folder.run('update a.model').status).toBe(0);
      expectAsAfterRun(folder, 160);
    }
    expect([...states]).toEqual(['model 100, export torn', 'model 100, export 160', 'model 160, export 160']);
  });
});

describe('run --save', () => {
  it('leaves the old model or the new one, wherever it is killed', async () => {
    const folder = dueForUpdate();
    const found = new Set();
    for (let nth = 1; nth <= 4; nth++) {
      expect(folder.runAndKill('run quotes.csv --config small.json --save a.model', nth).signal).toBe('SIGKILL');
      found.add(await savedBars(folder));
      for (const name of folder.list()) if (name.startsWith('.')) rmSync(folder.path(name));
    }
    expect([...found]).toEqual([100, 160]);
  });
});

describe('following', () => {
  it('prints and exports each bar, keeps other updates out, and saves on Ctrl-C', async () => {
    const folder = commandFolder();
    folder.write('quotes.csv', quoteText(bars.slice(0, 100)));
    const running = folder.start(`run quotes.csv ${KEEP} --follow --json`);
    await eventually(() => expect(running.stdout).toContain('"bars":100'));
    appendFileSync(folder.path('quotes.csv'), quoteRows(bars.slice(100)));
    await eventually(() => expect(running.stdout).toContain('"bars":160'));
    expect(folder.read('out.csv')).toBe(afterRun(160).rows);
    expect(await savedBars(folder)).toBe(100);
    expect(folder.run('update a.model')).toMatchObject({
      status: 3,
      stderr: expect.stringContaining(`process ${running.child.pid}`),
    });

    running.child.kill('SIGINT');
    expect(await running.ended).toBe(0);
    expectAsAfterRun(folder, 160);
    const lines = running.stdout
      .trimEnd()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(lines.map((line) => line.bars)).toEqual([...Array.from({ length: 61 }, (_, index) => 100 + index), 160]);
    expect(lines.at(-1).verdict).toBeDefined();
  });

  it('goes on from its last checkpoint after a kill', async () => {
    const folder = dueForUpdate(bars.slice(0, 110));
    const running = folder.start('update a.model --follow --checkpoint-seconds 0.1');
    await eventually(() => expect(running.stdout).toContain('forecast'));
    appendFileSync(folder.path('quotes.csv'), quoteRows(bars.slice(110, 130)));
    await eventually(async () => expect(await savedBars(folder)).toBe(130));
    running.child.kill('SIGKILL');
    await running.ended;
    folder.write('quotes.csv', quoteText(bars));
    folder.run('update a.model');
    expectAsAfterRun(folder, 160);
  });

  it('goes on in the new prices when the file is replaced after a split, and stops at other prices', async () => {
    const folder = dueForUpdate(bars.slice(0, 100));
    const running = folder.start('update a.model --follow --json');
    await eventually(() => expect(running.stdout).toContain('"bars":100'));
    appendFileSync(folder.path('quotes.csv'), quoteRows(bars.slice(100, 130)));
    await eventually(() => expect(running.stdout).toContain('"bars":130'));
    const replaceWith = (others) => {
      folder.write('other.csv', quoteText(others));
      renameSync(folder.path('other.csv'), folder.path('quotes.csv'));
    };
    replaceWith(bars.slice(0, 140).map(halved));
    await eventually(() => expect(running.stdout).toContain('"bars":140'));
    expect(running.stderr).toContain('by a factor of 0.5, as an adjustment for a split does');
    replaceWith(dailyBars(160, { seed: 9 }));
    expect(await running.ended).toBe(1);
    expect(running.stderr).toContain('UPDATE_PRICES_REVISED');
    const model = await loadModel(folder.path('a.model'));
    expect(model.history('security.price').map(({ value }) => value)).toEqual(
      bars.slice(0, 140).map(({ close }) => close / 2),
    );
    expect(folder.read('out.csv').trim().split('\n')).toHaveLength(141);
  });

  it('follows standard input to its end', () => {
    const folder = dueForUpdate();
    const { stdout } = folder.run('update a.model - --follow', { input: quoteText(bars) });
    expect(stdout.match(/^2000-.* forecast /gm)).toHaveLength(61);
    expectAsAfterRun(folder, 160);
  });
});
