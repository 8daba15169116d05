import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { Command } from 'commander';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { Ensemble } from '../../model/ensemble.js';
import type { ExportNote } from '../../model/file-notes.js';
import type { Forecaster } from '../../model/forecaster.js';
import type { Model } from '../../model/model.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import type { ExportChoice } from '../../node/feeding/kept-export.js';
import { lockModel, type ModelLock } from '../../node/files/model-lock.js';
import { loadModel } from '../../node/files/save-model.js';
import { loadPlugins } from '../../node/plugins.js';
import { addExportOptions, type ExportFlags, exportRequestOf } from '../export-options.js';
import { addFollowOptions, type FollowFlags, feedFrom, lastingOptions } from '../feeding.js';
import { type InputFlags, inputOption, inputsFrom } from '../input-option.js';
import { addQuoteOptions, quoteOptionsFrom } from '../quote-options.js';
import { checkReportPath, type ReportFlags, reportOption, writeReport } from '../report-option.js';
import { addChangeOptions, givenSettings, type SettingsFlags } from '../settings-options.js';
import { addSummaryOptions, printSummary, type SummaryFlags } from '../summary.js';
import { titleOf } from '../title-of.js';
import { updatePortfolio } from '../update-portfolio.js';

const EXAMPLES = `
It prints the answer alone, and with --overview the statistics too. A model
remembers its quote file, how that is read, its inputs and its export. It does
not remember plug-ins.

Examples:
  adaptive-market update spy.model
  adaptive-market update spy.model latest.csv --json
  adaptive-market update spy.model --set signals.allowShort=false
  adaptive-market update ticks.model --follow
  adaptive-market update etfs.model quotes --report etfs.html`;

interface UpdateFlags
  extends SettingsFlags,
    SummaryFlags,
    FollowFlags,
    ReportFlags,
    InputFlags,
    Omit<ExportFlags, 'export'> {
  export?: string | false;
}

/** An export that is named again keeps its series and dates, unless they are named too. */
function exportOf(
  command: Command,
  noted: ExportNote | undefined,
  inputs: string[],
  isSized: boolean,
): ExportChoice | false | undefined {
  const flags = command.opts<UpdateFlags>();
  const asked = exportRequestOf({ ...flags, export: flags.export || undefined }, inputs, isSized);
  if (flags.export === false) return false;
  if (!asked || !noted) return asked;
  return {
    path: asked.path,
    columns: flags.series ? asked.columns : noted.columns,
    dateFormat: command.getOptionValueSource('exportDates') === 'default' ? noted.dateFormat : asked.dateFormat,
  };
}

/** Gives whether any setting changed. */
async function applySettings(model: Forecaster, flags: SettingsFlags): Promise<boolean> {
  const changes = await givenSettings(flags);
  const before = JSON.stringify(model.settingChanges());
  if (Object.keys(changes).length > 0) model.configure(changes);
  return JSON.stringify(model.settingChanges()) !== before;
}

async function update(file: { path: string; lock: ModelLock }, given: string[], command: Command): Promise<void> {
  const flags = command.opts<UpdateFlags>();
  const extensions = await loadPlugins(flags.plugin);
  const model = await loadModel<Model | Ensemble | Portfolio>(file.path, extensions);
  if (model instanceof Portfolio) return updatePortfolio(model, file, given, { command, extensions });
  if (given.length > 1) {
    throw new AdaptiveMarketError(
      'USAGE_INVALID_OPTION',
      `${file.path} is a model of one security. Name one quote file.`,
    );
  }
  const noted = model.fileNotes.files;
  const quotes = given.at(0) ?? noted?.quotes;
  if (quotes === undefined) {
    throw new AdaptiveMarketError(
      'USAGE_NO_QUOTES',
      `${file.path} does not know its quote file. Name it: adaptive-market update MODEL QUOTES.`,
    );
  }
  const quoteOptions = { ...noted?.quoteOptions, ...quoteOptionsFrom(flags) };
  const inputs = inputsFrom(flags, noted?.inputs);
  const exported = exportOf(
    command,
    noted?.export,
    [quotes, flags.config ?? [], flags.plugin ?? [], inputs?.map(({ path }) => path) ?? []].flat(),
    model.settings.sizing.enabled,
  );
  await checkReportPath(flags, [file.path, flags.export]);
  const isReadAsBefore =
    !flags.input && isDeepStrictEqual(lastingOptions(quoteOptions, model), noted?.quoteOptions ?? {});
  const isSaved = !(await applySettings(model, flags)) && isReadAsBefore;
  const wasForming = noted?.quoteOptions.lastBar === 'forming';
  const lastBar = quoteOptions.lastBar !== 'forming' ? undefined : wasForming ? 'forming' : 'now forming';
  const keeping = { file, isSaved, quoteOptions, inputs, lastBar, export: exported, extensions } as const;
  const fed = await feedFrom(quotes, model, keeping, flags);
  if (!fed) return;
  printSummary(fed.model, flags, { newBars: fed.newBars });
  await writeReport(flags, fed.model, {
    title: titleOf(fed.model.settings) ?? basename(file.path),
    trials: flags.trials,
  });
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
  return addQuoteOptions(addFollowOptions(addChangeOptions(command))).action(async (path: string, quotes: string[]) => {
    const lock = await lockModel(path);
    await update({ path, lock }, quotes, command).finally(lock.release);
  });
}
