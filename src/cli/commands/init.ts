import { dirname } from 'node:path';
import { Command } from 'commander';
import { realPathOf } from '../../node/files/real-path.js';
import { writeNewFile } from '../../node/files/write-atomically.js';
import { settingsFileText } from '../../node/settings-file.js';
import { addSettingsOptions, type SettingsFlags, settingsFrom } from '../settings-options.js';
import { notify, print } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market init
  adaptive-market init large.json --preset consensus --set population.size=20000
  adaptive-market run spy.csv --config large.json`;

export function initCommand(): Command {
  const command = new Command('init')
    .description('Write a settings file that spells out the defaults, to edit and pass with --config.')
    .argument('[file]', 'A file that does not exist yet, or - for standard output.', 'settings.json')
    .addHelpText('after', EXAMPLES);
  return addSettingsOptions(command).action(async (file: string, flags: SettingsFlags) => {
    const { settings } = await settingsFrom(flags);
    const text = settingsFileText(settings, realPathOf(dirname(file)));
    if (file === '-') return print(text.trimEnd());
    await writeNewFile(file, text);
    notify(`Wrote ${file}. Edit it, and pass it with --config.`);
  });
}
