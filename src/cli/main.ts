#!/usr/bin/env node
// It loads as little as it can: loading is most of what a short command takes.
import module from 'node:module';
import manifest from '../../package.json' with { type: 'json' };

const words = process.argv.slice(2);
if (words.length === 1 && (words[0] === '--version' || words[0] === '-V')) console.log(manifest.version);
else {
  // From Node 22 on, compiled code is kept for the next start.
  (module as { enableCompileCache?(): void }).enableCompileCache?.();
  void import('./program.js').then(({ runProgram }) => runProgram(words));
}
