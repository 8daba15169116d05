import { Command } from 'commander';
import { writeNewFile } from '../../node/files/write-atomically.js';
import { wrap } from '../../report/text/wrap.js';
import { DEMO_NOTICE, demoBars, quoteFileText } from '../demo-quotes.js';
import { notify, print, warningsTold } from '../terminal.js';
import { addRunOptions, evolve, type RunFlags } from './run.js';

const EXAMPLES = `
Examples:
  adaptive-market demo
  adaptive-market demo --preset consensus --overview
  adaptive-market demo --write-quotes demo.csv`;

export function demoCommand(): Command {
  const command = new Command('demo')
    .description('Try the trader preset on generated quotes that hold a pattern. It needs no file.')
    .option('--write-quotes <file>', 'Only write the series to a new quote file, to try other commands on.')
    .addHelpText('after', EXAMPLES);
  return addRunOptions(command, 'trader').action(async (flags: RunFlags & { writeQuotes?: string }) => {
    (flags.json ? notify : print)(`${wrap(DEMO_NOTICE)}\n`);
    warningsTold.push(DEMO_NOTICE);
    if (flags.writeQuotes === undefined)
      await evolve(demoBars(), flags, { preset: 'trader', more: { generated: true } });
    else await writeNewFile(flags.writeQuotes, quoteFileText(demoBars()));
  });
}
