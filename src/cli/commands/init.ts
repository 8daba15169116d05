import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Command } from 'commander';
import { fileError } from '../../node/files/file-error.js';
import { realPathOf } from '../../node/files/real-path.js';
import { settingsFileText } from '../../node/files/settings-file.js';
import { writeNewFile } from '../../node/files/write-atomically.js';
import {
  addSettingsOptions,
  OWN_SETTINGS,
  ownSettingsFile,
  type SettingsFlags,
  settingsFrom,
} from '../settings-options.js';
import { notify, print } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market init
  adaptive-market init large.json --set population.size=20000
  adaptive-market run spy.csv --config large.json
  adaptive-market init mine --preset trader --set simulator.spread=0.0004
  adaptive-market run spy.csv --config mine`;

/** It holds only what was given, so that it suits portfolios, other presets and later versions too. */
async function writeOwnSettings(settings: object): Promise<void> {
  const path = ownSettingsFile();
  await mkdir(dirname(path), { recursive: true }).catch((error) => Promise.reject(fileError('write', path, error)));
  await writeNewFile(path, `${JSON.stringify(settings, null, 2)}\n`);
  notify(`Wrote ${path}. It is used only where you pass --config ${OWN_SETTINGS}.`);
}

export function initCommand(): Command {
  const command = new Command('init')
    .description('Write a settings file that spells out the defaults, to edit and pass with --config.')
    .argument('[file]', `A new file, ${OWN_SETTINGS} for your own default, or - for standard output.`, 'settings.json')
    .addHelpText('after', EXAMPLES);
  return addSettingsOptions(command).action(async (file: string, flags: SettingsFlags) => {
    const { settings } = await settingsFrom(flags);
    if (file === OWN_SETTINGS) return writeOwnSettings(settings);
    const text = settingsFileText(settings, realPathOf(dirname(file)));
    if (file === '-') return print(text.trimEnd());
    await writeNewFile(file, text);
    notify(`Wrote ${file}. Edit it, and pass it with --config.`);
  });
}
