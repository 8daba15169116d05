import { inspect } from 'node:util';
import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { AdaptiveMarketError } from '../core/errors.js';
import { escapeControls } from '../core/escape-controls.js';
import { LINE_WIDTH, wrapIndented } from '../report/text/wrap.js';
import { EXIT_CODES_HELP, exitCodeOf } from './exit-codes.js';
import { isGuideSwitch, rewriteGuideSwitches } from './guide-switches.js';
import { notify } from './terminal.js';

/** Each is loaded only when it is run or listed. */
const COMMANDS: Record<string, () => Promise<Command>> = {
  run: async () => (await import('./commands/run.js')).runCommand(),
  portfolio: async () => (await import('./commands/portfolio.js')).portfolioCommand(),
  update: async () => (await import('./commands/update.js')).updateCommand(),
  view: async () => (await import('./commands/view.js')).viewCommand(),
  batch: async () => (await import('./commands/batch.js')).batchCommand(),
  worker: async () => (await import('./commands/worker.js')).workerCommand(),
  demo: async () => (await import('./commands/demo.js')).demoCommand(),
  init: async () => (await import('./commands/init.js')).initCommand(),
  inspect: async () => (await import('./commands/inspect.js')).inspectCommand(),
  series: async () => (await import('./commands/series.js')).seriesCommand(),
};

const EXAMPLES = `
Examples:
  adaptive-market demo --portfolio
  adaptive-market portfolio quotes --preset investor --holdings held.csv
  adaptive-market run spy.csv --preset trader
  adaptive-market run spy.csv --preset investor --save spy.model
  adaptive-market update spy.model
  adaptive-market view spy.csv --preset investor
  adaptive-market help run
`;

/** Commander quotes the words that it refuses. */
const outputError = (text: string, write: (text: string) => void) => write(wrapIndented(escapeControls(text), 2));
const OUTPUT = { outputError };
/** Left to itself, Commander fills a wide terminal, and gives up wrapping beside a long flag. */
const HELP = { helpWidth: LINE_WIDTH, minWidthToWrap: 20 };

/** With the command that the first word names, or else with all. */
async function createProgram([first]: readonly string[]): Promise<Command> {
  const program = new Command('adaptive-market')
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText('after', `${EXAMPLES}\n${EXIT_CODES_HELP}`)
    .showHelpAfterError('See "adaptive-market --help".')
    .configureOutput(OUTPUT)
    .configureHelp(HELP)
    .exitOverride();
  const needed = Object.hasOwn(COMMANDS, first) ? [COMMANDS[first]] : Object.values(COMMANDS);
  for (const command of await Promise.all(needed.map((load) => load()))) {
    command.configureOutput(OUTPUT).configureHelp(HELP);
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

/** Runs a command line, given as the words after the program's name, and sets the exit code. It never throws. */
export async function runProgram(given: readonly string[]): Promise<void> {
  // A reader such as `head` may close the pipe. The command still finishes, since it may have a model to save.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code !== 'EPIPE')
      report(new AdaptiveMarketError('FILE_UNWRITABLE', `Cannot write the output: ${error.message}.`));
  });
  process.stderr.on('error', () => {});
  try {
    const batch = given.some(isGuideSwitch) ? await COMMANDS.batch() : undefined;
    const words = rewriteGuideSwitches(given, batch?.options ?? []);
    await (await createProgram(words)).parseAsync(words, { from: 'user' });
  } catch (error) {
    report(error);
  }
}
