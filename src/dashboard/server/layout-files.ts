import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fileError } from '../../node/files/file-error.js';
import { readJsonFile } from '../../node/files/json-file.js';
import { ownFile } from '../../node/files/settings-file.js';
import { writeAtomically } from '../../node/files/write-atomically.js';
import type { Layout } from '../layout.js';
import type { DashboardOptions } from './dashboard-options.js';
import { checkLayout, isLayoutName } from './resolve-layout.js';

/** The name by which the user's own default is asked for. */
export const OWN_LAYOUT = 'mine';

const ownPath = () => ownFile('layout.json');

export function readLayoutFile(path: string): Promise<Layout> {
  const invalid = (problem: string) =>
    new AdaptiveMarketError('DASHBOARD_INVALID_LAYOUT', `${problem}. Make a layout file with Layout, Save layout.`);
  return readJsonFile(path, { noun: 'layout', mostMebibytes: 1, invalid, check: checkLayout });
}

export async function readOwnLayout(): Promise<Layout> {
  if (existsSync(ownPath())) return readLayoutFile(ownPath());
  const message = `You have no layout of your own yet (${ownPath()}). Arrange a dashboard, and choose Layout, Keep as mine.`;
  throw new AdaptiveMarketError('DASHBOARD_INVALID_LAYOUT', message);
}

/** Gives the path of the file. */
export async function keepOwnLayout(layout: Layout): Promise<string> {
  const path = ownPath();
  await mkdir(dirname(path), { recursive: true }).catch((error) => Promise.reject(fileError('write', path, error)));
  await writeAtomically(path, JSON.stringify(layout, null, 2));
  return path;
}

/** Takes a layout's name, or the path of a layout file. A built-in one stays a name, since it depends on the model. */
export async function readLayout(nameOrPath: string): Promise<DashboardOptions['layout']> {
  if (isLayoutName(nameOrPath)) return nameOrPath;
  return nameOrPath === OWN_LAYOUT && !existsSync(nameOrPath) ? readOwnLayout() : readLayoutFile(nameOrPath);
}
