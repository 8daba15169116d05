import { existsSync } from 'node:fs';
import { AdaptiveMarketError, type ErrorCode } from '../core/errors.js';
import { builtFile } from './built-file.js';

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
