import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { DATE_FORMATS } from '../core/date-format.js';
import { showValue } from '../core/validate.js';
import { mergeSettings, type Settings } from '../model/settings.js';
import { type Batch, settingsCheckOf } from '../node/batches/batch.js';
import { loadBatch } from '../node/batches/batch-file.js';
import type { ExportDateFormat } from '../node/files/export/csv-text.js';
import { isLayoutFile, styleFrom } from './batch-style.js';
import { misuse } from './exit-codes.js';
import { parseSeriesWords } from './export-options.js';
import { addQuoteOptions, quoteOptionsFrom } from './quote-options.js';
import {
  addSettingsOptions,
  givenSettings,
  namedQuotes,
  parseValue,
  type SettingsFlags,
  wholeNumber,
} from './settings-options.js';

/** Some genes have ">=" or "<=" in their names. */
const AXIS = /^([^=].*?)(?<![<>])=(.+)$/s;

/** What `addBatchOptions` adds to a command's options. */
export interface BatchFlags extends SettingsFlags {
  batchFile?: string;
  portfolio?: boolean;
  runs?: number;
  firstRun?: number;
  grid?: string[];
  bars?: number;
  toEnd?: boolean;
  series?: string[];
  export?: string;
  exportDates?: ExportDateFormat;
  overwrite?: boolean;
  summary?: string;
  histories?: string;
  saveModels?: string;
  layout?: string;
  overwriteModels?: boolean;
  progressFile?: string;
}

/** Adds a flag for each field of a batch. None has a default, which would hide the batch file's value. */
export function addBatchOptions(command: Command): Command {
  command
    .optionsGroup('Which models:')
    .option('--batch-file <file>', 'Start from a saved batch. Other flags override it.')
    .option('--portfolio', 'Make each model a portfolio of all the securities. Default preset: trader.')
    .option('--runs <count>', 'Models for each file and combination. Default: 1.', wholeNumber(1))
    .option(
      '--first-run <number>',
      "The first run number. A model's seed is the seed plus this. Default: 0.",
      wholeNumber(0),
    )
    .option(
      '--grid <path=values>',
      'Values to try for a setting, such as "population.size=500,2000". Repeatable: every combination is run.',
      (axis: string, earlier: string[] = []) => [...earlier, axis],
    )
    .option('--bars <count>', 'Stop each model so many bars after its warm-up.', wholeNumber(1))
    .addOption(new Option('--to-end', 'Run to the end of each file, as is the default.').conflicts('bars'))
    .optionsGroup('What to keep:')
    .option(
      '--series <series...>',
      'The series whose final values are kept, each as NAME or NAME:KEY=VALUE:..., or all. Default: the forecast, its accuracy and the trading result, and with sizing the exposure.',
    )
    .option('--export <file>', 'Add one row for each model to a CSV file.')
    .addOption(
      new Option('--export-dates <format>', 'How the export writes dates. Default: iso.').choices(DATE_FORMATS),
    )
    .option('--overwrite', 'Replace the export instead of adding to it.')
    .option('--summary <file>', 'Write the summary across seeds to a CSV file.')
    .option('--histories <folder>', "Write each model's series at every bar there, as CSV.")
    .option('--save-models <folder>', 'Save each model there.')
    .option('--overwrite-models', 'Replace model files that exist.')
    .option('--layout <layout>', 'The dashboard layout that the models open with, as for view.')
    .option('--progress-file <file>', 'Where finished models are noted, so as to resume. Default: beside the output.');
  return addQuoteOptions(addSettingsOptions(command));
}

/** Reads "a.b=1,2". Values that hold commas themselves are given as one JSON list. */
function parseAxis(text: string): [string, unknown[]] {
  const [, path, list] = AXIS.exec(text) ?? [];
  if (path === undefined) {
    throw misuse(`--grid takes path=values, such as "population.size=500,2000", but got ${showValue(text)}.`);
  }
  const whole = parseValue(list);
  if (Array.isArray(whole)) return [path.trim(), whole];
  // Unless the list is quoted, PowerShell may pass it on with spaces for its commas.
  const values = typeof whole === 'string' && !list.includes(',') ? list.trim().split(' ') : list.split(',');
  return [path.trim(), values.map((value) => parseValue(value.trim()))];
}

function parseGrid(texts: readonly string[]): Batch['grid'] {
  const axes = new Map<string, unknown[]>();
  for (const [path, values] of texts.map(parseAxis)) {
    if (axes.has(path)) throw misuse(`--grid names ${showValue(path)} twice. List all its values in one.`);
    axes.set(path, values);
  }
  return Object.fromEntries(axes);
}

/** Or it passes the values after the first as words of their own, which would be taken for files. */
function refuseSplitList(files: readonly string[], axes: readonly string[]): void {
  const single = axes.find((axis) => parseAxis(axis)[1].length === 1);
  const stray = files.find((file) => !/[*?/\\]/.test(file) && !existsSync(file));
  if (single === undefined || stray === undefined) return;
  throw misuse(
    `There is no file ${stray}. If it is a value of the grid, put the list in quotes: --grid "${single},${stray}".`,
  );
}

function parseSeries(words: readonly string[]): Batch['series'] {
  return words.length === 1 && words[0] === 'all' ? 'all' : parseSeriesWords(words);
}

async function layoutFrom(nameOrPath: string): Promise<Batch['layout']> {
  const { readLayout } = await import('../dashboard/server/layout-files.js');
  return (await readLayout(nameOrPath)) as Batch['layout'];
}

function unlessEmpty<Value extends object>(value: Value): Value | undefined {
  return Object.keys(value).length > 0 ? value : undefined;
}

/** The batch that the arguments and flags describe, laid over the batch file if there is one. */
export async function batchFrom(words: readonly string[], flags: BatchFlags): Promise<Batch> {
  const layouts = words.filter(isLayoutFile);
  const files = words.filter((word) => !layouts.includes(word));
  // As a file's name it would be printed, password and all.
  if (files.some((file) => /^rediss?:\/\//i.test(file))) throw misuse('A Redis URL goes after --redis.');
  refuseSplitList(files, flags.grid ?? []);
  const saved: Partial<Batch> = flags.batchFile === undefined ? {} : await loadBatch(flags.batchFile);
  const named = unlessEmpty(files) ?? saved.files ?? (await namedQuotes(flags));
  if (named === undefined) {
    throw misuse('Name quote files, a folder or a wildcard, or give --batch-file.');
  }
  const checkSettings = settingsCheckOf({ portfolio: flags.portfolio ?? saved.portfolio });
  const given: Partial<Batch> = {
    files: named,
    portfolio: flags.portfolio,
    quotes: unlessEmpty({ ...saved.quotes, ...quoteOptionsFrom(flags) }),
    settings: unlessEmpty(mergeSettings(saved.settings, await givenSettings(flags, checkSettings)) as Settings),
    grid: flags.grid && { ...saved.grid, ...parseGrid(flags.grid) },
    runs: flags.runs,
    firstRun: flags.firstRun,
    bars: flags.bars,
    series: flags.series && parseSeries(flags.series),
    export: flags.export,
    overwrite: flags.overwrite,
    exportDates: flags.exportDates,
    summary: flags.summary,
    histories: flags.histories,
    saveModels: flags.saveModels,
    layout: flags.layout === undefined ? undefined : await layoutFrom(flags.layout),
    overwriteModels: flags.overwriteModels,
    plugins: flags.plugin,
    progressFile: flags.progressFile,
  };
  const changes = Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
  return { ...saved, ...(await styleFrom(layouts)), ...changes, ...(flags.toEnd && { bars: undefined }) } as Batch;
}
