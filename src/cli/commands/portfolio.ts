import { basename, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { DATE_FORMATS } from '../../core/date-format.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { resolvePortfolioSettings } from '../../model/portfolio/settings.js';
import { commonInterval, haveOtherHours } from '../../node/feeding/portfolio/align-panel.js';
import { planFeed } from '../../node/feeding/portfolio/plan-feed.js';
import { lockModel } from '../../node/files/model-lock.js';
import { readPanel } from '../../node/files/quotes/read-panel.js';
import { assertCanHoldModel } from '../../node/files/save-model.js';
import { loadPlugins } from '../../node/plugins.js';
import type { ExportFlags } from '../export-options.js';
import { feedUnlessInterrupted, messages, printPortfolio } from '../portfolio-feeding.js';
import { addQuoteOptions, quoteOptionsFrom } from '../quote-options.js';
import { checkReportPath, type ReportFlags, reportOption, writeReport } from '../report-option.js';
import { addSettingsOptions, givenSettings, type SettingsFlags, wholeNumber } from '../settings-options.js';
import type { SummaryFlags } from '../summary.js';
import { titleOf } from '../title-of.js';

const EXAMPLES = `
A security is called by the symbol in its file, or else by the file's name.

Examples:
  adaptive-market portfolio quotes
  adaptive-market portfolio spy.csv gld.csv --set simulator.spread=0.0004
  adaptive-market portfolio all.csv --set weights=inverseVolatility
  adaptive-market portfolio quotes --set maxWeight=0.2 --report etfs.html
  adaptive-market portfolio quotes --save etfs.model --export weights.csv
  adaptive-market update etfs.model`;

interface PortfolioFlags extends SettingsFlags, SummaryFlags, ReportFlags, ExportFlags {
  save?: string;
  threads?: number;
}

async function act(sources: string[], flags: PortfolioFlags): Promise<void> {
  const { save, export: path, exportDates: dateFormat, report } = flags;
  const quoteOptions = quoteOptionsFrom(flags);
  const settings = await givenSettings(flags, resolvePortfolioSettings);
  resolvePortfolioSettings(settings);
  const { genes } = await loadPlugins(flags.plugin);
  if (save !== undefined) await assertCanHoldModel(save);
  await checkReportPath(flags, [save, path]);
  const file = save === undefined ? undefined : { path: save, lock: await lockModel(save) };
  try {
    const outputs = [save, path, report].filter((output) => output !== undefined);
    const panel = await readPanel(sources, { quoteOptions, outputs, ...messages });
    const symbols = panel.map(({ symbol }) => symbol);
    const plan = planFeed(new Portfolio(symbols, settings, { genes }), panel, {
      acceptRevisions: false,
      ...messages,
    });
    if (haveOtherHours(panel, commonInterval(panel))) {
      messages.onNote(
        "The markets keep different hours, and their bars are aligned by date. A late close can then foretell an early market's next one, which cannot be traded. Try --set simulator.fill=nextOpen.",
      );
    }
    const exported = path === undefined ? undefined : { path, columns: [], dateFormat };
    if (!(await feedUnlessInterrupted(plan, { file, sources, quoteOptions, export: exported }, flags.threads))) return;
    printPortfolio(plan.portfolio, flags);
    const folder = sources.length === 1 && sources[0] !== '-' ? basename(resolve(sources[0])) : undefined;
    const title = titleOf(plan.portfolio.settings) ?? folder;
    await writeReport(flags, plan.portfolio, { title, trials: flags.trials });
  } finally {
    await file?.lock.release();
  }
}

export function portfolioCommand(): Command {
  const command = new Command('portfolio')
    .description('Learn from many securities together, and print what to hold of each, with a verdict.')
    .argument('<files...>', 'Quote files, folders of them, or paths with * and ?. A file may hold several symbols.')
    .option('--json', 'Print JSON.')
    .option('--explain', 'Also print the rules that weigh most in the highest score.')
    .option('--trials <count>', 'How many portfolios you tried to arrive at this one. Default: 1.', wholeNumber(1))
    .option('--save <file>', 'Save the portfolio, for update to go on with.')
    .option('--threads <count>', 'Spread the securities over so many threads. Default: 1.', wholeNumber(1))
    .addOption(reportOption())
    .option('--export <file>', "Write each security's close, score and weight at each bar to a CSV file.")
    .addOption(
      new Option('--export-dates <format>', 'How the export writes dates.').choices(DATE_FORMATS).default('iso'),
    )
    .addHelpText('after', EXAMPLES);
  return addQuoteOptions(addSettingsOptions(command, 'trader')).action(act);
}
