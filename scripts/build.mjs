// Builds dist/, unless it was built from these very sources: `prepare`, `npm start` and `npm test` all ask for a build.
// With --quick it does without the declarations, which take most of the time. Delete dist/ to force a build.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** It lies in dist/ so that any other run of tsup, which empties that folder, removes it. */
const STAMP = 'dist/build-stamp.json';
const TSUP = 'node_modules/tsup/dist/cli-default.js';
const CONFIGURATION = [
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsup.config.ts',
  'scripts/build-app.ts',
  'scripts/keep-constants.ts',
  'scripts/licences.ts',
];

function digestOfSources() {
  const sources = readdirSync('src', { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name));
  const hash = createHash('sha256');
  for (const path of [...CONFIGURATION.filter(existsSync), ...sources.sort()])
    hash.update(path).update(readFileSync(path));
  return hash.digest('hex');
}

if (!existsSync(TSUP)) {
  console.error('The build needs the development packages. In a clone, run `npm install`.');
  console.error('npm leaves them out of a global install from git: run `npm pack URL`, and install that file with -g.');
  process.exit(1);
}

const wanted = { digest: digestOfSources(), declarations: !process.argv.includes('--quick') };
const present = existsSync(STAMP) ? JSON.parse(readFileSync(STAMP, 'utf8')) : {};

if (present.digest !== wanted.digest || (wanted.declarations && !present.declarations)) {
  // Standard output is left to the command that follows, such as `npm pack --json`.
  execFileSync(process.execPath, [TSUP, '--silent', ...(wanted.declarations ? [] : ['--no-dts'])], {
    stdio: ['ignore', 2, 2],
  });
  writeFileSync(STAMP, JSON.stringify(wanted));
}
