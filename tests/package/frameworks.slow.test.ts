import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test, vi } from 'vitest';
import { consumerProject, expectedOfJob, ROOT } from '../support/consumer.js';
import { closedPort, urlOf } from '../support/redis.js';

const project = consumerProject();
const path = (name) => join(project.folder, name);
const readJson = (name) => JSON.parse(readFileSync(path(name), 'utf8'));

beforeAll(async () => {
  for (const app of ['next-app', 'jest-app'])
    cpSync(join(ROOT, 'tests/package', app), project.folder, { recursive: true });
  const next = ['next@16.5.2', 'react@19.3.1', 'react-dom@19.3.1'];
  await project.install((await project.pack()).path, ...next, 'jest@30.5.2', 'jest-environment-jsdom@30.5.2');
}, 600_000);

test.each([
  ['external', ['adaptive-market']],
  ['bundled', []],
])('a Next.js route builds and runs with the package %s', { timeout: 600_000 }, async (_, serverExternalPackages) => {
  vi.stubEnv('NEXT_TELEMETRY_DISABLED', '1');
  vi.stubEnv('NODE_ENV', 'production');
  writeFileSync(path('next.config.js'), `module.exports = ${JSON.stringify({ serverExternalPackages })};`);
  await project.node('node_modules/next/dist/bin/next', 'build');
  expect(readJson('.next/server/app/api/job.body')).toEqual(await expectedOfJob());
});

test('Jest runs it with no configuration, in Node and in jsdom', { timeout: 600_000 }, async () => {
  vi.stubEnv('CLOSED_REDIS', urlOf(await closedPort()));
  const report = await project.node('node_modules/jest/bin/jest.js', '--runInBand', '--json', '--testTimeout=120000');
  expect(JSON.parse(report)).toMatchObject({ numPassedTests: 5, numFailedTests: 0 });
  expect(readJson('found-by-jest.json')).toEqual(await expectedOfJob());
});
