import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The path of a file that the build puts beside this code; undefined in a bundle that has lost its own address.
 * `new URL(name, import.meta.url)` would make Turbopack take in every file that the name could stand for.
 */
export function builtFile(name: string): string | undefined {
  return import.meta.url ? join(/* turbopackIgnore: true */ dirname(fileURLToPath(import.meta.url)), name) : undefined;
}
