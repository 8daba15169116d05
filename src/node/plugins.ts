import { access } from 'node:fs/promises';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as vm from 'node:vm';
import { AdaptiveMarketError, messageOf } from '../core/errors.js';
import type { Extensions } from '../model/extensions.js';
import { fileError } from './files/file-error.js';

/** Loads a user's file, as ESM or CommonJS. Jest's sandbox has no `import()`, so there Node itself is asked. */
async function loadFile(path: string): Promise<unknown> {
  const url = pathToFileURL(path).href;
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ url);
  } catch (error) {
    if (!/^ERR_VM_DYNAMIC_IMPORT_CALLBACK/.test(Object(error).code)) throw error;
    const importModuleDynamically = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    return vm.runInThisContext('(url) => import(url)', { importModuleDynamically })(url);
  }
}

async function loadPlugin(path: string): Promise<Extensions> {
  await access(path).catch((error) => Promise.reject(fileError('read', path, error)));
  let exported: Extensions & { default?: Extensions };
  try {
    exported = (await loadFile(path)) as typeof exported;
  } catch (cause) {
    throw new AdaptiveMarketError('CONFIG_PLUGIN_FAILED', `The plug-in ${path} failed to load: ${messageOf(cause)}`, {
      cause,
    });
  }
  // Node does not see every named export of a CommonJS module, but always has them on the default one.
  const { genes = exported.default?.genes, series = exported.default?.series } = exported;
  const lists = [genes, series].filter((list) => list !== undefined);
  if (lists.length > 0 && lists.every(Array.isArray)) return { genes, series };
  throw new AdaptiveMarketError(
    'CONFIG_PLUGIN_INVALID',
    `The plug-in ${path} must export a list named "genes", "series" or both, as in: export const genes = [defineGene({ ... })].`,
  );
}

/** Imports modules that export `genes`, `series` or both, and joins their lists. Paths are from the working folder. */
export async function loadPlugins(paths: readonly string[] = []): Promise<Required<Extensions>> {
  const plugins: Extensions[] = [];
  for (const path of new Set(paths.map((given) => resolve(given)))) plugins.push(await loadPlugin(path));
  return { genes: plugins.flatMap(({ genes = [] }) => genes), series: plugins.flatMap(({ series = [] }) => series) };
}
