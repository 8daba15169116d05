import { Command, Option } from 'commander';
import { writeNewFile } from '../../node/files/write-atomically.js';
import { wrap } from '../../report/text/wrap.js';
import { closesFileText, DEMO_FUNDS_NOTICE, DEMO_NOTICE, demoBars, demoFunds, quoteFileText } from '../demo-quotes.js';
import { notify, print, warningsTold } from '../terminal.js';
import { evolvePortfolio } from './portfolio.js';
import { addRunOptions, evolve, type RunFlags } from './run.js';

const EXAMPLES = `
Examples:
  adaptive-market demo --portfolio
  adaptive-market demo --portfolio --cash 25000 --ahead 21
  adaptive-market demo --portfolio --write-quotes closes.csv
  adaptive-market demo --preset consensus --overview`;

const DEMO_CASH = 100_000;

async function act(flags: RunFlags & { portfolio?: boolean; writeQuotes?: string }): Promise<void> {
  const { portfolio, writeQuotes, holdings, cash = holdings ? undefined : DEMO_CASH } = flags;
  const notice = portfolio ? DEMO_FUNDS_NOTICE : DEMO_NOTICE;
  (flags.json ? notify : print)(`${wrap(notice)}\n`);
  warningsTold.push(notice);
  if (writeQuotes !== undefined)
    return writeNewFile(writeQuotes, portfolio ? closesFileText(demoFunds()) : quoteFileText(demoBars()));
  const more = { generated: true };
  if (!portfolio) return evolve(demoBars(), flags, { preset: 'trader', more });
  const panel = [...demoFunds()].map(([symbol, bars]) => ({ symbol, place: symbol, bars, interval: undefined }));
  return evolvePortfolio([], { ...flags, cash }, { panel, preset: 'investor', more });
}

export function demoCommand(): Command {
  const portfolio = new Option(
    '--portfolio',
    `Try the investor preset on several funds, with orders for ${DEMO_CASH} in cash.`,
  );
  const command = new Command('demo')
    .description('Try it on generated quotes that hold a pattern. It needs no file.')
    .addOption(portfolio.conflicts('runs'))
    .option('--write-quotes <file>', 'Only write the quotes to a new file, to try other commands on.')
    .addHelpText('after', EXAMPLES);
  return addRunOptions(command, 'trader').action(act);
}
