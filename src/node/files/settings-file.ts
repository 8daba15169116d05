import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { resolveSettings, type Settings } from '../../model/settings.js';
import { readJsonFile } from './json-file.js';

const invalid = (problem: string) =>
  new AdaptiveMarketError(
    'CONFIG_FILE_INVALID',
    `${problem}. "adaptive-market init" writes a settings file to start from.`,
  );

/** What a settings file holds. `quotes` is the path of the quote file that it is for, if it names one. */
interface SettingsFile {
  settings: Settings;
  quotes: string | undefined;
}

function settingsIn(content: unknown, resolve: (settings: Settings) => unknown): SettingsFile {
  if (typeof content !== 'object' || content === null || Array.isArray(content))
    throw invalid('It must hold one JSON object');
  const { $schema: _forEditors, quotes, ...settings } = content as Settings & { $schema?: unknown; quotes?: unknown };
  if (quotes !== undefined && (typeof quotes !== 'string' || quotes === ''))
    throw invalid('Its "quotes" must be the path of a quote file');
  resolve(settings);
  return { settings, quotes };
}

/** `resolve` throws for settings that are not valid. */
export async function readSettingsFile(path: string, resolve: (settings: Settings) => unknown): Promise<SettingsFile> {
  const check = (content: unknown) => settingsIn(content, resolve);
  const { settings, quotes } = await readJsonFile(path, { noun: 'settings file', mostMebibytes: 1, invalid, check });
  return { settings, quotes: quotes === undefined || isAbsolute(quotes) ? quotes : join(dirname(path), quotes) };
}

/** Reads and checks a JSON settings file. It gives only what the file sets, with no defaults filled in. */
export async function readSettings(path: string): Promise<Settings> {
  return (await readSettingsFile(path, resolveSettings)).settings;
}

/** A settings file for `folder` that spells out the defaults, but for two that are chosen anew for each run. */
export function settingsFileText(given: Settings, folder: string): string {
  const resolved = resolveSettings(given);
  const schema = createRequire(import.meta.url).resolve('adaptive-market/settings.schema.json');
  const content = {
    $schema: relative(folder, schema).replaceAll(sep, '/'),
    ...resolved,
    seed: given.seed,
    simulator: { ...resolved.simulator, startBar: given.simulator?.startBar },
  };
  return `${JSON.stringify(content, null, 2)}\n`;
}

/** Where a user's own default of some kind is kept. It is read only on request, so that commands stay reproducible. */
export function ownFile(name: string): string {
  return join(process.env.XDG_CONFIG_HOME || join(homedir(), '.config'), 'adaptive-market', name);
}
