import { basename } from 'node:path';
import { Command } from 'commander';
import { Ensemble, type EnsembleSettings } from '../../model/ensemble.js';
import { Model } from '../../model/model.js';
import { resolveSettings, type Settings } from '../../model/settings.js';
import { fitSimulatorStart } from '../../node/feeding/fit-simulator-start.js';
import { LiveQuotes } from '../../node/feeding/live-quotes.js';
import { notesOfIgnoredColumns } from '../../node/files/quotes/ignored-columns.js';
import { loadPlugins } from '../../node/plugins.js';
import { addAccountOptions } from '../account.js';
import { misuse } from '../exit-codes.js';
import { addExportOptions } from '../export-options.js';
import { addFollowOptions, type Feed, type FollowFlags, feedModelFrom, type ModelMaker } from '../feeding.js';
import { inputOption } from '../input-option.js';
import { type EvolveOptions, giveAnswer, type JobFlags, jobOf, withSaveFile } from '../job.js';
import { addQuoteOptions } from '../quote-options.js';
import { reportOption } from '../report-option.js';
import { addSettingsOptions, givenSettings, quoteFileFrom, wholeNumber } from '../settings-options.js';
import { addSummaryOptions } from '../summary.js';
import { note, print } from '../terminal.js';

const EXAMPLES = `
Examples:
  adaptive-market run spy.csv --preset investor --cash 10000 --ahead 21
  adaptive-market run spy.csv --preset trader --set simulator.spread=0.0004
  adaptive-market run spy.csv --preset consensus --runs 5 --seed 1 --json
  adaptive-market run spy.csv --overview --report spy.html
  adaptive-market run spy.csv --save spy.model --export signals.csv \\
    --series forecast.price forecast.signal
  adaptive-market run ticks.csv --follow --save ticks.model
  adaptive-market run minutes.parquet --resample 1h --input VIX=vix.csv
  adaptive-market run --config spy.json
  cat spy.csv | adaptive-market run -`;

const PRESET_HINT =
  'This is the classic preset. For how much to hold, add --preset trader (days) or\n--preset investor (months).';

/** What `addRunOptions` adds to a command's options. */
export interface RunFlags extends JobFlags, FollowFlags {
  runs?: number;
}

/** The options that `run` and `demo` share. */
export function addRunOptions(command: Command, preset?: Settings['preset']): Command {
  addSummaryOptions(command)
    .option('--runs <count>', 'Evolve an ensemble of so many seeds, which forecasts their median.', wholeNumber(1))
    .option('--save <file>', 'Save the model, for update to go on with.')
    .addOption(reportOption());
  return addSettingsOptions(addAccountOptions(addExportOptions(command)), preset);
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
  if (memberFilter) throw misuse('memberFilter needs an ensemble. Add --runs N.');
  return { settings, isSized };
}

async function withSimulatorStart(given: Settings, feed: Feed): Promise<Settings> {
  const enough = 2 * resolveSettings(given).simulator.startBar;
  const { settings, notice } = fitSimulatorStart(
    given,
    feed instanceof LiveQuotes ? await feed.countUpTo(enough) : feed.length,
  );
  if (notice) note(notice);
  return settings;
}

/** Evolves a new model through a quote file, or through bars. */
export async function evolve(
  input: string | Feed,
  flags: RunFlags,
  { preset, more }: EvolveOptions = {},
): Promise<void> {
  const sources = typeof input === 'string' ? [input] : [];
  const given = await settingsOfRun(flags, preset);
  const extensions = await loadPlugins(flags.plugin);
  const makeModel: ModelMaker = async (feed, layout) => {
    const settings = await withSimulatorStart(given.settings, feed);
    const understood = feed instanceof LiveQuotes ? feed.layout : layout;
    for (const text of notesOfIgnoredColumns([understood])) note(text);
    return given.ensemble
      ? new Ensemble({ ...settings, ...given.ensemble }, extensions)
      : new Model(settings, extensions);
  };
  await withSaveFile(flags, async (file) => {
    const job = await jobOf(flags, { sources, file, extensions, isSized: given.isSized });
    const fed = await feedModelFrom(input, makeModel, job, flags);
    if (!fed) return;
    const title = typeof input === 'string' && input !== '-' ? basename(input) : undefined;
    await giveAnswer(fed, job, flags, { title, ...more });
    if (given.settings.preset === undefined && !flags.json) print(`\n${PRESET_HINT}`);
  });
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
