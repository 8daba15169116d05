import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Bar, DAY } from '../core/bar.js';
import type { Extensions } from '../model/extensions.js';
import type { InputNote, ReadMark } from '../model/file-notes.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Model } from '../model/model.js';
import { followModel, runAndSave } from '../node/feeding/feed-model.js';
import { InputFiles } from '../node/feeding/input-files.js';
import { LiveQuotes } from '../node/feeding/live-quotes.js';
import { ModelKeeper } from '../node/feeding/model-keeper.js';
import { NewBars } from '../node/feeding/new-bars.js';
import { restateModel } from '../node/feeding/restate-model.js';
import { recentBars } from '../node/feeding/stored/stored-bars.js';
import { lastingPath } from '../node/files/model-files.js';
import { nameOfPath } from '../node/files/quotes/quote-text.js';
import { readGrownQuotes } from '../node/files/quotes/read-grown-file.js';
import { useThreads } from '../node/threads/use-threads.js';
import type { QuoteLayout } from '../quotes/layout.js';
import { closeDating } from '../quotes/resample/reader-resampler.js';
import { refuseNonPrices } from '../quotes/series/non-prices.js';
import type { ReadQuotesOptions } from '../quotes/settings.js';
import { formatStanding } from './format-summary.js';
import { type Fed, feedUnlessInterrupted, type Job } from './job.js';
import { wholeNumber } from './settings-options.js';
import { standingOf } from './summarize.js';
import { note, print, progressBar, untilInterrupted, warn } from './terminal.js';

const HELP_GROUP = 'Following:';
const CHECKPOINT_SECONDS = 60;
const LONGEST_CHECKPOINT_SECONDS = 86_400;

/** What `addFollowOptions` adds to a command's options. */
export interface FollowFlags {
  follow?: boolean;
  checkpointSeconds?: number;
  acceptRevisions?: boolean;
  threads?: number;
  json?: boolean;
}

/** All of a file's bars, or a file that is being followed. */
export type Feed = readonly Bar[] | LiveQuotes;

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (seconds > 0 && seconds <= LONGEST_CHECKPOINT_SECONDS) return seconds;
  throw new InvalidArgumentError(`Expected seconds above 0, up to ${LONGEST_CHECKPOINT_SECONDS}.`);
}

export function addFollowOptions(command: Command): Command {
  const options = [
    new Option('--follow', 'Go on with each bar that is added, and print a line for it, until Ctrl-C.'),
    new Option(
      '--checkpoint-seconds <count>',
      `How often to save while following. Default: ${CHECKPOINT_SECONDS}.`,
    ).argParser(parseSeconds),
  ];
  for (const option of options) command.addOption(option.helpGroup(HELP_GROUP));
  return command
    .option('--accept-revisions', 'Go on although prices that the model has taken were revised.')
    .option(
      '--threads <count>',
      'Spread an ensemble, or a model of 20,000 agents or more, over so many threads. Default: 1.',
      wholeNumber(1),
    );
}

/** What goes with the quotes. */
export interface FeedContext {
  inputs?: InputNote[] | undefined;
  /** The saved model that they are for. */
  model?: Forecaster;
}

/** What is known of a file that was read whole. */
interface FeedReading {
  layout?: QuoteLayout;
  mark?: ReadMark | undefined;
}

/** Opens the quotes for as long as `use` runs. */
export async function withFeed<Result>(
  file: string,
  options: ReadQuotesOptions,
  flags: FollowFlags,
  use: (feed: Feed, reading: FeedReading) => Promise<Result>,
  { inputs, model }: FeedContext = {},
): Promise<Result> {
  const known = model ? recentBars(model.cycle.engine.record) : [];
  const inputFiles = inputs && new InputFiles(inputs, options, known, warn);
  const dated = closeDating(options.resample, known.at(-1));
  const prepare = async (bars: Bar[]) => dated(inputFiles ? await inputFiles.addTo(bars) : bars);
  if (flags.follow) {
    const policy = { acceptRevisions: flags.acceptRevisions ?? false, onWarning: warn };
    const quotes = new LiveQuotes(file, options, policy, prepare);
    return use(quotes, {}).finally(() => quotes.close());
  }
  const before = { mark: model?.fileNotes.files?.readMark, lastTime: model?.lastTime };
  const { bars, warnings, layout, mark } = await readGrownQuotes(file, options, before).catch((error) => {
    // For a model that has a past, that only means that nothing is new.
    if (!model || error?.code !== 'QUOTE_NO_FINISHED_BARS') throw error;
    return { bars: [], warnings: [error], layout: undefined, mark: undefined };
  });
  for (const { message } of warnings) warn(message);
  return use(await prepare(bars), { layout, mark }).catch((error) => {
    // The model's advice to skip such bars is no remedy for returns, or for a future that went through zero.
    if (error?.code === 'QUOTE_PRICE_NOT_POSITIVE') refuseNonPrices(nameOfPath(file), { bars, warnings });
    throw error;
  });
}

