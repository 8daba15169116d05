import type { PortfolioAccess } from '../../../dataseries/portfolio-access.js';
import type { SeriesAccess, SeriesColumn } from '../../../dataseries/series-access.js';
import { type CsvRow, SeriesCsv } from './csv-text.js';
import { ExportFile } from './export-file.js';
import { type LiveExportOptions, liveExportOptions, validateOptions } from './export-series.js';

/** An export that gets a row for each new bar. */
export interface LiveExport {
  /** Resolves once every row so far is in the file. Rows are written without it, as soon as the event loop turns. */
  flush(): Promise<void>;
  /** Stops, writes what is left and closes the file. */
  close(): Promise<void>;
}

function pastRows(model: SeriesAccess, csv: SeriesCsv, history: boolean | number): CsvRow[] {
  if (typeof history === 'boolean') return history ? csv.rows() : [];
  const lastBar = model.history('security.utcOffset').at(-1)?.bar ?? 0;
  return csv.rows({ fromBar: lastBar - history + 1 });
}

/**
 * Appends a row to a CSV file after every bar, until it is closed. If a write fails, the next step throws that error,
 * once, and so do `flush` and `close`.
 */
export async function startExport(
  model: SeriesAccess | PortfolioAccess,
  path: string,
  columns: readonly SeriesColumn[] | NonNullable<Parameters<PortfolioAccess['table']>[0]>,
  options: LiveExportOptions = {},
): Promise<LiveExport> {
  const { dateFormat, append, history } = validateOptions(liveExportOptions, options);
  const csv = new SeriesCsv(model, columns, dateFormat);
  let waiting: CsvRow[] = [];
  let file: ExportFile | undefined;
  let writing: Promise<void> | undefined;
  let failure: unknown;

  const writeWaiting = async (target: ExportFile) => {
    try {
      while (waiting.length > 0) await target.write(waiting.splice(0));
    } catch (error) {
      failure = error;
    }
    writing = undefined;
  };
  const startWriting = () => {
    if (file && !failure && waiting.length > 0) writing ??= writeWaiting(file);
  };
  const flush = async () => {
    startWriting();
    await writing;
    if (failure) throw failure;
  };

  // Subscribed before anything is awaited, so no bar can slip between the history and the live rows.
  const stop = csv.subscribe((row) => {
    if (failure) {
      stop();
      throw failure;
    }
    waiting.push(row);
    startWriting();
  });
  let closing: Promise<void> | undefined;
  const close = () => {
    stop();
    closing ??= flush().finally(() => file?.close());
    return closing;
  };
  try {
    waiting = pastRows(model as SeriesAccess, csv, history);
    file = await ExportFile.open(path, csv.header, append);
    await flush();
  } catch (error) {
    stop();
    await file?.close();
    throw error;
  }
  return { flush, close };
}
