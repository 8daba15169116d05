import * as z from 'zod';
import { checkNesting } from '../../core/check-nesting.js';
import { DATE_FORMATS } from '../../core/date-format.js';
import { validate } from '../../core/validate.js';
import type { PortfolioSeriesName, SeriesColumn } from '../../dataseries/series-access.js';
import type { SeriesTransforms } from '../../dataseries/transforms.js';
import { type PortfolioSettings, resolvePortfolioSettings } from '../../model/portfolio/settings.js';
import { resolveSettings } from '../../model/settings.js';
import { type ReadQuotesOptions, readOptionsSchema } from '../../quotes/settings.js';
import type { ExportDateFormat } from '../files/export/csv-text.js';

/** Which models to run, and what to keep of them. It is plain JSON, so it can be saved as a batch file. */
export interface Batch {
  /** What the batch is called. */
  name?: string;
  /** What it is for. */
  description?: string;
  /** Quote files, folders of them, or paths with the wildcards `*` and `?`. */
  files: string | readonly string[];
  /** Whether each model is a portfolio of all the files' securities together. Default: false, which gives each file its own. */
  portfolio?: boolean;
  /** How every file is read, where detection is not enough. */
  quotes?: ReadQuotesOptions;
  /** The settings of every model. A model's seed is `seed` plus its run number. */
  settings?: PortfolioSettings;
  /** Values to try, by setting, as in `{ 'population.size': [500, 2000] }`. Every combination is run. */
  grid?: Record<string, readonly unknown[]>;
  /** The models for each file and combination. Default: 1. */
  runs?: number;
  /** The first run number. Raise it to add runs to an earlier batch. Default: 0. */
  firstRun?: number;
  /** Stop each model after so many bars with a forecast, so not counting warm-up. Default: at the end of the file. */
  bars?: number;
  /** The series whose final values are kept, or `all`. Default: the forecast, its accuracy and the trading result, and with sizing the exposure; for portfolios, the account's results. */
  series?:
    | readonly (
        | SeriesColumn
        | { name: PortfolioSeriesName; params: { symbol: string } & SeriesTransforms; label?: string }
      )[]
    | 'all';
  /** The CSV file that gets one row for each model. */
  export?: string;
  /** Whether the export is replaced. Default: false, which adds to it. */
  overwrite?: boolean;
  /** How the export writes dates. Default: `iso`. */
  exportDates?: ExportDateFormat;
  /** The CSV file that gets the summary across seeds. It is replaced. */
  summary?: string;
  /** The folder that gets each model's series at every bar, as `NAME.csv`. It replaces earlier exports, but no other file. */
  histories?: string;
  /** The folder in which each model is saved, as `NAME.model`. */
  saveModels?: string;
  /** Whether model files that exist may be replaced. Default: false, which refuses to start. */
  overwriteModels?: boolean;
  /** The dashboard layout that the saved models open with: a built-in one, or the parsed JSON of a layout file. */
  layout?: 'overview' | 'tutorial' | object;
  /** The paths of modules that export `genes` or `series`. */
  plugins?: readonly string[];
  /** Where finished jobs are noted, so as to resume. Default: beside the export, the summary or the saved models. */
  progressFile?: string;
}

export const DEFAULT_SERIES = [
  'forecast.price',
  'forecast.standingSignal',
  'forecast.accuracy',
  'simulator.return',
  'simulator.excessReturn',
  'simulator.maxDrawdown',
];

export const PORTFOLIO_SERIES = [
  'simulator.position',
  'simulator.return',
  'simulator.excessReturn',
  'simulator.sharpeRatio',
  'simulator.maxDrawdown',
];

export const MOST_JOBS = 1_000_000;

const path = z.string().min(1);
const group = z.record(z.string(), z.unknown());

export const seriesColumns = z
  .array(
    z.union(
      [z.string(), z.strictObject({ name: z.string(), params: group.optional(), label: z.string().optional() })],
      'expected the name of a series, or { name, params, label }. Your own series come from a plug-in, by name',
    ),
  )
  .min(1);

const batchSchema = z
  .strictObject({
    name: z.string().optional(),
    description: z.string().optional(),
    files: z.preprocess(
      (files) => (typeof files === 'string' ? [files] : files),
      z.array(path, 'expected a path or a list of paths').min(1, 'name at least one quote file or folder'),
    ),
    portfolio: z.boolean().default(false),
    quotes: readOptionsSchema.prefault({}),
    settings: group.default({}),
    grid: z.record(z.string(), z.array(z.json(), 'expected a list of values').min(1)).default({}),
    runs: z.int().min(1).max(MOST_JOBS).default(1),
    firstRun: z.int().min(0).max(1e9).default(0),
    bars: z.int().min(1).optional(),
    series: z.union([z.literal('all'), seriesColumns], 'expected a list of series, or "all"').optional(),
    export: path.optional(),
    overwrite: z.boolean().default(false),
    exportDates: z.enum(DATE_FORMATS).default('iso'),
    summary: path.optional(),
    histories: path.optional(),
    saveModels: path.optional(),
    overwriteModels: z.boolean().default(false),
    layout: z
      .union([z.enum(['overview', 'tutorial']), group], 'expected "overview", "tutorial" or a layout')
      .optional(),
    plugins: z.array(path).default([]),
    progressFile: path.optional(),
  })
  .refine(({ portfolio, layout }) => !(portfolio && layout), {
    path: ['layout'],
    error: 'a portfolio has no dashboard, and so no layout',
  });

export type CheckedBatch = z.output<typeof batchSchema>;

/** Checks the settings of a batch's models, which are not those of its portfolios. */
export const settingsCheckOf = ({ portfolio }: Pick<Batch, 'portfolio'>) =>
  portfolio ? resolvePortfolioSettings : resolveSettings;

/** Checks the batch's own fields. Settings and series are checked by the plan, once the plug-ins are known. */
export function checkBatch(batch: unknown): CheckedBatch {
  const subject = { code: 'BATCH_INVALID', noun: 'batch field' } as const;
  checkNesting(batch, subject);
  return validate(batchSchema, batch, subject);
}
