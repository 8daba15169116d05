import { basename } from 'node:path';
import type { Command } from 'commander';
import { AdaptiveMarketError } from '../core/errors.js';
import type { Extensions } from '../model/extensions.js';
import type { Portfolio } from '../model/portfolio/portfolio.js';
import { type PortfolioSettings, resolvePortfolioSettings } from '../model/portfolio/settings.js';
import { planFeed } from '../node/feeding/portfolio/plan-feed.js';
import type { ModelLock } from '../node/files/model-lock.js';
import { readPanel } from '../node/files/quotes/read-panel.js';
import type { ExportFlags } from './export-options.js';
import type { FollowFlags } from './feeding.js';
import { feedUnlessInterrupted, messages, printPortfolio } from './portfolio-feeding.js';
import { quoteOptionsFrom } from './quote-options.js';
import { checkReportPath, type ReportFlags, writeReport } from './report-option.js';
import { givenSettings, type SettingsFlags } from './settings-options.js';
import type { SummaryFlags } from './summary.js';
import { titleOf } from './title-of.js';

const ONLY_FOR_MODELS = ['--follow', '--checkpoint-seconds', '--input', '--series'];

interface Flags extends SettingsFlags, SummaryFlags, FollowFlags, ReportFlags, Pick<ExportFlags, 'exportDates'> {
  export?: string | false;
}

function refuseModelFlags(command: Command, path: string): void {
  const given = command.options.find(
    (option) =>
      ONLY_FOR_MODELS.includes(option.long ?? '') && command.getOptionValue(option.attributeName()) !== undefined,
  );
  if (given)
    throw new AdaptiveMarketError(
      'USAGE_INVALID_OPTION',
      `${path} is a portfolio, which takes no ${given.long}. Leave that out.`,
    );
}

/** The evening job: every file's new bars, and whatever securities have come and gone. */
export async function updatePortfolio(
  saved: Portfolio,
  file: { path: string; lock: ModelLock },
  given: readonly string[],
  { command, extensions }: { command: Command; extensions: Extensions },
): Promise<void> {
  refuseModelFlags(command, file.path);
  const flags = command.opts<Flags>();
  const { barCount, fileNotes } = saved;
  const noted = fileNotes.files;
  const sources = given.length > 0 ? given : (noted?.portfolio?.sources ?? []);
  if (sources.length === 0) {
    throw new AdaptiveMarketError(
      'USAGE_NO_QUOTES',
      `${file.path} does not know its quote files. Name them: adaptive-market update PORTFOLIO FOLDER_OR_FILES.`,
    );
  }
  const quoteOptions = { ...noted?.quoteOptions, ...quoteOptionsFrom(flags) };
  const isFormatGiven = command.getOptionValueSource('exportDates') !== 'default';
  const dateFormat = (!isFormatGiven && noted?.export?.dateFormat) || flags.exportDates;
  const exported = flags.export
    ? { path: flags.export, columns: [], dateFormat }
    : flags.export === false
      ? false
      : undefined;
  await checkReportPath(flags, [file.path, flags.export, noted?.export?.path]);
  // The weights may name a security that has yet to join.
  const { weights, ...changes }: PortfolioSettings = await givenSettings(flags, resolvePortfolioSettings);
  saved.configure(changes);

  const outputs = [file.path, flags.export, noted?.export?.path, flags.report].filter(
    (output) => typeof output === 'string',
  );
  const panel = await readPanel(sources, { quoteOptions, outputs, ...messages });
  const wasForming = noted?.quoteOptions.lastBar === 'forming';
  // They tell of changes, of which there are none if a later file is refused.
  const notes: string[] = [];
  const plan = planFeed(saved, panel, {
    acceptRevisions: flags.acceptRevisions ?? false,
    lastBar: quoteOptions.lastBar !== 'forming' ? undefined : wasForming ? 'forming' : 'now forming',
    startsMidBar: quoteOptions.resample !== undefined,
    extensions,
    onWarning: messages.onWarning,
    onNote: (note) => notes.push(note),
  });
  const { portfolio } = plan;
  portfolio.configure({ weights });
  for (const note of notes) messages.onNote(note);
  const held = portfolio.settings.weights;
  const unheld = typeof held === 'string' ? [] : plan.joined.filter((symbol) => !Object.hasOwn(held, symbol));
  for (const symbol of unheld) messages.onNote(`${symbol} is not held until the setting weights names it.`);
  if (!(await feedUnlessInterrupted(plan, { file, sources, quoteOptions, export: exported }, flags.threads))) return;
  printPortfolio(portfolio, flags, portfolio.barCount - barCount);
  await writeReport(flags, portfolio, {
    title: titleOf(portfolio.settings) ?? basename(file.path),
    trials: flags.trials,
  });
}
