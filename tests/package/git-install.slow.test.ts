import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { Model } from '../../src/index.js';
import { consumerBars, consumerProject, ROOT, run } from '../support/consumer.js';
import { scratchFolder } from '../support/scratch-folder.js';
import settings from './consumer/settings.json';

const SOURCES = [
  '.gitignore',
  '.npmrc',
  'LICENSE',
  'package.json',
  'package-lock.json',
  'scripts',
  'settings.schema.json',
  'src',
  'tsconfig.json',
  'tsup.config.ts',
];

const project = consumerProject();

// npm installs all development packages in a clone and builds there, which takes minutes.
test('an install from a git URL builds itself', { timeout: 1_200_000 }, async () => {
  const repository = scratchFolder();
  for (const name of SOURCES) cpSync(join(ROOT, name), join(repository, name), { recursive: true });
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=', '-c', 'commit.gpgsign=false', ...args);
  await git('init');
  await git('add', '.');
  await git('commit', '--quiet', '--message', 'Add the sources');

  await project.install(`git+${pathToFileURL(repository)}`);

  const { forecast } = await new Model(settings).run(consumerBars);
  expect(JSON.parse(await project.node('main.mjs'))).toMatchObject({
    forecasts: { batch: forecast },
    served: { 'app.js': 200 },
  });
  expect(JSON.parse(await project.command('run spy.csv --config settings.json --json'))).toMatchObject({ forecast });
  expect(existsSync(join(project.folder, 'node_modules/adaptive-market/dist/index.d.ts'))).toBe(true);
});
