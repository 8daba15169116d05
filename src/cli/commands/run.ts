import { Command } from 'commander';
import { Model } from '../../model/model.js';
import { fitSimulatorStart } from '../../node/models/short-file.js';
import { readQuotes } from '../../node/quotes/read-quotes.js';
import { addQuoteOptions, quoteOptionsFrom } from '../quote-options.js';
import { addSettingsOptions, type SettingsFlags, settingsFrom, wholeNumber } from '../settings-options.js';
import { formatSummary, summarize } from '../summary.js';
import { notify, print, progressBar } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market run spy.csv
  adaptive-market run spy.csv --preset consensus --seed 1 --json`;

export function runCommand(): Command {
  const command = new Command('run')
    .description('Evolve a new model through a quote file, and print its forecast, signal, results and verdict.')
    .argument('<file>', 'The quote file, or - for standard input.')
    .option('--json', 'Print JSON.')
    .option('--trials <count>', 'How many models you tried to arrive at this one. Default: 1.', wholeNumber(1))
    .addHelpText('after', EXAMPLES);
  return addQuoteOptions(addSettingsOptions(command)).action(
    async (file: string, flags: SettingsFlags & { json?: boolean; trials?: number }) => {
      const given = await settingsFrom(flags);
      const { bars, warnings } = await readQuotes(file, quoteOptionsFrom(flags));
      for (const { message } of warnings) notify(`Warning: ${message}`);
      const { settings, notice } = fitSimulatorStart(given.settings, bars.length);
      if (notice) notify(notice);
      const model = new Model(settings, given.extensions);
      const progress = progressBar();
      await model.run(bars, { onProgress: progress.update }).finally(progress.stop);
      const summary = summarize(model, { trials: flags.trials });
      print(flags.json ? JSON.stringify(summary, null, 2) : formatSummary(summary));
    },
  );
}
