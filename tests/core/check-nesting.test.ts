import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { givenSettings } from '../../src/cli/settings-options.js';
import { readLayout } from '../../src/dashboard/server/layout-files.js';
import { checkLayout } from '../../src/dashboard/server/resolve-layout.js';
import { defineSeries, Ensemble, Model, printRule } from '../../src/index.js';
import { loadBatch, readSettings, runBatch, saveBatch } from '../../src/node.js';
import { scratchFolder } from '../support/scratch-folder.js';
import { smallSettings } from '../support/snapshots.js';

const LEVELS = 50_000;

function deep(wrap) {
  let value = wrap(undefined);
  for (let level = 0; level < LEVELS; level++) value = wrap(value);
  return value;
}

function circular(wrap) {
  const value = {};
  return Object.assign(value, wrap(value));
}

const group = (population) => ({ population });
const model = new Model(smallSettings());
const codeOf = async (action) => {
  try {
    await action();
  } catch (error) {
    return error.code ?? error.message;
  }
};

describe.each(Object.entries({ deep, circular }))('what is %s gets a coded error', (_, make) => {
  const rule = make((inner) => ({ gene: 'not', args: inner ? [inner] : [] }));
  const dock = [make((inner) => ({ size: 1, split: [inner] }))];
  it.each([
    ['a model', 'CONFIG_INVALID', () => new Model(make(group))],
    ['an ensemble', 'CONFIG_INVALID', () => new Ensemble(make(group))],
    ['a change', 'CONFIG_INVALID', () => model.configure(make(group))],
    ['a test of genomes', 'CONFIG_INVALID', () => model.testGenomes(make(group))],
    ['a rule', 'GENE_SYNTAX', () => printRule(rule, { width: 40 })],
    ['a grid', 'BATCH_INVALID', () => runBatch({ files: 'a.csv', grid: { population: [make(group)] } })],
    [
      'a batch',
      'BATCH_INVALID',
      () => saveBatch({ files: 'a.csv', settings: make(group) }, join(scratchFolder(), 'b')),
    ],
    ['a layout', 'DASHBOARD_INVALID_LAYOUT', () => checkLayout({ version: 1, panels: {}, dock })],
    [
      "a layout's parameter",
      'DASHBOARD_INVALID_LAYOUT',
      () =>
        checkLayout({
          version: 1,
          panels: { v: { type: 'values', series: [{ name: 'security.price', params: make(group) }] } },
          dock: [],
        }),
    ],
    ['a parameter', 'SERIES_UNKNOWN_PARAMETER', () => model.value('security.price', make(group))],
    [
      "a series' defaults",
      'SERIES_INVALID_DEFINITION',
      () => model.value(defineSeries({ name: 'user.x', params: make(group), compute: () => 1 })),
    ],
  ])('as %s', async (_, code, action) => {
    expect(await codeOf(action)).toBe(code);
  });
});

it('so does a file or a flag that is too deep', async () => {
  const path = join(scratchFolder(), 'deep.json');
  writeFileSync(path, `${'{"population":'.repeat(LEVELS)}1${'}'.repeat(LEVELS)}`);
  const readers = [readSettings, loadBatch, readLayout, () => givenSettings({ set: [`${'a.'.repeat(LEVELS)}a=1`] })];
  expect(await Promise.all(readers.map((read) => codeOf(() => read(path))))).toEqual([
    'CONFIG_FILE_INVALID',
    'BATCH_FILE_INVALID',
    'DASHBOARD_INVALID_LAYOUT',
    'CONFIG_INVALID',
  ]);
});
