import { createReadStream } from 'node:fs';
import { createRequire } from 'node:module';
import { relative, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { AdaptiveMarketError, messageOf } from '../core/errors.js';
import { resolveSettings, type Settings } from '../model/settings.js';
import { fileError, refuseAdaptiveModelerFile } from './models/file-error.js';

const MAX_BYTES = 1024 * 1024;

function parse(bytes: Buffer): Settings {
  const invalid = (problem: string) =>
    new AdaptiveMarketError(
      'CONFIG_FILE_INVALID',
      `${problem}. "adaptive-market init" writes a settings file to start from.`,
    );
  if (bytes.length > MAX_BYTES) throw invalid('It is larger than 1 MiB, which no settings file is');
  // Windows PowerShell redirects output as UTF-16.
  const text = new TextDecoder(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8').decode(bytes);
  let content: unknown;
  try {
    content = JSON.parse(text);
  } catch (error) {
    throw invalid(text.includes('\0') ? 'It is not text' : `It is not valid JSON (${messageOf(error)})`);
  }
  if (typeof content !== 'object' || content === null || Array.isArray(content))
    throw invalid('It must hold one JSON object');
  const { $schema: _forEditors, ...settings } = content as Settings & { $schema?: unknown };
  resolveSettings(settings);
  return settings;
}

/** Reads and checks a JSON settings file. It gives only what the file sets, with no defaults filled in. */
export async function readSettings(path: string): Promise<Settings> {
  refuseAdaptiveModelerFile(path);
  const bytes = await buffer(createReadStream(path, { end: MAX_BYTES })).catch((error) =>
    Promise.reject(fileError('read', path, error)),
  );
  try {
    return parse(bytes);
  } catch (error) {
    throw error instanceof AdaptiveMarketError
      ? new AdaptiveMarketError(error.code, `${path}: ${error.message}`)
      : error;
  }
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
