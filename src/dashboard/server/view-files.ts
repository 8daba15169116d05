import { existsSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { HEADER_BYTES, hasMagicNumber } from '../../model/snapshot/container.js';
import type { DashboardOptions } from './dashboard-options.js';
import { OWN_LAYOUT, readLayoutFile, readOwnLayout } from './own-layout.js';
import { isLayoutName } from './resolve-layout.js';

/** By its first bytes. A pipe is not looked into, since that would use them up; whoever reads a missing file says so. */
export async function isModelFile(path: string): Promise<boolean> {
  const isFile = (await stat(path).catch(() => undefined))?.isFile();
  const file = isFile ? await open(path).catch(() => undefined) : undefined;
  const read = await file?.read(new Uint8Array(HEADER_BYTES)).finally(() => file.close());
  return read !== undefined && hasMagicNumber(read.buffer.subarray(0, read.bytesRead));
}

/** Takes a layout's name, or the path of a layout file. A built-in one stays a name, since it depends on the model. */
export async function readLayout(nameOrPath: string): Promise<DashboardOptions['layout']> {
  if (isLayoutName(nameOrPath)) return nameOrPath;
  return nameOrPath === OWN_LAYOUT && !existsSync(nameOrPath) ? readOwnLayout() : readLayoutFile(nameOrPath);
}
