import { pathToFileURL } from 'node:url';
import * as vm from 'node:vm';

/** Requires the installed file, out of the sight of bundlers. It throws in a bundle that has lost its own address. */
export function requireNearby(name: string): unknown {
  return process.getBuiltinModule('node:module').createRequire(import.meta.url)(name);
}

/** Loads a user's file, as ESM or CommonJS. Jest's sandbox has no `import()`, so there Node itself is asked. */
export async function loadFile(path: string): Promise<unknown> {
  const url = pathToFileURL(path).href;
  try {
    return await import(/* webpackIgnore: true */ /* @vite-ignore */ url);
  } catch (error) {
    if (!/^ERR_VM_DYNAMIC_IMPORT_CALLBACK/.test(Object(error).code)) throw error;
    const importModuleDynamically = vm.constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    return vm.runInThisContext('(url) => import(url)', { importModuleDynamically })(url);
  }
}
