// For a `new URL(name, import.meta.url)` or a `new Worker(file)` that it cannot work out, Turbopack compiles every file
// of the package, and fails. So neither is spelled out anywhere in the library.
import type { Worker, WorkerOptions } from 'node:worker_threads';

/** The path of a file that the build puts beside this code; undefined in a bundle that has lost its own address. */
export function builtFile(name: string): string | undefined {
  if (!import.meta.url) return undefined;
  const path = process.getBuiltinModule('node:path');
  return path.join(path.dirname(process.getBuiltinModule('node:url').fileURLToPath(import.meta.url)), name);
}

export function startThread(file: string, options: WorkerOptions): Worker {
  return new (process.getBuiltinModule('node:worker_threads').Worker)(file, options);
}
