import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';
import { dailyBars } from './bars.js';
import { quoteText } from './command.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const consumerBars = dailyBars(300, { momentum: 0.2 });

/** Gives standard output. On failure the error holds it too, since that is where tsc and the linters report. */
export async function run(cwd, program, ...args) {
  try {
    return (await promisify(execFile)(program, args, { cwd })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`);
  }
}

/** A new user's project, outside this one so that it can borrow no package. It is removed after the file's tests. */
export function consumerProject() {
  const folder = mkdtempSync(join(tmpdir(), 'adaptive-market-consumer-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  cpSync(join(ROOT, 'tests/package/consumer'), folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  writeFileSync(join(folder, 'spy.csv'), quoteText(consumerBars));
  return {
    folder,
    install: (what) => run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', what),
    node: (...args) => run(folder, process.execPath, ...args),
    command: (line) => run(folder, join(folder, 'node_modules/.bin/adaptive-market'), ...line.split(' ')),
  };
}
