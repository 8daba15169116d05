import { pathToFileURL } from 'node:url';
import * as vm from 'node:vm';

/** Jest runs CommonJS in a sandbox that has no `import()`. */
const isImportRefused = (error: unknown) => /^ERR_VM_DYNAMIC_IMPORT_CALLBACK/.test(Object(error).code);

/** Requires the installed file, out of the sight of bundlers. It throws in a bundle that has lost its own address. */
export function requireNearby(name: string): unknown {
  return process.getBuiltinModule('node:module').createRequire(import.meta.url)(name);
}

/** Loads a package when it is first needed. `load` spells out its `import()`, so that bundlers can follow it. */
export async function loadPackage<Exports>(name: string, load: () => Promise<Exports>): Promise<Exports> {
  try {
    return await load();
  } catch (error) {
    if (!isImportRefused(error)) throw error;
    return requireNearby(name) as Exports;
  }
}

/** Loads a user's file, as ESM or CommonJS. */
export async function loadFile(path: string): Promise<unknown> {
  const url = pathToFileURL(path).href;
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ url);
  } catch (error) {
    if (!isImportRefused(error)) throw error;
    const importModuleDynamically = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    return vm.runInThisContext('(url) => import(url)', { importModuleDynamically })(url);
  }
}
