import { execFile } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { afterAll, expect } from 'vitest';
import { Model } from '../../src/index.js';
import settings from '../package/consumer/settings.json';
import { dailyBars } from './bars.js';
import { quoteText } from './command.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const consumerBars = dailyBars(300, { momentum: 0.2 });

/** Gives standard output. On failure the error holds it too, since that is where tsc and the linters report. */
export async function run(cwd, program, ...args) {
  try {
    // On Windows, npm and the commands that it installs are scripts for the shell.
    const shell = process.platform === 'win32' && program !== process.execPath && program !== 'git';
    const words = shell ? args.map((word) => `"${word}"`) : args;
    return (await promisify(execFile)(program, words, { cwd, shell, timeout: 900_000 })).stdout;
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
    /** Packs dist/ as it is, into the project. */
    async pack() {
      const listing = await run(ROOT, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', folder);
      const [packed] = Object.values(JSON.parse(listing));
      return { ...packed, path: `./${packed.filename}` };
    },
    install: (...what) => run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...what),
    node: (...args) => run(folder, process.execPath, ...args),
    command: (line) => run(folder, join(folder, 'node_modules/.bin/adaptive-market'), ...line.split(' ')),
  };
}

/** What tests/package/consumer/job.cjs must find. */
export async function expectedOfJob() {
  const { forecast } = await new Model(settings).run(consumerBars);
  expect(forecast).toBeGreaterThan(0);
  return {
    forecasts: { stepped: forecast, resumed: forecast, threaded: forecast, batch: forecast },
    batchRows: 2,
    served: { '': 200, 'app.js': 200, 'app.css': 200, 'licences.txt': 200 },
    report: expect.stringMatching(/<title>My report.*<svg/s),
    classesAreShared: true,
    queueExports: ['runQueuedBatch', 'startWorker'],
  };
}
