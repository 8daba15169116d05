// What run, portfolio, demo and update share: flags become a job, a feeder does it, and the answer is given.
import type { SeriesColumn } from '../dataseries/series-access.js';
import type { Extensions } from '../model/extensions.js';
import type { InputNote, ModelFiles } from '../model/file-notes.js';
import type { Forecaster } from '../model/forecaster.js';
import { Portfolio } from '../model/portfolio/portfolio.js';
import type { RunOptions } from '../model/run-bars.js';
import { type KeepingOptions, nounOf } from '../node/feeding/model-keeper.js';
import type { FeedPolicy } from '../node/feeding/portfolio/security-feed.js';
import { lastingPath } from '../node/files/model-files.js';
import { lockModel } from '../node/files/model-lock.js';
import { assertCanHoldModel } from '../node/files/save-model.js';
import type { ReadQuotesOptions } from '../quotes/settings.js';
import { EXIT } from './exit-codes.js';
import { type ExportFlags, exportRequestOf } from './export-options.js';
import { type InputFlags, inputsFrom } from './input-option.js';
import { quoteOptionsFrom } from './quote-options.js';
import { checkReportPath, type ReportFlags, writeReport } from './report-option.js';
import type { SettingsFlags } from './settings-options.js';
import { titleOf } from './summarize.js';
import { printPortfolio, printSummary, type SummaryFlags } from './summary.js';
import { notify, progressBar, untilInterrupted, warn } from './terminal.js';

export interface JobFlags extends SettingsFlags, SummaryFlags, ReportFlags, InputFlags, Omit<ExportFlags, 'export'> {
  export?: string | false;
  save?: string;
  acceptRevisions?: boolean;
  threads?: number;
}

/** What a model or a portfolio is fed from, and where it is kept. */
export interface Job extends KeepingOptions {
  readonly sources: readonly string[];
  readonly quoteOptions: ReadQuotesOptions;
  readonly inputs: InputNote[] | undefined;
  readonly policy: FeedPolicy;
  readonly extensions: Extensions;
}

/** What a feeder gives. The model is a rescaled copy if the quotes restate its past. */
export interface Fed<Kind extends Forecaster | Portfolio = Forecaster> {
  readonly model: Kind;
  readonly newBars: number;
}

interface JobStart extends Pick<Job, 'sources' | 'extensions' | 'file'> {
  isSized?: boolean;
  /** The series that are exported unless others are named, if they are not a model's. */
  columns?: SeriesColumn[];
  /** What a saved model remembers. */
  noted?: ModelFiles | undefined;
}

/** An export that is named again keeps its series, unless they are named too. */
function exportOf(flags: JobFlags, { isSized, columns, noted }: JobStart, filesRead: string[]): Job['export'] {
  const asked = exportRequestOf({ ...flags, export: flags.export || undefined }, filesRead, isSized);
  if (flags.export === false) return false;
  return asked && !flags.series ? { ...asked, columns: noted?.export?.columns ?? columns ?? asked.columns } : asked;
}

/** The flags laid over what the model remembers. It throws for a wrong one before any work is done. */
export async function jobOf(flags: JobFlags, start: JobStart): Promise<Job> {
  const { sources, extensions, file, noted } = start;
  const quoteOptions = { ...noted?.quoteOptions, ...quoteOptionsFrom(flags) };
  const inputs = inputsFrom(flags, noted?.inputs);
  const filesRead = [sources, flags.config ?? [], flags.plugin ?? [], inputs?.map(({ path }) => path) ?? []].flat();
  const exported = exportOf(flags, start, filesRead);
  await checkReportPath(flags, [file?.path, flags.export, noted?.export?.path]);
  const before = noted?.quoteOptions.lastBar;
  const forming = before === 'forming' || !noted ? 'forming' : 'now forming';
  const policy: FeedPolicy = {
    acceptRevisions: flags.acceptRevisions ?? false,
    lastBar: quoteOptions.lastBar === 'forming' ? forming : undefined,
    startsMidBar: quoteOptions.resample !== undefined,
    onWarning: warn,
  };
  const notes = {
    // That the last row is finished is said of one download, and not of those to come.
    quoteOptions: quoteOptions.lastBar === 'finished' ? withLastBar(quoteOptions, before) : quoteOptions,
    inputs: inputs?.map((input) => ({ ...input, path: lastingPath(input.path) ?? input.path })),
  };
  return {
    sources,
    extensions,
    file,
    isSaved: false,
    quoteOptions,
    inputs,
    policy,
    notes,
    export: exported,
    onWarning: warn,
  };
}

function withLastBar({ lastBar: _, ...others }: ReadQuotesOptions, lastBar: ReadQuotesOptions['lastBar']) {
  return lastBar === undefined ? others : { ...others, lastBar };
}

/** Holds the lock of the file of --save, if there is one, while `use` runs. */
export async function withSaveFile({ save }: JobFlags, use: (file: Job['file']) => Promise<void>): Promise<void> {
  if (save === undefined) return use(undefined);
  await assertCanHoldModel(save);
  const lock = await lockModel(save);
  return use({ path: save, lock }).finally(lock.release);
}

/** Feeds with a progress bar, until Ctrl-C. `feed` gives whether it came to the end. */
export async function feedUnlessInterrupted<Kind extends Forecaster | Portfolio>(
  model: Kind,
  feed: (options: RunOptions) => Promise<boolean>,
): Promise<Fed<Kind> | undefined> {
  const { barCount } = model;
  const progress = progressBar();
  const isComplete = await untilInterrupted((signal) => feed({ signal, onProgress: progress.update })).finally(
    progress.stop,
  );
  if (isComplete) return { model, newBars: model.barCount - barCount };
  process.exitCode = EXIT.interrupted;
  const outcome = barCount > 0 ? `The ${nounOf(model)} is saved: update it again to go on.` : 'Nothing was written.';
  notify(`Interrupted at bar ${model.barCount}. ${outcome}`);
  return undefined;
}

/** Prints the answer and writes the report, which is called `title` unless the settings have a name. */
export async function giveAnswer(
  model: Forecaster | Portfolio,
  flags: JobFlags,
  { title, ...more }: { title: string | undefined; newBars?: number; generated?: boolean },
): Promise<void> {
  if (model instanceof Portfolio) printPortfolio(model, flags, more);
  else printSummary(model, flags, more);
  await writeReport(flags, model, { title: titleOf(model.settings) ?? title, trials: flags.trials });
}
