import { open, readFile, stat } from 'node:fs/promises';
import { AdaptiveMarketError, messageOf } from '../../core/errors.js';
import { HEADER_BYTES, hasMagicNumber } from '../../model/snapshot/container.js';
import { fileError, refuseAdaptiveModelerFile } from '../../node/models/file-error.js';
import type { Layout } from '../layout.js';
import { isLayoutName, resolveLayout } from './built-in-layouts.js';

/** By its first bytes. A pipe is not looked into, since that would use them up; whoever reads a missing file says so. */
export async function isModelFile(path: string): Promise<boolean> {
  const isFile = (await stat(path).catch(() => undefined))?.isFile();
  const file = isFile ? await open(path).catch(() => undefined) : undefined;
  const read = await file?.read(new Uint8Array(HEADER_BYTES)).finally(() => file.close());
  return read !== undefined && hasMagicNumber(read.buffer.subarray(0, read.bytesRead));
}

/** Takes a built-in layout's name, or the path of a layout file. */
export async function readLayout(nameOrPath: string): Promise<Layout> {
  if (isLayoutName(nameOrPath)) return resolveLayout(nameOrPath);
  refuseAdaptiveModelerFile(nameOrPath);
  const text = await readFile(nameOrPath, 'utf8').catch((error) =>
    Promise.reject(fileError('read', nameOrPath, error)),
  );
  try {
    return resolveLayout(JSON.parse(text.replace(/^\uFEFF/, '')));
  } catch (cause) {
    const problem =
      cause instanceof SyntaxError ? 'It is not JSON. Make one with Layout, Save layout.' : messageOf(cause);
    throw new AdaptiveMarketError('DASHBOARD_INVALID_LAYOUT', `${nameOrPath} is not a layout. ${problem}`, { cause });
  }
}
