#!/usr/bin/env node
import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { AdaptiveMarketError } from '../core/errors.js';
import { escapeControls } from '../core/escape-controls.js';
import { batchCommand } from './commands/batch.js';
import { demoCommand } from './commands/demo.js';
import { initCommand } from './commands/init.js';
import { inspectCommand } from './commands/inspect.js';
import { portfolioCommand } from './commands/portfolio.js';
import { runCommand } from './commands/run.js';
import { seriesCommand } from './commands/series.js';
import { updateCommand } from './commands/update.js';
import { viewCommand } from './commands/view.js';
import { workerCommand } from './commands/worker.js';
import { EXIT_CODES_HELP, exitCodeOf } from './exit-codes.js';
import { rewriteGuideSwitches } from './guide-switches.js';
import { notify } from './terminal.js';

const COMMANDS = [
  runCommand,
  portfolioCommand,
  updateCommand,
  viewCommand,
  batchCommand,
  workerCommand,
  demoCommand,
  initCommand,
  inspectCommand,
  seriesCommand,
];

const EXAMPLES = `
Examples:
  adaptive-market demo
  adaptive-market run spy.csv
  adaptive-market run spy.csv --preset consensus --save spy.model --export signals.csv
  adaptive-market update spy.model
  adaptive-market portfolio quotes
  adaptive-market view spy.csv
  adaptive-market help run
`;

/** Commander quotes the words that it refuses. */
const OUTPUT = { outputError: (text: string, write: (text: string) => void) => write(escapeControls(text)) };

function createProgram(): Command {
  const program = new Command('adaptive-market')
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', `${EXAMPLES}\n${EXIT_CODES_HELP}`)
    .showHelpAfterError('See "adaptive-market --help".')
    .configureOutput(OUTPUT)
    .exitOverride();
  for (const create of COMMANDS) {
    const command = create().configureOutput(OUTPUT);
    program.addCommand(command.exitOverride().showHelpAfterError(`See "adaptive-market help ${command.name()}".`));
  }
  return program;
}

function report(error: unknown): void {
  process.exitCode = exitCodeOf(error);
  // Commander has printed its own.
  if (error instanceof CommanderError) return;
  notify(error instanceof AdaptiveMarketError ? `error: ${error.message} [${error.code}]` : inspect(error));
}

async function main(): Promise<void> {
  // A reader such as `head` may close the pipe. The command still finishes, since it may have a model to save.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE')
      report(new AdaptiveMarketError('FILE_UNWRITABLE', `Cannot write the output: ${error.message}.`));
  });
  process.stderr.on('error', () => {});
  await createProgram().parseAsync(rewriteGuideSwitches(process.argv.slice(2)), { from: 'user' });
}

main().catch(report);
