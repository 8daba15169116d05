import { existsSync } from 'node:fs';
import { join, parse } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError } from './file-error.js';

/** A file could not be written, and what it was to hold is in another. */
export class KeptAsideError extends AdaptiveMarketError {
  constructor(
    refusal: AdaptiveMarketError,
    readonly keptAs: string,
    remedy: string,
  ) {
    super(refusal.code, `${refusal.message} Nothing is lost: ${remedy}`, { cause: refusal.cause });
  }
}

/** `spy.unsaved.model` for `spy.model`, with a number if that is taken. */
function freeNameBeside(target: string): string {
  const { dir, name, ext } = parse(target);
  for (let copy = 1; ; copy++) {
    const path = join(dir, `${name}.unsaved${copy > 1 ? `-${copy}` : ''}${ext}`);
    if (!existsSync(path)) return path;
  }
}

/** Has `write` put what `target` refused into a new file beside it, and gives the error that tells of both. */
export async function keepAside(
  target: string,
  cause: unknown,
  write: (path: string) => Promise<void>,
  remedy = (path: string) => `the new file is ${path}. Rename it when you can.`,
): Promise<AdaptiveMarketError> {
  const refusal = fileError('write', target, cause);
  const path = freeNameBeside(target);
  return write(path).then(
    () => new KeptAsideError(refusal, path, remedy(path)),
    () => refusal,
  );
}
