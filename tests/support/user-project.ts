import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { quoteText } from './command.js';
import { scratchFolder } from './scratch-folder.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** A scratch folder in which `adaptive-market` is the built package, and `spy.csv` holds the bars. */
export function userProject(bars) {
  if (!existsSync(join(ROOT, 'dist/index.js')))
    throw new Error('These tests use the build. Run "npm run build" first.');
  const folder = scratchFolder();
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/adaptive-market'), 'junction');
  writeFileSync(join(folder, 'spy.csv'), quoteText(bars));
  return folder;
}

/** What Node prints. It rejects, with the error output, unless the exit code is 0. */
export async function runNode(folder, args) {
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: folder, timeout: 100_000 });
  return stdout;
}
