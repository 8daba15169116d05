import { basename, resolve } from 'node:path';
import { Command } from 'commander';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { resolvePortfolioSettings } from '../../model/portfolio/settings.js';
import { PORTFOLIO_SERIES } from '../../node/feeding/kept-export.js';
import { commonInterval, haveOtherHours, OTHER_HOURS } from '../../node/feeding/portfolio/align-panel.js';
import { notesOfIgnoredColumns } from '../../node/files/quotes/ignored-columns.js';
import type { SecurityQuotes } from '../../node/files/quotes/read-panel.js';
import { loadPlugins } from '../../node/plugins.js';
import { addAccountOptions } from '../account.js';
import { addExportOptions } from '../export-options.js';
import { inputOption } from '../input-option.js';
import { type EvolveOptions, giveAnswer, type JobFlags, jobOf, withSaveFile } from '../job.js';
import { feedPortfolioBy, planFor, readPortfolioQuotes } from '../portfolio-feeding.js';
import { addQuoteOptions } from '../quote-options.js';
import { reportOption } from '../report-option.js';
import { addSettingsOptions, givenSettings, wholeNumber } from '../settings-options.js';
import { addSummaryOptions } from '../summary.js';
import { note } from '../terminal.js';

const EXAMPLES = `
A security is called by the symbol in its file, or else by the file's name.

Examples:
  adaptive-market portfolio quotes --preset investor --cash 50000
  adaptive-market portfolio quotes --holdings held.csv --orders orders.csv
  adaptive-market portfolio quotes --cash-rate rates.csv --ahead 21
  adaptive-market portfolio spy.csv gld.csv --set simulator.spread=0.0004
  adaptive-market portfolio all.csv --set weights=inverseVolatility
  adaptive-market portfolio quotes --set maxWeight=0.2 --report etfs.html
  adaptive-market portfolio quotes --save etfs.model --export weights.csv
  adaptive-market update etfs.model`;

/** Evolves a new portfolio through quote files, or through `panel`. */
export async function evolvePortfolio(
  sources: string[],
  flags: JobFlags,
  { panel: given, preset, more }: EvolveOptions & { panel?: SecurityQuotes[] } = {},
): Promise<void> {
  const settings = { preset, ...(await givenSettings(flags, resolvePortfolioSettings)) };
  resolvePortfolioSettings(settings);
  const { genes } = await loadPlugins(flags.plugin);
  await withSaveFile(flags, async (file) => {
    const job = await jobOf(flags, { sources, file, extensions: { genes }, columns: [] });
    const quotes = given ? { panel: given, readMarks: undefined } : await readPortfolioQuotes(job);
    const { panel } = quotes;
    for (const text of notesOfIgnoredColumns(panel.map(({ layout }) => layout))) note(text);
    const symbols = panel.map(({ symbol }) => symbol);
    const plan = planFor(new Portfolio(symbols, settings, { genes }), quotes, job);
    if (haveOtherHours(panel, commonInterval(panel))) note(OTHER_HOURS);
    const fed = await feedPortfolioBy(plan, quotes, job, flags);
    const title = sources.length === 1 && sources[0] !== '-' ? basename(resolve(sources[0])) : undefined;
    if (fed) await giveAnswer(fed, job, flags, { title, ...more });
  });
}

export function portfolioCommand(): Command {
  const command = new Command('portfolio')
    .description('Learn from many securities together, and print what to hold of each, with a verdict.')
    .argument('<files...>', 'Quote files, folders of them, or paths with * and ?. A file may hold several symbols.')
    .option('--save <file>', 'Save the portfolio, for update to go on with.')
    .option('--threads <count>', 'Spread the securities over so many threads. Default: 1.', wholeNumber(1))
    .addOption(inputOption())
    .addOption(reportOption())
    .addHelpText('after', EXAMPLES);
  addExportOptions(addSummaryOptions(command), `${PORTFOLIO_SERIES.join(' ')}, in a row for each bar and security`);
  addQuoteOptions(addSettingsOptions(addAccountOptions(command), 'trader'));
  return command.action((sources: string[], flags: JobFlags) => evolvePortfolio(sources, flags));
}
