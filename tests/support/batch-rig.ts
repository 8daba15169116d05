import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished, vi } from 'vitest';
import { dailyBars } from './bars.js';
import { needSignals, quoteText as textOf, unwrapped } from './command.js';
import { scratchFolder } from './scratch-folder.js';

export const DIST = fileURLToPath(new URL('../../dist', import.meta.url));
export const SMALL = { seed: 10, warmUpBars: 30, population: { size: 40 }, simulator: { startBar: 50 } };

export const quoteText = (count, seed) => textOf(dailyBars(count, { seed }));

/**
 * A plug-in whose series can hold a model in mid-run. In a process with GATE set to a path, each model after the first
 * GATE_AFTER makes that file at bar 60, and waits until it is removed.
 */
const GATE_PLUGIN = `
import { existsSync, writeFileSync } from 'node:fs';
const { GATE, GATE_AFTER = 0 } = process.env;
let models = 0;
export const series = [{
  name: 'user.gate',
  recomputable: false,
  compute({ bar }) {
    if (bar === 60 && GATE && models++ === Number(GATE_AFTER)) {
      writeFileSync(GATE, '');
      while (existsSync(GATE)) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
    return bar;
  },
}];
export const genes = [{ name: 'upDay', returns: 'Bool', evaluate: ({ real }) => real.close(1) > real.open(1) }];
`;

export const until = (condition) => vi.waitUntil(condition, { timeout: 60_000, interval: 20 });

/** A folder for one test, with two quote files, small settings and the gate plug-in. */
export function batchFolder() {
  const root = scratchFolder();
  const path = (name) => join(root, name);
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
    return path(name);
  };
  write('quotes/a.csv', quoteText(160, 1));
  write('quotes/b.csv', quoteText(120, 2));
  write('small.json', JSON.stringify(SMALL));
  write('gate.mjs', GATE_PLUGIN);
  const read = (name) => readFileSync(path(name), 'utf8');

  /** Starts Node there. It is killed at the end of the test. */
  const startNode = (args, env = {}) => {
    const child = spawn(process.execPath, args, { cwd: root, env: { ...process.env, ...env } });
    const output = { stdout: '', stderr: '' };
    for (const stream of ['stdout', 'stderr']) {
      child[stream].setEncoding('utf8').on('data', (text) => {
        output[stream] += stream === 'stderr' ? unwrapped(text) : text;
      });
    }
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }));
    onTestFinished(async () => {
      child.kill('SIGKILL');
      await ended;
    });
    const kill = (signal) => {
      if (signal !== 'SIGKILL') needSignals();
      child.kill(signal);
    };
    return { output, ended, kill };
  };
  const start = (line, env) => startNode([join(DIST, 'cli.js'), ...line.split(' ')], env);
  return {
    root,
    path,
    write,
    read,
    startNode,
    start,
    run: (line, env) => start(line, env).ended,
    has: (name) => existsSync(path(name)),
    remove: (name) => rmSync(path(name)),
    cells: (name) =>
      read(name)
        .trimEnd()
        .split('\n')
        .map((line) => line.split(',')),
  };
}
