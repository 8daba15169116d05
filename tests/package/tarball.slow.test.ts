import { copyFileSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { beforeAll, describe, expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { consumerBars, consumerProject, expectedOfJob, ROOT, run } from '../support/consumer.js';
import { linksOf, readPage } from '../support/manual.js';
import { closedPort } from '../support/redis.js';
import settings from './consumer/settings.json';

const project = consumerProject();
const installed = join(project.folder, 'node_modules/adaptive-market');
const read = (...path) => readFileSync(join(...path), 'utf8');
const tool = (name, ...args) => run(project.folder, join(ROOT, 'node_modules/.bin', name), ...args);
const { forecast } = await new Model(settings).run(consumerBars);
let packed: { filename: string; path: string; files: { path: string }[] };

beforeAll(async () => {
  if (!existsSync(join(ROOT, 'dist/index.d.ts'))) throw new Error('These tests pack dist/. Run "npm run build" first.');
  packed = await project.pack();
  await project.install(packed.path);
}, 300_000);

describe('installed from its tarball', () => {
  test.each(['main.mjs', 'main.cjs'])(
    '%s runs, resumes, uses threads, runs a batch, serves and reports',
    async (file) => {
      expect(JSON.parse(await project.node(file))).toEqual(await expectedOfJob());
    },
  );

  test("strict TypeScript compiles and runs, as ESM and as CJS, without Node's types", async () => {
    copyFileSync(join(project.folder, 'typed.mts'), join(project.folder, 'typed.cts'));
    const strict = ['--strict', '--exactOptionalPropertyTypes', '--noUncheckedIndexedAccess', '--skipDefaultLibCheck'];
    await tool('tsc', ...strict, '--module', 'node16', '--target', 'es2022', 'typed.mts', 'typed.cts');
    for (const file of ['typed.mjs', 'typed.cjs']) expect(JSON.parse(await project.node(file))).toEqual({ forecast });
  });

  test('the command runs, reports, and runs a batch on threads', async () => {
    const result = await project.command('run spy.csv --config settings.json --json --report spy.html');
    expect(JSON.parse(result)).toMatchObject({ bars: 300, forecast });
    expect(read(project.folder, 'spy.html')).toContain('<svg');
    const batch = await project.command('batch spy.csv --config settings.json --runs 2 --threads 2 --json');
    expect(JSON.parse(batch).rows).toMatchObject([{ values: { 'forecast.price': forecast } }, { seed: 8 }]);
  });

  test('a new settings file points at the installed schema', async () => {
    const { $schema } = JSON.parse(await project.command('init -'));
    expect(JSON.parse(read(project.folder, $schema)).properties).toHaveProperty('population');
  });

  test('the queue says what to install, since its packages are optional', async () => {
    await expect(project.command(`worker --redis redis://127.0.0.1:${await closedPort()}`)).rejects.toThrow(
      /error: .*npm install bullmq ioredis/,
    );
  });

  test('the main entry bundles for a browser with no polyfill, in under 210 kB gzipped', async () => {
    const { outputFiles, warnings } = await build({
      stdin: { contents: "export * from 'adaptive-market'", resolveDir: project.folder },
      platform: 'browser',
      format: 'esm',
      bundle: true,
      minify: true,
      write: false,
    });
    expect(warnings).toEqual([]);
    expect(outputFiles[0].text).not.toMatch(/\b(process\.\w|Buffer\.from|__dirname|require\()/);
    expect(gzipSync(outputFiles[0].contents).length).toBeLessThan(210_000);
  });
});

describe('the tarball', () => {
  const builtFiles = (ending) => readdirSync(join(installed, 'dist')).filter((name) => name.endsWith(ending));

  test('passes publint', async () => {
    expect(await tool('publint', 'run', packed.filename, '--strict')).not.toMatch(/Errors|Warnings/);
  });

  test('has types that resolve under every module resolution', async () => {
    expect(await tool('attw', packed.filename, '--no-definitely-typed')).toContain('No problems found');
  });

  test('declares no `any`, and no type of another package', () => {
    const code = builtFiles('.d.ts').map((name) => read(installed, 'dist', name).replace(/\/\*.*?\*\//gs, ''));
    expect(code.join('')).toContain('declare class Model');
    expect(code.join('').match(/.*(\bany\b|(from |import\()['"][^.]).*/g)).toBeNull();
  });

  test('holds only built code, the schema, the manual and its papers, so no data', () => {
    const allowed =
      /^(dist\/[\w.-]+\.(c?js|d\.c?ts|licences\.txt)|dist\/dashboard\/(app\.js|app\.css|index\.html|licences\.txt)|package\.json|settings\.schema\.json|(docs\/|examples\/)?[\w.-]+\.md|docs\/[\w-]+\.png|examples\/(browser\/)?[\w-]+\.(m?js|html|ipynb)|LICENSE)$/;
    const paths = packed.files.map(({ path }) => path);
    expect(paths.filter((path) => !allowed.test(path))).toEqual([]);
    expect(paths).toContain('LICENSE');
  });

  test('starts no thread in a way that Turbopack would try to follow', () => {
    const reached = new Set(['node.js', 'queue.js']);
    for (const name of reached)
      for (const [, next] of read(installed, 'dist', name).matchAll(/['"]\.\/([\w-]+\.js)['"]/g)) reached.add(next);
    const importsWorker = /\bWorker\b.*from ['"](node:)?worker_threads/;
    expect(reached.size).toBeGreaterThan(2);
    expect([...reached].filter((name) => importsWorker.test(read(installed, 'dist', name)))).toEqual([]);
  });

  test('has every page and file that its manual links to', () => {
    const paths = packed.files.map(({ path }) => path);
    const links = paths
      .filter((path) => path.endsWith('.md'))
      .map(readPage)
      .flatMap(linksOf);
    const isPacked = ({ file }) => paths.some((path) => path === file || path.startsWith(`${file}/`));
    expect(links.length).toBeGreaterThan(100);
    expect(links.filter((link) => !isPacked(link))).toEqual([]);
  });

  test("bundles others' code only into the dashboard, with their licences", () => {
    const bundled = builtFiles('.js').flatMap(
      (name) => read(installed, 'dist', name).match(/^\/\/ .*node_modules.*/gm) ?? [],
    );
    expect(bundled).toEqual([]);
    for (const library of ['dockview-core', 'preact', 'simple-statistics', 'uplot']) {
      const file = readdirSync(join(ROOT, 'node_modules', library)).find((name) => /^licen[cs]e/i.test(name));
      expect(read(installed, 'dist/dashboard/licences.txt')).toContain(read(ROOT, 'node_modules', library, file));
    }
  });
});