/** A model in the units of the quotes, and the bars that showed them. */
export async function alignWithFeed(
  given: Forecaster,
  feed: Feed,
  extensions: Extensions | undefined,
  signal = new AbortController().signal,
): Promise<{ model: Forecaster; bars: readonly Bar[] }> {
  const { columns, history } = given.cycle.engine.record;
  if (given.lastTime === undefined) return { model: given, bars: [] };
  const [from, to] = [columns.time.at(history.firstBar) - DAY, given.lastTime];
  const bars = feed instanceof LiveQuotes ? await feed.overlap(from, to, signal) : feed;
  return { model: restateModel(given, bars, extensions, note), bars };
}

async function follow(keeper: ModelKeeper, quotes: LiveQuotes, newBars: NewBars, flags: FollowFlags): Promise<void> {
  const progress = progressBar();
  const onLatest = () => {
    progress.stop();
    const standing = standingOf(keeper.model);
    // Without a new bar, the signal is one that an earlier command has told.
    if (keeper.barsTaken === 0) Object.assign(standing, { signal: null, isTradeDue: false });
    print(flags.json ? JSON.stringify(standing) : formatStanding(standing));
  };
  const unread = new AbortController();
  process.stdout.once('error', () => unread.abort());
  await untilInterrupted((interrupted) =>
    followModel(keeper, quotes, {
      signal: AbortSignal.any([interrupted, unread.signal]),
      checkpointSeconds: flags.checkpointSeconds ?? CHECKPOINT_SECONDS,
      onProgress: progress.update,
      onLatest,
      newBars,
    }),
  ).finally(progress.stop);
}

/** Steps a model through its new bars, exports and saves. Undefined if it was interrupted. */
async function feedAndKeep(given: Forecaster, feed: Feed, job: Job, flags: FollowFlags): Promise<Fed | undefined> {
  const align = async (signal?: AbortSignal) => ({
    ...(await alignWithFeed(given, feed, job.extensions, signal)),
    signal,
  });
  const { model, bars, signal } = await (feed instanceof LiveQuotes ? untilInterrupted(align) : align());
  if (signal?.aborted) return { model: given, newBars: 0 };
  const endThreads = (flags.threads ?? 1) > 1 ? useThreads(model as Model, flags.threads ?? 1) : undefined;
  const newBars = new NewBars(model, { ...job.policy, acceptedTo: model.fileNotes.files?.revisionsAcceptedTo ?? 0 });
  const keeper = await ModelKeeper.open(model, { ...job, newBars, isSaved: job.isSaved && model === given });
  const endRates = job.cashRates?.applyTo(model);
  try {
    if (!(feed instanceof LiveQuotes)) {
      return await feedUnlessInterrupted(model, (options) =>
        runAndSave(keeper, model.run(newBars.among(feed), options), options.signal),
      );
    }
    feed.willReopen = true;
    newBars.checkFit(bars);
    await follow(keeper, feed, newBars, flags);
    return { model, newBars: keeper.barsTaken };
  } catch (error) {
    if (!(feed instanceof LiveQuotes && error === feed.refusal && keeper.hasBegun)) throw error;
  } finally {
    endRates?.();
    keeper.close();
  }
  // The followed file now has another past, which is compared with the model's as at the start of an update.
  endThreads?.();
  await feed.reopen();
  const policy = { ...job.policy, lastBar: job.policy.lastBar && ('forming' as const) };
  const rest = await feedAndKeep(
    model,
    feed,
    { ...job, policy, isSaved: true, export: job.export && undefined },
    flags,
  );
  return rest && { model: rest.model, newBars: keeper.barsTaken + rest.newBars };
}

/** Makes a model to suit its quotes. */
export type ModelMaker = (feed: Feed, layout: QuoteLayout | undefined) => Promise<Forecaster>;

/** `feedAndKeep` from a quote file or from bars, for a saved model or a new one. */
export function feedModelFrom(source: string | Feed, start: Forecaster | ModelMaker, job: Job, flags: FollowFlags) {
  const saved = typeof start === 'function' ? undefined : start;
  const quotes = (typeof source === 'string' ? lastingPath(source) : undefined) ?? saved?.fileNotes.files?.quotes;
  const take = async (feed: Feed, { layout, mark }: FeedReading = {}) => {
    const model = typeof start === 'function' ? await start(feed, layout) : start;
    job.account?.check(model, job.quoteOptions.symbol, quotes);
    return feedAndKeep(model, feed, { ...job, notes: { ...job.notes, quotes, readMark: mark } }, flags);
  };
  if (typeof source !== 'string') return take(source);
  return withFeed(source, job.quoteOptions, flags, take, { inputs: job.inputs, model: saved });
}
