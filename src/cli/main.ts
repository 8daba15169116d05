#!/usr/bin/env node
// It loads as little as it can: loading is most of what a short command takes.
import module from 'node:module';
import manifest from '../../package.json' with { type: 'json' };

async function main(words: string[]): Promise<void> {
  if (words.length === 1 && (words[0] === '--version' || words[0] === '-V')) {
    console.log(manifest.version);
    return;
  }
  // From Node 22 on, compiled code is kept for the next start.
  (module as { enableCompileCache?(): void }).enableCompileCache?.();
  const { runProgram } = await import('./program.js');
  await runProgram(words);
}

void main(process.argv.slice(2));
