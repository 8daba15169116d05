import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { givenSettings } from '../../../src/cli/settings-options.js';
import { readSettings } from '../../../src/node/files/settings-file.js';
import { scratchFolder } from '../../support/scratch-folder.js';

function written(content, name = 'settings.json') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

test.each(['utf8', 'utf16le'])('a file in %s with a byte order mark gives only what it sets', async (encoding) => {
  const path = written(Buffer.from('\uFEFF{ "$schema": "x", "population": { "size": 50 } }', encoding));
  expect(await readSettings(path)).toEqual({ population: { size: 50 } });
});

test.each([
  ['{ "seed": 1, }', 'settings.json', 'CONFIG_FILE_INVALID'],
  ['[]', 'settings.json', 'CONFIG_FILE_INVALID'],
  ['{ "sead": 1 }', 'settings.json', 'CONFIG_UNKNOWN'],
  ['{ "population": { "size": -1 } }', 'settings.json', 'CONFIG_INVALID'],
  ['binary', 'old.acn', 'FILE_ADAPTIVE_MODELER'],
])('%s in %s is refused, naming the file', async (content, name, code) => {
  await expect(readSettings(written(content, name))).rejects.toMatchObject({
    code,
    message: expect.stringContaining(name),
  });
});

test('--set lies over the flags, and they over the file', async () => {
  const config = written('{ "seed": 1, "warmUpBars": 5, "population": { "size": 50, "fixedFee": 2 } }');
  const set = ['population.fixedFee=.5', 'start=2001-02-03', 'genome.genes.>==false', 'skipNonPositive=false'];
  expect(await givenSettings({ config, seed: 2, skipNonPositive: true, set })).toEqual({
    seed: 2,
    warmUpBars: 5,
    start: '2001-02-03',
    skipNonPositive: false,
    population: { size: 50, fixedFee: 0.5 },
    genome: { genes: { '>=': false } },
  });
});
