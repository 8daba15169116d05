import { type Command, InvalidArgumentError, Option } from 'commander';
import type { Bar } from '../core/bar.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Model } from '../model/model.js';
import { feedModel, followModel } from '../node/live/feed-model.js';
import { LiveQuotes } from '../node/live/live-quotes.js';
import { type KeepingOptions, ModelKeeper } from '../node/live/model-keeper.js';
import { readQuotes } from '../node/quotes/read-quotes.js';
import { useThreads } from '../node/threads/use-threads.js';
import type { ReadQuotesOptions } from '../quotes/settings.js';
import { EXIT } from './exit-codes.js';
import { wholeNumber } from './settings-options.js';
import { formatStanding, standingOf } from './summary.js';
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
      'Spread the agents over so many threads. It pays from about 20,000 agents. Default: 1.',
      wholeNumber(1),
    );
}

const onWarning = (message: string) => notify(`Warning: ${message}`);

/** Opens the quotes for as long as `use` runs. */
export async function withFeed(
  file: string,
  options: ReadQuotesOptions,
  flags: FollowFlags,
  use: (feed: Feed) => Promise<void>,
): Promise<void> {
  if (flags.follow) {
    const quotes = new LiveQuotes(file, options, { acceptRevisions: flags.acceptRevisions ?? false, onWarning });
    return use(quotes).finally(() => quotes.close());
  }
  const { bars, warnings } = await readQuotes(file, options);
  for (const { message } of warnings) onWarning(message);
  return use(bars);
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

/** Steps a model through its new bars, exports and saves. Gives their number, or undefined if it was interrupted. */
export async function feedAndKeep(
  model: Forecaster,
  feed: Feed,
  keeping: Omit<KeepingOptions, 'acceptRevisions' | 'onWarning'>,
  flags: FollowFlags & { json?: boolean },
): Promise<number | undefined> {
  // The threads end with the process. An ensemble is refused here.
  if ((flags.threads ?? 1) > 1) useThreads(model as Model, flags.threads ?? 1);
  const keeper = await ModelKeeper.open(model, {
    ...keeping,
    acceptRevisions: flags.acceptRevisions ?? false,
    onWarning,
  });
  try {
    if (feed instanceof LiveQuotes) await follow(keeper, feed, flags);
    else if (!(await takeAll(keeper, feed))) return undefined;
    return keeper.barsTaken;
  } finally {
    keeper.close();
  }
}
