import { readFile } from 'node:fs/promises';
import { basename, resolve } from 'node:path';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { digestOf } from './job.js';

export interface KnownPlugin {
  readonly path: string;
  readonly name: string;
  /** Of the module's own text, whatever its line ends. What it imports is not covered. */
  readonly digest: string;
}

export function identifyPlugins(paths: readonly string[]): Promise<KnownPlugin[]> {
  const identify = async (path: string) => {
    const text = await readFile(path, 'utf8').catch((cause: unknown) => {
      const message = `Cannot read the plug-in ${path} (${messageOf(cause)}). Give the path of the module's file.`;
      throw new AdaptiveMarketError('BATCH_PLUGIN_UNREADABLE', message, { cause });
    });
    return { path: resolve(path), name: basename(path), digest: digestOf(text.replaceAll('\r\n', '\n')) };
  };
  return Promise.all(paths.map(identify));
}
