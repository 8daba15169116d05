import { Command } from 'commander';
import { writeNewFile } from '../../node/files/write-atomically.js';
import { DEMO_NOTICE, demoBars, quoteFileText } from '../demo-quotes.js';
import { notify, print } from '../terminal.js';
import { addRunOptions, evolve, type RunFlags } from './run.js';

const EXAMPLES = `
Examples:
  adaptive-market demo
  adaptive-market demo --preset consensus --overview
  adaptive-market demo --write-quotes demo.csv`;

export function demoCommand(): Command {
  const command = new Command('demo')
    .description('Do what run does, on a generated series. It needs no quote file.')
    .option('--write-quotes <file>', 'Only write the series to a new quote file, to try other commands on.')
    .addHelpText('after', EXAMPLES);
  return addRunOptions(command).action(async (flags: RunFlags & { writeQuotes?: string }) => {
    (flags.json ? notify : print)(`${DEMO_NOTICE}\n`);
    if (flags.writeQuotes === undefined) await evolve(demoBars(), flags, { generated: true });
    else await writeNewFile(flags.writeQuotes, quoteFileText(demoBars()));
  });
}
