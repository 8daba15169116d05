import { existsSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { loadWithCache } from '../../src/cli/load-with-cache.js';
import { scratchFolder } from '../support/scratch-folder.js';

function program(cacheName = 'program.cache') {
  const folder = scratchFolder();
  const [path, cache] = ['program.cjs', cacheName].map((name) => join(folder, name));
  const write = (digit) =>
    writeFileSync(path, `module.exports = () => require('node:path').extname(__filename) + ${digit};`);
  write(1);
  const run = () => {
    const { exports, keep } = loadWithCache(path, cache);
    const result = exports();
    keep();
    return result;
  };
  return { cache, write, run };
}

test('a cache is written once, and then used', () => {
  const { cache, run } = program();
  expect(run()).toBe('.cjs1');
  utimesSync(cache, 1, 1);
  expect(run()).toBe('.cjs1');
  expect(statSync(cache).mtimeMs).toBe(1000);
});

test('the code of another source of the same length is not run', () => {
  const { write, run } = program();
  run();
  write(2);
  expect(run()).toBe('.cjs2');
});

test.each([
  ['empty', (bytes) => bytes.subarray(0, 0)],
  ['cut in its checksum', (bytes) => bytes.subarray(0, 2)],
  ['cut short', (bytes) => bytes.subarray(0, -20)],
  ['altered', (bytes) => bytes.fill(0xff, bytes.length >> 1)],
])('a cache that is %s is replaced', (_, damage) => {
  const { cache, run } = program();
  run();
  const damaged = damage(readFileSync(cache));
  writeFileSync(cache, damaged);
  expect(run()).toBe('.cjs1');
  expect(readFileSync(cache).equals(damaged)).toBe(false);
});

test('it runs where no cache can be written', () => {
  expect(program('missing/program.cache').run()).toBe('.cjs1');
});

test("Node's own switch turns the cache off", () => {
  vi.stubEnv('NODE_DISABLE_COMPILE_CACHE', '1');
  onTestFinished(() => void vi.unstubAllEnvs());
  const { cache, run } = program();
  expect(run()).toBe('.cjs1');
  expect(existsSync(cache)).toBe(false);
});
