import type { SeriesAccess, SeriesColumn } from '../../../dataseries/series-access.js';
import { SeriesCsv } from './csv-text.js';
import { ExportFile } from './export-file.js';
import { type ExportOptions, exportOptions, validateOptions } from './options.js';

/** Writes the history of some series to a CSV file: `Bar,Date,Time`, then the series, one row a bar. */
export async function exportSeries(
  model: SeriesAccess,
  path: string,
  columns: readonly SeriesColumn[],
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
