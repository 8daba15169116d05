import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { beforeEach, onTestFinished, type TestContext, vi } from 'vitest';
import { scratchFolder } from './scratch-folder.js';
import { smallSettings } from './snapshots.js';

const CLI = fileURLToPath(new URL('../../dist/cli.js', import.meta.url));
const KILLER = new URL('./kill-at-write.mjs', import.meta.url).href;

/** On Windows, one process can only end another, which never hears of it. */
export const hasSignals = process.platform !== 'win32';

let currentTest: TestContext;
beforeEach((context) => {
  currentTest = context;
});

/** A test ends as skipped where it first needs a signal that the system lacks. */
export const needSignals = () => currentTest.skip(!hasSignals, 'It needs signals.');

export const quoteRows = (bars) =>
  bars
    .map(
      ({ time, open, high, low, close, volume }) =>
        `${[new Date(time).toISOString().slice(0, 10), open, high, low, close, volume]}\n`,
    )
    .join('');

export const quoteText = (bars) => `Date,Open,High,Low,Close,Volume\n${quoteRows(bars)}`;

/** Messages as they were before the terminal's width broke them. */
export const unwrapped = (text) => text.replace(/\n {2}(?=\S)/g, ' ');

export const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

/** A scratch folder that holds `small.json`, and the built command to run in it. */
export function commandFolder() {
  if (!existsSync(CLI)) throw new Error('These tests run the built command. Run "npm run build:quick" first.');
  const cwd = scratchFolder();
  const path = (name) => join(cwd, name);
  const node = (args, options = {}) => {
    const result = spawnSync(process.execPath, args, { cwd, encoding: 'utf8', ...options });
    return { ...result, stderr: result.stderr && unwrapped(String(result.stderr)), wrappedErrors: result.stderr };
  };
  const words = (line) => line.split(' ').filter(Boolean);
  writeFileSync(path('small.json'), JSON.stringify(smallSettings()));
  return {
    path,
    list: () => readdirSync(cwd).sort(),
    read: (name) => readFileSync(path(name), 'utf8'),
    bytes: (name) => readFileSync(path(name)),
    write: (name, content) => writeFileSync(path(name), content),
    run: (line, options = {}) => node([CLI, ...words(line)], options),
    /** The process is killed at its nth change to the disk, if it makes so many. */
    runAndKill(line, nth) {
      needSignals();
      return node(['--import', KILLER, CLI, ...words(line)], {
        env: { ...process.env, KILL_AT_WRITE: String(nth), NODE_DISABLE_COMPILE_CACHE: '1' },
      });
    },
    start(line) {
      const child = spawn(process.execPath, [CLI, ...words(line)], { cwd });
      const kill = child.kill.bind(child);
      child.kill = (signal) => {
        if (signal !== 'SIGKILL') needSignals();
        return kill(signal);
      };
      const running = { child, stdout: '', stderr: '', ended: once(child, 'close').then(([status]) => status) };
      for (const stream of ['stdout', 'stderr']) {
        child[stream].on('data', (text) => {
          running[stream] += stream === 'stderr' ? unwrapped(String(text)) : text;
        });
      }
      onTestFinished(() => void child.kill('SIGKILL'));
      return running;
    },
  };
}
