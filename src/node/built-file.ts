// For a `new URL(name, import.meta.url)` or a `new Worker(file)` that it cannot work out, Turbopack compiles every file
// of the package, and fails. So neither is spelled out anywhere in the library.
import { existsSync } from 'node:fs';
import type { Worker, WorkerOptions } from 'node:worker_threads';
import { AdaptiveMarketError, type ErrorCode } from '../core/errors.js';

/** The path of a file that the build puts beside this code; undefined in a bundle that has lost its own address. */
export function builtFile(name: string): string | undefined {
  if (!import.meta.url) return undefined;
  const path = process.getBuiltinModule('node:path');
  return path.join(path.dirname(process.getBuiltinModule('node:url').fileURLToPath(import.meta.url)), name);
}

export function startThread(file: string, options: WorkerOptions): Worker {
  return new (process.getBuiltinModule('node:worker_threads').Worker)(file, options);
}

/** The build puts a thread's entry beside this code. CJS uses the ESM file too, since only plain data passes between threads. */
export function threadFile(name: string, code: ErrorCode, otherwise: string): string {
  const file = builtFile(name);
  if (file && existsSync(file)) return file;
  throw new AdaptiveMarketError(
    code,
    `The file ${name} is not beside the library's code. Keep adaptive-market out of your bundle (in Next.js, list it in serverExternalPackages), or ${otherwise}.`,
  );
}

/** Threads inherit Node's options, and refuse to load a file under `--input-type`. */
export function threadArguments(): string[] | undefined {
  return process.execArgv.some((option) => option.startsWith('--input-type')) ? [] : undefined;
}

/** Requires the installed file, out of the sight of bundlers. It throws in a bundle that has lost its own address. */
export function requireNearby(name: string): unknown {
  return process.getBuiltinModule('node:module').createRequire(import.meta.url)(name);
}
