// The entry of dist/stepping-program.cjs, which holds the commands that people wait for and all that they import.
import { portfolioCommand } from './commands/portfolio.js';
import { runCommand } from './commands/run.js';
import { updateCommand } from './commands/update.js';
import { runProgram } from './program.js';

export function runSteppingProgram(words: readonly string[]): Promise<void> {
  return runProgram({ run: runCommand, update: updateCommand, portfolio: portfolioCommand }, words);
}
