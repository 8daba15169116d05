import { statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { DATE_FORMATS } from '../core/date-format.js';
import { AdaptiveMarketError } from '../core/errors.js';
import type { SeriesColumn } from '../dataseries/series-access.js';
import type { ExportDateFormat } from '../node/files/export/csv-text.js';

const DEFAULT_SERIES = ['security.price', 'forecast.price', 'forecast.signal', 'simulator.wealth'];
/** A signal alone does not say how much to hold. */
const SIZING_SERIES = ['forecast.exposure', 'forecast.intervalLow', 'forecast.intervalHigh'];
/** A colon or comma starts a parameter only before `key=`, so a time of day can be a value. */
const PARAMETER_START = /[:,](?=[A-Za-z][\w.]*=)/;
const NEXT_SERIES = /,(?![A-Za-z][\w.]*=)/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** Their values are text even when they look like numbers. */
const TEXT_KEYS = ['gene', 'label'];

/** What `addExportOptions` adds to a command's options. */
export interface ExportFlags {
  export?: string;
  series?: string[];
  exportDates: ExportDateFormat;
}

export interface ExportRequest {
  readonly path: string;
  readonly columns: SeriesColumn[];
  readonly dateFormat: ExportDateFormat;
}

export function addExportOptions(
  command: Command,
  defaults = `${DEFAULT_SERIES.join(' ')}, and with sizing ${SIZING_SERIES.join(' ')}`,
): Command {
  return command
    .option('--export <file>', 'Write series to a CSV file.')
    .option(
      '--series <series...>',
      `The series to export, each as NAME or NAME:KEY=VALUE:..., such as forecast.accuracy:period.bars=250. The series command lists them. Default: ${defaults}.`,
    )
    .addOption(
      new Option('--export-dates <format>', 'How the export writes dates.').choices(DATE_FORMATS).default('iso'),
    );
}

function parseValue(key: string, text: string): unknown {
  if (TEXT_KEYS.includes(key)) return text;
  if (text === 'true' || text === 'false') return text === 'true';
  return NUMBER.test(text) ? Number(text) : text;
}

/** Reads `name:key=value:key.inner=value`. The key `label` names the column. The model checks names and values. */
export function parseSeriesWord(word: string): SeriesColumn {
  const fail = (problem: string) =>
    new AdaptiveMarketError(
      'USAGE_SERIES',
      `Cannot read the series "${word}": ${problem}. Write it like forecast.accuracy:period.bars=250.`,
    );
  const [name, ...settings] = word.split(PARAMETER_START);
  if (name === '' || /[:=]/.test(name)) throw fail('after the name, each parameter must be KEY=VALUE');
  const values: Record<string, unknown> = {};
  for (const setting of settings) {
    const key = setting.slice(0, setting.indexOf('='));
    const path = key.split('.');
    let target = values;
    for (const [depth, part] of path.entries()) {
      const isLast = depth === path.length - 1;
      const isSet = Object.hasOwn(target, part);
      if (part === '' || part === '__proto__') throw fail(`"${key}" is not a parameter`);
      if (isSet && (isLast || typeof target[part] !== 'object')) throw fail(`"${part}" is given twice`);
      if (!isSet) target[part] = isLast ? parseValue(key, setting.slice(key.length + 1)) : {};
      target = target[part] as Record<string, unknown>;
    }
  }
  const { label, ...params } = values;
  return { name, params, label } as SeriesColumn;
}

/** A word may hold several series, with commas between them. */
export function parseSeriesWords(words: readonly string[]): SeriesColumn[] {
  return words
    .flatMap((word) => word.split(NEXT_SERIES))
    .filter((word) => word !== '')
    .map(parseSeriesWord);
}

function isSameFile(first: string, second: string): boolean {
  try {
    const [one, other] = [statSync(first, { bigint: true }), statSync(second, { bigint: true })];
    return one.isFile() && one.dev === other.dev && one.ino === other.ino;
  } catch {
    // Whoever opens a missing or unreadable file reports it.
    return false;
  }
}

/** The export that the flags ask for, if any. It refuses to write over one of the command's `inputFiles`. */
export function exportRequestOf(
  flags: ExportFlags,
  inputFiles: readonly string[] = [],
  isSized = false,
): ExportRequest | undefined {
  const { export: path, series, exportDates: dateFormat } = flags;
  if (path === undefined) {
    if (series) throw new AdaptiveMarketError('USAGE_SERIES', '--series has no file to write to. Add --export FILE.');
    return undefined;
  }
  if (inputFiles.some((input) => isSameFile(input, path))) {
    throw new AdaptiveMarketError(
      'USAGE_EXPORT',
      `--export would write over ${path}, which the command reads. Choose another file.`,
    );
  }
  const defaults = isSized ? [...DEFAULT_SERIES, ...SIZING_SERIES] : DEFAULT_SERIES;
  return { path, columns: parseSeriesWords(series ?? defaults), dateFormat };
}
