// What run, portfolio, demo and update share: flags become a job, a feeder does it, and the answer is given.
import type { SeriesAccess, SeriesColumn } from '../dataseries/series-access.js';
import type { Extensions } from '../model/extensions.js';
import type { InputNote, ModelFiles } from '../model/file-notes.js';
import type { Forecaster } from '../model/forecaster.js';
import { Portfolio } from '../model/portfolio/portfolio.js';
import type { RunOptions } from '../model/run-bars.js';
import { CashRates } from '../node/feeding/cash-rates.js';
import { type KeepingOptions, nounOf } from '../node/feeding/model-keeper.js';
import type { FeedPolicy } from '../node/feeding/portfolio/security-feed.js';
import { lastingPath } from '../node/files/model-files.js';
import { lockModel } from '../node/files/model-lock.js';
import { assertCanHoldModel } from '../node/files/save-model.js';
import type { ReadQuotesOptions } from '../quotes/settings.js';
import { type AccountFlags, accountFilesOf, OwnAccount } from './account.js';
import { EXIT } from './exit-codes.js';
import { type ExportFlags, exportRequestOf } from './export-options.js';
import { type InputFlags, inputsFrom } from './input-option.js';
import { quoteOptionsFrom } from './quote-options.js';
import { checkReportPath, type ReportFlags, writeReport } from './report-option.js';
import type { SettingsFlags } from './settings-options.js';
import { dateOfBar, titleOf } from './summarize.js';
import { planOf, printPortfolio, printSummary, type SummaryFlags } from './summary.js';
import { notify, progressBar, untilInterrupted, warn } from './terminal.js';

export interface JobFlags
  extends Omit<SettingsFlags, 'cashRate'>,
    AccountFlags,
    SummaryFlags,
    ReportFlags,
    InputFlags,
    Omit<ExportFlags, 'export'> {
  export?: string | false;
  save?: string;
  acceptRevisions?: boolean;
  follow?: boolean;
  threads?: number;
}

/** What a model or a portfolio is fed from, and where it is kept. */
export interface Job extends KeepingOptions {
  readonly sources: readonly string[];
  /** What else it reads or writes, which may lie among the quotes. */
  readonly otherFiles: readonly string[];
  readonly quoteOptions: ReadQuotesOptions;
  readonly inputs: InputNote[] | undefined;
  readonly cashRates: CashRates | undefined;
  readonly account: OwnAccount | undefined;
  readonly policy: FeedPolicy;
  readonly extensions: Extensions;
}

/** What a feeder gives. The model is a rescaled copy if the quotes restate its past. */
export interface Fed<Kind extends Forecaster | Portfolio = Forecaster> {
  readonly model: Kind;
  readonly newBars: number;
  /** The last of the new bars at which a trade was due, if the model had a past. */
  readonly dueBar?: number | undefined;
}

export interface EvolveOptions {
  /** Where neither a flag nor the settings file names one. */
  preset?: SettingsFlags['preset'];
  /** Keys to add to the JSON. */
  more?: object;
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

const pathsOf = (...paths: (string | false | undefined)[]) => paths.filter((path) => typeof path === 'string');

/** The flags laid over what the model remembers. It throws for a wrong one before any work is done. */
export async function jobOf(flags: JobFlags, start: JobStart): Promise<Job> {
  const { sources, extensions, file, noted } = start;
  const quoteOptions = { ...noted?.quoteOptions, ...quoteOptionsFrom(flags) };
  const inputs = inputsFrom(flags, noted?.inputs, noted?.portfolio ? 'portfolio' : 'model');
  const { holdings, orders, cashRates } = accountFilesOf(flags, noted);
  const read = pathsOf(flags.config, holdings, cashRates?.path, ...(inputs ?? []).map(({ path }) => path));
  const written = pathsOf(file?.path, flags.export, noted?.export?.path);
  const exported = exportOf(flags, start, [...sources, ...read, ...(flags.plugin ?? [])]);
  await checkReportPath(flags, [...written, orders]);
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
    cashRates: cashRates && { ...cashRates, path: lastingPath(cashRates.path) ?? cashRates.path },
    holdings: holdings && lastingPath(holdings),
    orders: orders && lastingPath(orders),
  };
  return {
    sources,
    otherFiles: [...read, ...written, ...pathsOf(flags.report, orders)],
    extensions,
    file,
    isSaved: false,
    quoteOptions,
    inputs,
    cashRates: cashRates && (await CashRates.read(cashRates, quoteOptions, warn)),
    account: await OwnAccount.open({ holdings, orders }, flags, written),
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
  let dueBar: number | undefined;
  if (barCount > 0) {
    (model as SeriesAccess).subscribe('security.utcOffset', ({ bar }) => {
      if (model.cycle.trading.isTradeDue) dueBar = bar;
    });
  }
  const progress = progressBar();
  const isComplete = await untilInterrupted((signal) => feed({ signal, onProgress: progress.update })).finally(
    progress.stop,
  );
  if (isComplete) return { model, newBars: model.barCount - barCount, dueBar };
  process.exitCode = EXIT.interrupted;
  const outcome = barCount > 0 ? `The ${nounOf(model)} is saved: update it again to go on.` : 'Nothing was written.';
  notify(`Interrupted at bar ${model.barCount}. ${outcome}`);
  return undefined;
}

/** Prints the answer and writes the orders and the report, which is called `title` unless the settings have a name. */
export async function giveAnswer(
  { model, dueBar }: Fed<Forecaster | Portfolio>,
  { account }: Job,
  flags: JobFlags,
  { title, ...more }: { title: string | undefined; newBars?: number; generated?: boolean },
): Promise<void> {
  const { isTradeDue } = model.cycle.trading;
  const due = isTradeDue ? model.barCount : dueBar;
  const tradeDueOn = due === undefined ? null : dateOfBar(model, due);
  // It was told when its bar came. Told again, it would be traded twice.
  const timing = { isTradeDue: isTradeDue && more.newBars !== 0 && !flags.follow, tradeDueOn };
  const answer = { ...more, ...timing, ...(await account?.ordersFor(model, tradeDueOn)) };
  if (model instanceof Portfolio) printPortfolio(model, flags, answer);
  else printSummary(model, flags, answer);
  const { trials, ahead } = flags;
  await writeReport(flags, model, { title: titleOf(model.settings) ?? title, trials, ahead, orders: planOf(answer) });
}
