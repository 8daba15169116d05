import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { batchFrom } from '../../src/cli/batch-options.js';
import { initCommand } from '../../src/cli/commands/init.js';
import { givenSettings, quoteFileFrom } from '../../src/cli/settings-options.js';
import { readSettings } from '../../src/node/files/settings-file.js';
import { coded } from '../support/fake-view.js';
import { scratchFolder } from '../support/scratch-folder.js';

afterEach(() => {
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

test("one's own default is used on request only, and is never written over", async () => {
  vi.stubEnv('XDG_CONFIG_HOME', scratchFolder());
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  const init = (line) => initCommand().parseAsync(line.split(' '), { from: 'user' });
  await expect(givenSettings({ config: 'mine' })).rejects.toThrow(coded('CONFIG_FILE_INVALID', 'init mine'));
  await init('mine --preset trader --set simulator.spread=0.0004');
  await expect(init('mine')).rejects.toThrow('exists');
  expect(await givenSettings({})).toEqual({});
  expect(await givenSettings({ config: 'mine', seed: 2 })).toEqual({
    preset: 'trader',
    seed: 2,
    simulator: { spread: 0.0004 },
  });
});

test('a settings file may name its quotes, from its own folder, for a command that names none', async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'plans'));
  const config = join(folder, 'plans/spy.json');
  writeFileSync(config, JSON.stringify({ quotes: '../spy.csv', seed: 4 }));
  expect(await quoteFileFrom(undefined, { config })).toBe(join(folder, 'spy.csv'));
  expect(await quoteFileFrom('other.csv', { config })).toBe('other.csv');
  expect(await batchFrom([], { config })).toEqual({ files: join(folder, 'spy.csv'), settings: { seed: 4 } });
  expect(await readSettings(config)).toEqual({ seed: 4 });
  await expect(quoteFileFrom(undefined, {})).rejects.toThrow(coded('USAGE_NO_QUOTES', 'Name a quote file'));
  writeFileSync(config, '{ "quotes": 5 }');
  await expect(readSettings(config)).rejects.toThrow(coded('CONFIG_FILE_INVALID', '"quotes" must be'));
});
