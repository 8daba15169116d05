#!/usr/bin/env node
// It loads as little as it can: loading is most of what a short command takes.
import module from 'node:module';
import { fileURLToPath } from 'node:url';
import manifest from '../../package.json' with { type: 'json' };
import { loadWithCache } from './load-with-cache.js';
import type * as SteppingProgram from './stepping-program.js';

const STEPPING_COMMANDS = ['run', 'update', 'portfolio'];

/**
 * A plug-in must share the library's classes with the command, Adaptive Modeler's switches are read with the options of
 * `batch`, and help compiles too little to be worth keeping.
 */
const needsLibrary = (word: string) => /^(?:--plugin(?:=|$)|\/[a-z]+(?::|$)|--help$|-h$)/i.test(word);

async function runFromBundle(words: string[]): Promise<void> {
  const path = fileURLToPath(new URL('stepping-program.cjs', import.meta.url));
  const { exports, keep } = loadWithCache<typeof SteppingProgram>(path, path.replace(/cjs$/, `${words[0]}.cache`));
  await exports.runSteppingProgram(words);
  if (!process.exitCode) keep();
}

async function runFromLibrary(words: string[]): Promise<void> {
  // From Node 22 on, compiled code is kept for the next start.
  (module as { enableCompileCache?(): void }).enableCompileCache?.();
  const [{ runProgram }, { ALL_COMMANDS }] = await Promise.all([import('./program.js'), import('./all-commands.js')]);
  await runProgram(ALL_COMMANDS, words);
}

const words = process.argv.slice(2);
if (words.length === 1 && (words[0] === '--version' || words[0] === '-V')) console.log(manifest.version);
else if (STEPPING_COMMANDS.includes(words[0]) && !words.some(needsLibrary)) void runFromBundle(words);
else void runFromLibrary(words);
