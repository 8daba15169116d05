import { basename } from 'node:path';
import { Command, Option } from 'commander';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { Ensemble } from '../../model/ensemble.js';
import type { Forecaster } from '../../model/forecaster.js';
import type { Model } from '../../model/model.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import { type PortfolioSettings, resolvePortfolioSettings } from '../../model/portfolio/settings.js';
import { lockModel, type ModelLock } from '../../node/files/model-lock.js';
import { loadModel } from '../../node/files/save-model.js';
import { loadPlugins } from '../../node/plugins.js';
import { ACCOUNT_GROUP, addAccountOptions } from '../account.js';
import { misuse } from '../exit-codes.js';
import { addExportOptions } from '../export-options.js';
import { addFollowOptions, type FollowFlags, feedModelFrom } from '../feeding.js';
import { inputOption } from '../input-option.js';
import { giveAnswer, type Job, type JobFlags, jobOf } from '../job.js';
import { feedPortfolioBy, planFor, readPortfolioQuotes } from '../portfolio-feeding.js';
import { addQuoteOptions } from '../quote-options.js';
import { reportOption } from '../report-option.js';
import { addChangeOptions, givenSettings } from '../settings-options.js';
import { addSummaryOptions } from '../summary.js';
import { note } from '../terminal.js';

const EXAMPLES = `
It prints the answer alone, and with --overview the statistics too. A model
remembers its quote file, how that is read, and the files of its inputs,
rates, holdings, orders and export. It does not remember --cash or plug-ins.

Examples:
  adaptive-market update spy.model
  adaptive-market update spy.model latest.csv --json
  adaptive-market update spy.model --set signals.allowShort=false
  adaptive-market update ticks.model --follow
  adaptive-market update etfs.model quotes --report etfs.html`;

const ONLY_FOR_MODELS = ['--follow', '--checkpoint-seconds'];

type UpdateFlags = JobFlags & FollowFlags;

const changesOf = (model: Forecaster | Portfolio) => JSON.stringify(model.settingChanges());

function refuseModelFlags(command: Command, path: string): void {
  for (const option of command.options) {
    if (ONLY_FOR_MODELS.includes(option.long ?? '') && command.getOptionValue(option.attributeName()) !== undefined)
      throw misuse(`${path} is a portfolio, which takes no ${option.long}. Leave that out.`);
  }
}

/** The quotes that are named, or else those of the last time. */
function sourcesOf(saved: Forecaster | Portfolio, path: string, given: string[]): string[] {
  const isPortfolio = saved instanceof Portfolio;
  if (!isPortfolio && given.length > 1) throw misuse(`${path} is a model of one security. Name one quote file.`);
  const { quotes, portfolio } = saved.fileNotes.files ?? {};
  const sources = given.length > 0 ? given : (portfolio?.sources ?? [quotes ?? []].flat());
  if (sources.length > 0) return sources;
  const remedy = isPortfolio
    ? 'files. Name them: adaptive-market update PORTFOLIO FOLDER_OR_FILES'
    : 'file. Name it: adaptive-market update MODEL QUOTES';
  throw new AdaptiveMarketError('USAGE_NO_QUOTES', `${path} does not know its quote ${remedy}.`);
}

async function updateModel(saved: Forecaster, job: Job, flags: UpdateFlags) {
  const [changes, before] = [await givenSettings(flags), changesOf(saved)];
  if (Object.keys(changes).length > 0) saved.configure(changes);
  return feedModelFrom(job.sources[0], saved, { ...job, isSaved: changesOf(saved) === before }, flags);
}

/** Every file's new bars, and whatever securities have come and gone. */
async function updatePortfolio(saved: Portfolio, job: Job, flags: UpdateFlags) {
  const before = changesOf(saved);
  // The weights may name a security that has yet to join.
  const { weights, ...changes }: PortfolioSettings = await givenSettings(flags, resolvePortfolioSettings);
  saved.configure(changes);
  const quotes = await readPortfolioQuotes(job, saved);
  const plan = planFor(saved, quotes, job);
  const { portfolio } = plan;
  portfolio.configure({ weights });
  const held = portfolio.settings.weights;
  const unheld = typeof held === 'string' ? [] : plan.joined.filter((symbol) => !Object.hasOwn(held, symbol));
  for (const symbol of unheld) note(`${symbol} is not held until the setting weights names it.`);
  return feedPortfolioBy(plan, quotes, { ...job, isSaved: portfolio === saved && changesOf(saved) === before }, flags);
}

async function update(file: { path: string; lock: ModelLock }, given: string[], command: Command): Promise<void> {
  const flags = command.opts<UpdateFlags>();
  const extensions = await loadPlugins(flags.plugin);
  const saved = await loadModel<Model | Ensemble | Portfolio>(file.path, extensions);
  const isPortfolio = saved instanceof Portfolio;
  if (isPortfolio) refuseModelFlags(command, file.path);
  const noted = saved.fileNotes.files;
  if (noted?.export && command.getOptionValueSource('exportDates') === 'default')
    flags.exportDates = noted.export.dateFormat;
  const series = isPortfolio ? { columns: [] } : { isSized: saved.settings.sizing.enabled };
  const job = await jobOf(flags, { sources: sourcesOf(saved, file.path, given), file, extensions, noted, ...series });
  const fed = await (isPortfolio ? updatePortfolio(saved, job, flags) : updateModel(saved, job, flags));
  if (fed) await giveAnswer(fed, job, flags, { title: basename(file.path), newBars: fed.newBars });
}

export function updateCommand(): Command {
  const command = new Command('update')
    .description('Step a saved model or portfolio through the bars that are new, append to its export, and save it.')
    .argument('<model>', 'The model file.')
    .argument(
      '[quotes...]',
      "The quote file, or - for standard input; a portfolio's folder or files. Default: as the last time.",
    )
    .addHelpText('after', EXAMPLES);
  addExportOptions(addSummaryOptions(command).addOption(reportOption()).addOption(inputOption())).option(
    '--no-export',
    "End the model's export.",
  );
  addAccountOptions(command).addOption(
    new Option('--no-holdings', 'Forget the files of holdings and orders.').helpGroup(ACCOUNT_GROUP),
  );
  return addQuoteOptions(addFollowOptions(addChangeOptions(command))).action(async (path: string, quotes: string[]) => {
    const lock = await lockModel(path);
    await update({ path, lock }, quotes, command).finally(lock.release);
  });
}
