import { open, stat } from 'node:fs/promises';
import { AdaptiveMarketError } from '../../core/errors.js';
import { HEADER_BYTES, hasMagicNumber } from '../../model/snapshot/container.js';
import { readJsonFile } from '../../node/json-file.js';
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
  const invalid = (problem: string) =>
    new AdaptiveMarketError('DASHBOARD_INVALID_LAYOUT', `${problem}. Make a layout file with Layout, Save layout.`);
  return readJsonFile(nameOrPath, { noun: 'layout', mostMebibytes: 1, invalid, check: resolveLayout });
}
