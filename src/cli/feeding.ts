import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Bar, DAY } from '../core/bar.js';
import type { Extensions } from '../model/extensions.js';
import type { InputNote } from '../model/file-notes.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Model } from '../model/model.js';
import { feedModel, followModel } from '../node/feeding/feed-model.js';
import { InputFiles } from '../node/feeding/input-files.js';
import { LiveQuotes } from '../node/feeding/live-quotes.js';
import { type KeepingOptions, ModelKeeper } from '../node/feeding/model-keeper.js';
import { restateModel } from '../node/feeding/restate-model.js';
import { recentBars } from '../node/feeding/stored/stored-bars.js';
import { type ReadMark, readGrownFile } from '../node/files/quotes/read-grown-file.js';
import { useThreads } from '../node/threads/use-threads.js';
import type { QuoteLayout } from '../quotes/layout.js';
import type { ReadQuotesOptions } from '../quotes/settings.js';
import { EXIT } from './exit-codes.js';
import { formatStanding } from './format-summary.js';
import { wholeNumber } from './settings-options.js';
import { standingOf } from './summarize.js';
import { notify, print, progressBar, untilInterrupted } from './terminal.js';

const HELP_GROUP = 'Following:';
const CHECKPOINT_SECONDS = 60;
const LONGEST_CHECKPOINT_SECONDS = 86_400;

/** What `addFollowOptions` adds to a command's options. */
export interface FollowFlags {
  follow?: boolean;
  checkpointSeconds?: number;
  acceptRevisions?: boolean;
  threads?: number;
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

const onWarning = (message: string) => notify(`Warning: ${message}`);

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
  const inputFiles = inputs && new InputFiles(inputs, options, known, onWarning);
  if (flags.follow) {
    const policy = { acceptRevisions: flags.acceptRevisions ?? false, onWarning };
    const quotes = new LiveQuotes(file, options, policy, inputFiles);
    return use(quotes, {}).finally(() => quotes.close());
  }
  const before = { mark: model?.fileNotes.files?.readMark, lastTime: model?.lastTime };
  const { bars, warnings, layout, mark } = await readGrownFile(file, options, before).catch((error) => {
    // For a model that has a past, that only means that nothing is new.
    if (!model || error?.code !== 'QUOTE_NO_FINISHED_BARS') throw error;
    return { bars: [], warnings: [error], layout: undefined, mark: undefined };
  });
  for (const { message } of warnings) onWarning(message);
  return use(inputFiles ? await inputFiles.addTo(bars) : bars, { layout, mark });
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
  return { model: restateModel(given, bars, extensions, (message) => notify(`Note: ${message}`)), bars };
}

async function follow(keeper: ModelKeeper, quotes: LiveQuotes, flags: FollowFlags & { json?: boolean }): Promise<void> {
  const progress = progressBar();
  const onLatest = () => {
    progress.stop();
    const standing = standingOf(keeper.model);
    // Without a new bar, the signal is one that an earlier command has told.
    if (keeper.barsTaken === 0) standing.signal = null;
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
    }),
  ).finally(progress.stop);
}

async function takeAll(keeper: ModelKeeper, bars: readonly Bar[]): Promise<boolean> {
  const progress = progressBar();
  const isComplete = await untilInterrupted((signal) =>
    feedModel(keeper, bars, { signal, onProgress: progress.update }),
  ).finally(progress.stop);
  if (isComplete) return true;
  process.exitCode = EXIT.interrupted;
  notify(
    `Interrupted at bar ${keeper.model.barCount}. ${keeper.hasBegun ? 'The model is saved: update it again to go on.' : 'Nothing was written.'}`,
  );
  return false;
}

/** The options to remember. That the last row is finished is said of one download, and not of those to come. */
export function lastingOptions(options: ReadQuotesOptions, model: Forecaster): ReadQuotesOptions {
  if (options.lastBar !== 'finished') return options;
  const { lastBar: _once, ...others } = options;
  const lastBar = model.fileNotes.files?.quoteOptions.lastBar;
  return lastBar === undefined ? others : { ...others, lastBar };
}

type Keeping = Omit<KeepingOptions, 'acceptRevisions' | 'onWarning'> & { extensions?: Extensions };

/**
 * Steps a model through its new bars, exports and saves. Gives their number and the model, which is a rescaled copy if the
 * quotes restate its past. Undefined if it was interrupted.
 */
async function feedAndKeep(
  given: Forecaster,
  feed: Feed,
  keeping: Keeping,
  flags: FollowFlags & { json?: boolean },
): Promise<{ model: Forecaster; newBars: number } | undefined> {
  const align = async (signal?: AbortSignal) => ({
    ...(await alignWithFeed(given, feed, keeping.extensions, signal)),
    signal,
  });
  const { model, bars, signal } = await (feed instanceof LiveQuotes ? untilInterrupted(align) : align());
  if (signal?.aborted) return { model: given, newBars: 0 };
  const endThreads = (flags.threads ?? 1) > 1 ? useThreads(model as Model, flags.threads ?? 1) : undefined;
  const keeper = await ModelKeeper.open(model, {
    ...keeping,
    quoteOptions: lastingOptions(keeping.quoteOptions, given),
    isSaved: keeping.isSaved && model === given,
    startsMidBar: keeping.quoteOptions.resample !== undefined,
    acceptRevisions: flags.acceptRevisions ?? false,
    onWarning,
  });
  try {
    if (!(feed instanceof LiveQuotes))
      return (await takeAll(keeper, feed)) ? { model, newBars: keeper.barsTaken } : undefined;
    feed.willReopen = true;
    keeper.newBars.checkFit(bars);
    await follow(keeper, feed, flags);
    return { model, newBars: keeper.barsTaken };
  } catch (error) {
    if (!(feed instanceof LiveQuotes && error === feed.refusal && keeper.hasBegun)) throw error;
  } finally {
    keeper.close();
  }
  // The followed file now has another past, which is compared with the model's as at the start of an update.
  endThreads?.();
  await feed.reopen();
  const lastBar = keeping.lastBar && 'forming';
  const rest = await feedAndKeep(
    model,
    feed,
    { ...keeping, isSaved: true, lastBar, export: keeping.export && undefined },
    flags,
  );
  return rest && { model: rest.model, newBars: keeper.barsTaken + rest.newBars };
}

/** Makes a model to suit its quotes. */
export type ModelMaker = (feed: Feed, layout: QuoteLayout | undefined) => Promise<Forecaster>;

/** `feedAndKeep` from a quote file or from bars, for a saved model or a new one. */
export function feedFrom(
  source: string | Feed,
  start: Forecaster | ModelMaker,
  keeping: Omit<Keeping, 'quotes' | 'readMark'>,
  flags: FollowFlags & { json?: boolean },
): ReturnType<typeof feedAndKeep> {
  const quotes = typeof source === 'string' ? source : undefined;
  const take = async (feed: Feed, { layout, mark }: FeedReading = {}) => {
    const model = typeof start === 'function' ? await start(feed, layout) : start;
    return feedAndKeep(model, feed, { ...keeping, quotes, readMark: mark }, flags);
  };
  if (typeof source !== 'string') return take(source);
  const saved = typeof start === 'function' ? undefined : start;
  return withFeed(source, keeping.quoteOptions, flags, take, { inputs: keeping.inputs, model: saved });
}
