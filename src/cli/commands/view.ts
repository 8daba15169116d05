import { open, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { Command } from 'commander';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { DashboardOptions } from '../../dashboard/server/dashboard-options.js';
import { readLayout } from '../../dashboard/server/layout-files.js';
import { startDashboard } from '../../dashboard/server/serve-dashboard.js';
import type { Forecaster } from '../../model/forecaster.js';
import { Model } from '../../model/model.js';
import { Portfolio } from '../../model/portfolio/portfolio.js';
import type { Settings } from '../../model/settings.js';
import { HEADER_BYTES, hasMagicNumber } from '../../model/snapshot/container.js';
import { fitSimulatorStart } from '../../node/feeding/fit-simulator-start.js';
import { LiveQuotes } from '../../node/feeding/live-quotes.js';
import { NewBars } from '../../node/feeding/new-bars.js';
import { lockModel } from '../../node/files/model-lock.js';
import { notesOfIgnoredColumns } from '../../node/files/quotes/ignored-columns.js';
import { realPathOf } from '../../node/files/real-path.js';
import { assertCanHoldModel, loadModel } from '../../node/files/save-model.js';
import { loadPlugins } from '../../node/plugins.js';
import { misuse } from '../exit-codes.js';
import { addExportOptions, type ExportFlags } from '../export-options.js';
import { alignWithFeed, type Feed, withFeed } from '../feeding.js';
import { type InputFlags, inputsFrom } from '../input-option.js';
import { openBrowser } from '../open-browser.js';
import { addQuoteOptions, quoteOptionsFrom } from '../quote-options.js';
import {
  addSettingsOptions,
  givenSettings,
  quoteFileFrom,
  type SettingsFlags,
  settingsFrom,
  wholeNumber,
} from '../settings-options.js';
import { titleOf } from '../summarize.js';
import { interruption, note, notify, print, warn, warningsTold } from '../terminal.js';
import { ViewExport } from '../view-export.js';

const EXAMPLES = `
It prints an address on 127.0.0.1, opens it in the browser on a desktop, and
serves it until Ctrl-C.

Examples:
  adaptive-market view spy.csv --preset trader
  adaptive-market view spy.csv --layout tutorial --paused --save spy.model
  adaptive-market view spy.model
  adaptive-market view spy.model spy.csv --save spy.model
  adaptive-market view ticks.csv --follow --export live.csv`;

interface ViewFlags extends SettingsFlags, ExportFlags, InputFlags {
  layout?: string;
  paused?: boolean;
  open: boolean;
  follow?: boolean;
  port?: number;
  trials?: number;
  save?: string;
  acceptRevisions?: boolean;
}

type Subject = { model: Forecaster } & Pick<DashboardOptions, 'bars' | 'createModel'>;

type Show = (subject: Subject) => Promise<void>;

/** By its first bytes. A pipe is not looked into, since that would use them up; whoever reads a missing file says so. */
async function isModelFile(path: string): Promise<boolean> {
  const isFile = (await stat(path).catch(() => undefined))?.isFile();
  const file = isFile ? await open(path).catch(() => undefined) : undefined;
  const read = await file?.read(new Uint8Array(HEADER_BYTES)).finally(() => file.close());
  return read !== undefined && hasMagicNumber(read.buffer.subarray(0, read.bytesRead));
}

function newBarsOf(model: Forecaster, flags: ViewFlags): NewBars {
  return new NewBars(model, {
    acceptedTo: model.fileNotes.files?.revisionsAcceptedTo ?? 0,
    acceptRevisions: flags.acceptRevisions ?? false,
    startsMidBar: model.fileNotes.files?.quoteOptions.resample !== undefined,
    onWarning: warn,
  });
}

async function showNewModel(path: string, flags: ViewFlags, show: Show): Promise<void> {
  const { settings, extensions } = await settingsFrom(flags);
  const quoteOptions = quoteOptionsFrom(flags);
  await withFeed(path, quoteOptions, flags, async (feed, reading) => {
    const barCount = feed instanceof LiveQuotes ? await feed.countUpTo(Infinity) : feed.length;
    const { layout } = feed instanceof LiveQuotes ? feed : reading;
    for (const text of notesOfIgnoredColumns([layout])) note(text);
    const createModel = (given: Settings) => {
      const model = new Model(fitSimulatorStart(given, barCount).settings, extensions);
      model.fileNotes.files = {
        quotes: path === '-' ? undefined : realPathOf(path),
        quoteOptions,
        revisionsAcceptedTo: 0,
      };
      return model;
    };
    const { notice } = fitSimulatorStart(settings, barCount);
    if (notice) note(notice);
    const model = createModel(settings);
    if (feed instanceof LiveQuotes) await show({ model, bars: await feed.onlyNew(newBarsOf(model, flags)) });
    else await show({ model, bars: feed, createModel });
  });
}

async function showSavedModel(path: string, quotes: string | undefined, flags: ViewFlags, show: Show): Promise<void> {
  if (quotes === undefined && flags.follow) {
    throw new AdaptiveMarketError(
      'USAGE_NO_QUOTES',
      '--follow needs a quote file. Name it: adaptive-market view MODEL FILE --follow.',
    );
  }
  const extensions = await loadPlugins(flags.plugin);
  const saved = await loadModel(path, extensions);
  if (saved instanceof Portfolio) {
    throw new AdaptiveMarketError(
      'USAGE_INVALID_MODEL',
      `${path} is a portfolio, and the dashboard shows one security. For a page about it, run: adaptive-market update PORTFOLIO --report FILE.`,
    );
  }
  saved.configure(await givenSettings(flags));
  if (quotes === undefined) return show({ model: saved, bars: [] });
  const { files } = saved.fileNotes;
  const quoteOptions = { ...files?.quoteOptions, ...quoteOptionsFrom(flags) };
  const showNewBars = async (feed: Feed) => {
    const { model } = await alignWithFeed(saved, feed, extensions);
    const newBars = newBarsOf(model, flags);
    await show({ model, bars: feed instanceof LiveQuotes ? await feed.onlyNew(newBars) : newBars.among(feed) });
  };
  await withFeed(quotes, quoteOptions, flags, showNewBars, { inputs: files?.inputs, model: saved });
}

function tellOfUnsavedBars({ barCount, fileNotes }: Forecaster, savePath: string | undefined): void {
  const { savedBar = 0 } = fileNotes;
  if (barCount === savedBar) return;
  const bars = barCount === savedBar + 1 ? `Bar ${barCount} was` : `Bars ${savedBar + 1} to ${barCount} were`;
  const remedy = savePath === undefined ? 'pass --save FILE and press Save' : 'press Save';
  notify(`${bars} not saved. To keep a model, ${remedy} on the page before Ctrl-C.`);
}

async function view(path: string, quotes: string | undefined, flags: ViewFlags): Promise<void> {
  const isModel = await isModelFile(path);
  if (!isModel && quotes !== undefined) {
    throw misuse(
      `${path} is not a saved model, so it takes no second file. Name one quote file, or a model and then its quotes.`,
    );
  }
  const layout = flags.layout === undefined ? undefined : await readLayout(flags.layout);
  const { paused, port, trials, save: savePath } = flags;
  const exported = new ViewExport(
    flags,
    [path, quotes ?? [], inputsFrom(flags)?.map((input) => input.path) ?? []].flat(),
  );
  const show: Show = async ({ model, ...feed }) => {
    const title = titleOf(model.settings) ?? (path === '-' ? undefined : basename(path));
    await exported.follow(model);
    const options = { ...feed, layout, paused, port, trials, savePath, title };
    const dashboard = await startDashboard(model, options, {
      warnings: warningsTold,
      ownsFile: isModel && savePath !== undefined && realPathOf(savePath) === realPathOf(path),
      liveExport: flags.export === undefined ? undefined : exported,
    });
    await interruption(() => {
      notify('Open this address in a browser. Ctrl-C ends the dashboard.');
      print(dashboard.url);
      if (flags.open) openBrowser(dashboard.url);
    });
    await dashboard.close();
    tellOfUnsavedBars(dashboard.model, savePath);
  };
  const shown = isModel ? showSavedModel(path, quotes, flags, show) : showNewModel(path, flags, show);
  await shown.finally(() => exported.close());
}

export function viewCommand(): Command {
  const command = new Command('view')
    .description('Watch a model evolve, and look inside it, in a browser.')
    .argument('[file]', 'A quote file, for a new model, or a saved model. Default: the quotes that --config names.')
    .argument('[quotes]', 'For a saved model, a quote file to take new bars from.')
    .option(
      '--layout <layout>',
      "overview, tutorial, mine, or a layout file. Default: the saved model's own, or overview.",
    )
    .option('--paused', 'Wait for Run or Step.')
    .option('--no-open', 'Only print the address, and open no browser.')
    .option('--follow', 'Go on with each bar that is added to the quote file.')
    .option('--trials <count>', 'How many models you tried to arrive at this one. Default: 1.', wholeNumber(1))
    .option('--port <number>', 'The port on 127.0.0.1. Default: a free one.', wholeNumber(0))
    .option('--save <file>', "The file that the page's Save writes. Without it, Save is a download.")
    .option('--accept-revisions', 'Go on even if the quotes differ from the bars that the saved model has had.')
    .addHelpText('after', EXAMPLES);
  return addExportOptions(addQuoteOptions(addSettingsOptions(command))).action(
    async (file: string | undefined, quotes: string | undefined, flags: ViewFlags) => {
      const path = await quoteFileFrom(file, flags);
      if (flags.save === undefined) return view(path, quotes, flags);
      await assertCanHoldModel(flags.save);
      const lock = await lockModel(flags.save);
      await view(path, quotes, flags).finally(lock.release);
    },
  );
}
