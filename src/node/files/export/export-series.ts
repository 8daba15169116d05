import * as z from 'zod';
import { DATE_FORMATS } from '../../../core/date-format.js';
import { validate } from '../../../core/validate.js';
import type { PortfolioAccess } from '../../../dataseries/portfolio-access.js';
import type { BarRange, SeriesAccess, SeriesColumn } from '../../../dataseries/series-access.js';
import { type ExportDateFormat, SeriesCsv } from './csv-text.js';
import { ExportFile } from './export-file.js';

/** The options of `exportSeries`. */
export interface ExportOptions extends BarRange {
  /** How dates are written. Default: `iso`. */
  dateFormat?: ExportDateFormat;
  /** Whether to add to the file, whose columns must then be the same, instead of replacing it. Default: false. */
  append?: boolean;
}

/** The options of `startExport`. */
export interface LiveExportOptions extends Omit<ExportOptions, keyof BarRange> {
  /** The bars already processed to write first: true for all that are kept, or how many of the latest. Default: none. */
  history?: boolean | number;
}

const fileOptions = { dateFormat: z.enum(DATE_FORMATS).default('iso'), append: z.boolean().default(false) };

const exportOptions = z.strictObject({ ...fileOptions, fromBar: z.int().optional(), toBar: z.int().optional() });

export const liveExportOptions = z.strictObject({
  ...fileOptions,
  history: z.union([z.boolean(), z.int().min(0)], 'expected true, false or a number of bars').default(false),
});

export function validateOptions<Schema extends z.ZodType>(schema: Schema, options: unknown): z.output<Schema> {
  return validate(schema, options, { code: 'EXPORT_INVALID', noun: 'export option' });
}

/**
 * Writes the history of some series to a CSV file: `Bar,Date,Time`, then the series, one row a bar. A series of a
 * portfolio's securities that names no symbol adds the column `Symbol`, and a row for each.
 */
export async function exportSeries(
  model: SeriesAccess | PortfolioAccess,
  path: string,
  columns: readonly SeriesColumn[] | NonNullable<Parameters<PortfolioAccess['table']>[0]>,
  options: ExportOptions = {},
): Promise<void> {
  const { dateFormat, append, ...range } = validateOptions(exportOptions, options);
  const csv = new SeriesCsv(model, columns, dateFormat);
  // Before the file is opened: a series that throws must leave it as it was, and the model may move on meanwhile.
  const rows = csv.rows(range);
  const file = await ExportFile.open(path, csv.header, append);
  try {
    await file.write(rows);
  } finally {
    await file.close();
  }
}
