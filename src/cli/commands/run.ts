import { basename } from 'node:path';
import { Command } from 'commander';
import { AdaptiveMarketError } from '../../core/errors.js';
import { Ensemble, type EnsembleSettings } from '../../model/ensemble.js';
import { Model } from '../../model/model.js';
import { resolveSettings, type Settings } from '../../model/settings.js';
import { fitSimulatorStart } from '../../node/feeding/fit-simulator-start.js';
import { LiveQuotes } from '../../node/feeding/live-quotes.js';
import { lockModel } from '../../node/files/model-lock.js';
import { assertCanHoldModel } from '../../node/files/save-model.js';
import { loadPlugins } from '../../node/plugins.js';
import { addExportOptions, type ExportFlags, exportRequestOf } from '../export-options.js';
import { addFollowOptions, type Feed, type FollowFlags, feedFrom, type ModelMaker } from '../feeding.js';
import { noteOfIgnoredColumns } from '../ignored-columns.js';
import { type InputFlags, inputOption, inputsFrom } from '../input-option.js';
import { addQuoteOptions, quoteOptionsFrom } from '../quote-options.js';
import { checkReportPath, type ReportFlags, reportOption, writeReport } from '../report-option.js';
import {
  addSettingsOptions,
  givenSettings,
  quoteFileFrom,
  type SettingsFlags,
  wholeNumber,
} from '../settings-options.js';
import { addSummaryOptions, printSummary, type SummaryFlags } from '../summary.js';
import { notify, print } from '../terminal.js';
import { titleOf } from '../title-of.js';

const EXAMPLES = `
Examples:
  adaptive-market run spy.csv --preset trader
  adaptive-market run spy.csv --preset trader --set simulator.spread=0.0004
  adaptive-market run spy.csv --preset consensus --runs 5 --seed 1 --json
  adaptive-market run spy.csv --overview --report spy.html
  adaptive-market run spy.csv --save spy.model --export signals.csv \\
    --series forecast.price forecast.signal
  adaptive-market run ticks.csv --follow --save ticks.model
  adaptive-market run minutes.parquet --resample 1h --input VIX=vix.csv
  adaptive-market run --config spy.json
  cat spy.csv | adaptive-market run -`;

const TRADER_HINT = 'This is the classic preset. For advice on how much to hold, add --preset trader.';

/** What `addRunOptions` adds to a command's options. */
export interface RunFlags extends SettingsFlags, SummaryFlags, ExportFlags, FollowFlags, ReportFlags, InputFlags {
  runs?: number;
  save?: string;
}

/** The options that `run` and `demo` share. */
export function addRunOptions(command: Command, preset?: Settings['preset']): Command {
  addSummaryOptions(command)
    .option('--runs <count>', 'Evolve an ensemble of so many seeds, which forecasts their median.', wholeNumber(1))
    .option('--save <file>', 'Save the model, for update to go on with.')
    .addOption(reportOption());
  return addSettingsOptions(addExportOptions(command), preset);
}

/** The checked settings of the models, and those of the ensemble if there is to be one. */
async function settingsOfRun(
  flags: RunFlags,
  preset: Settings['preset'],
): Promise<{ settings: Settings; isSized: boolean; ensemble?: EnsembleSettings }> {
  const { runs = flags.runs, memberFilter, ...given }: EnsembleSettings = await givenSettings(flags);
  const settings = { preset, ...given };
  const isSized = resolveSettings(settings).sizing.enabled;
  if (runs !== undefined && (runs !== 1 || memberFilter))
    return { settings, isSized, ensemble: { runs, memberFilter } };
  if (memberFilter)
    throw new AdaptiveMarketError('USAGE_INVALID_OPTION', 'memberFilter needs an ensemble. Add --runs N.');
  return { settings, isSized };
}

async function withSimulatorStart(given: Settings, feed: Feed): Promise<Settings> {
  const enough = 2 * resolveSettings(given).simulator.startBar;
  const { settings, notice } = fitSimulatorStart(
    given,
    feed instanceof LiveQuotes ? await feed.countUpTo(enough) : feed.length,
  );
  if (notice) notify(notice);
  return settings;
}

interface EvolveOptions {
  /** Where neither a flag nor the settings file names one. */
  preset?: Settings['preset'];
  /** Keys to add to the JSON. */
  more?: object;
}

/** Evolves a new model through a quote file, or through bars. */
export async function evolve(
  input: string | Feed,
  flags: RunFlags,
  { preset, more }: EvolveOptions = {},
): Promise<void> {
  const { save, config, plugin = [] } = flags;
  const quotes = typeof input === 'string' ? input : undefined;
  const quoteOptions = quoteOptionsFrom(flags);
  const inputs = inputsFrom(flags);
  const given = await settingsOfRun(flags, preset);
  const exported = exportRequestOf(
    flags,
    [quotes ?? [], config ?? [], plugin, inputs?.map(({ path }) => path) ?? []].flat(),
    given.isSized,
  );
  const extensions = await loadPlugins(plugin);
  if (save !== undefined) await assertCanHoldModel(save);
  await checkReportPath(flags, [save, flags.export]);
  const file = save === undefined ? undefined : { path: save, lock: await lockModel(save) };

  const makeModel: ModelMaker = async (feed, layout) => {
    const settings = await withSimulatorStart(given.settings, feed);
    const understood = feed instanceof LiveQuotes ? feed.layout : layout;
    const note = understood && noteOfIgnoredColumns(understood);
    if (note) notify(note);
    return given.ensemble
      ? new Ensemble({ ...settings, ...given.ensemble }, extensions)
      : new Model(settings, extensions);
  };
  const lastBar = quoteOptions.lastBar === 'forming' ? 'forming' : undefined;
  const keeping = { file, isSaved: false, quoteOptions, inputs, lastBar, export: exported, extensions } as const;
  try {
    const { model } = (await feedFrom(input, makeModel, keeping, flags)) ?? {};
    if (!model) return;
    printSummary(model, flags, more);
    if (given.settings.preset === undefined && !flags.json) print(`\n${TRADER_HINT}`);
    await writeReport(flags, model, {
      title: titleOf(model.settings) ?? (quotes && quotes !== '-' ? basename(quotes) : undefined),
      trials: flags.trials,
    });
  } finally {
    await file?.lock.release();
  }
}

export function runCommand(): Command {
  const command = new Command('run')
    .description('Evolve a new model through a quote file, and print what to hold, the forecast and the verdict.')
    .argument('[file]', 'The quote file, or - for standard input. Default: the one that --config names.')
    .addHelpText('after', EXAMPLES);
  return addQuoteOptions(addFollowOptions(addRunOptions(command).addOption(inputOption()))).action(
    async (file: string | undefined, flags: RunFlags) => evolve(await quoteFileFrom(file, flags), flags),
  );
}
