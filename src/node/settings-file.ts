import { createRequire } from 'node:module';
import { relative, sep } from 'node:path';
import { AdaptiveMarketError } from '../core/errors.js';
import { resolveSettings, type Settings } from '../model/settings.js';
import { readJsonFile } from './json-file.js';

const invalid = (problem: string) =>
  new AdaptiveMarketError(
    'CONFIG_FILE_INVALID',
    `${problem}. "adaptive-market init" writes a settings file to start from.`,
  );

function settingsIn(content: unknown, resolve: (settings: Settings) => unknown): Settings {
  if (typeof content !== 'object' || content === null || Array.isArray(content))
    throw invalid('It must hold one JSON object');
  const { $schema: _forEditors, ...settings } = content as Settings & { $schema?: unknown };
  resolve(settings);
  return settings;
}

/** `resolve` throws for settings that are not valid. */
export function readSettingsFor(path: string, resolve: (settings: Settings) => unknown): Promise<Settings> {
  const check = (content: unknown) => settingsIn(content, resolve);
  return readJsonFile(path, { noun: 'settings file', mostMebibytes: 1, invalid, check });
}

/** Reads and checks a JSON settings file. It gives only what the file sets, with no defaults filled in. */
export async function readSettings(path: string): Promise<Settings> {
  return readSettingsFor(path, resolveSettings);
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
