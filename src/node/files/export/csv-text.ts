import { MINUTE } from '../../../core/bar.js';
import { withDatesAs } from '../../../core/date-format.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import type { BarRange, SeriesAccess, SeriesColumn, SeriesRow } from '../../../dataseries/series-access.js';
import { fillTable, layOutTable, type TableSeries } from '../../../dataseries/table.js';
import { Portfolio } from '../../../model/portfolio/portfolio.js';

/** How an export writes dates: `iso` is 2020-01-31, `us` is 01/31/2020 and `european` is 31/01/2020. */
export type ExportDateFormat = 'iso' | 'us' | 'european';

export type CsvRow = readonly string[];

const SIGNAL_WORDS = { long: 'Long', short: 'Short', cash: 'Cash' };
const NO_BARS = { fromBar: 1, toBar: 0 };

/** Keeps a spreadsheet from running a user's text as a formula. Never for numbers, which may start with a minus. */
export function guardText(text: string): string {
  return /^(\s*[=+\-@]|[\t\r])/.test(text) ? `'${text}` : text;
}

/** A series' value as the text of a cell: every digit of a number, a signal as a word, and nothing for no value. */
export function formatCell(value: SeriesRow[string]): string {
  return typeof value === 'string' ? SIGNAL_WORDS[value] : String(value ?? '');
}

/** Each row ends in a line feed, so pieces can be appended to one another. */
export async function csvText(rows: readonly CsvRow[]): Promise<string> {
  if (rows.length === 0) return '';
  const { writeToString } = await import('fast-csv');
  return writeToString(rows as string[][], { includeEndRowDelimiter: true });
}

export function dateAndTime(wallTime: number, format: ExportDateFormat): [string, string] {
  const [isoDate, clock] = new Date(wallTime).toISOString().split('T');
  return [withDatesAs(format, isoDate), clock.replace(/(\.000)?Z$/, '')];
}

/** What an export is made of. A row starts with the number of its bar, and its cells need no quoting. */
export interface CsvSource {
  readonly header: CsvRow;
  rows(range: BarRange): CsvRow[];
}

/** Turns a model's series into CSV rows. It touches no file: `csvText` of `header` and of `rows` is the export. */
export class SeriesCsv {
  readonly header: CsvRow;
  readonly layout: readonly TableSeries[];
  private readonly labels: readonly string[];

  /** Throws if a series or parameter is not valid. */
  constructor(
    private readonly model: SeriesAccess,
    columns: readonly SeriesColumn[],
    private readonly dateFormat: ExportDateFormat = 'iso',
  ) {
    if (typeof model?.series?.list !== 'function') {
      throw new AdaptiveMarketError(
        'EXPORT_INVALID',
        `Expected a model as the first argument of an export.${model instanceof Portfolio ? ' Read a portfolio with its history method, or export it with "adaptive-market portfolio --export".' : ''}`,
      );
    }
    const statistics = new Map(model.series.list().map((info) => [info.name, info.statistics]));
    this.layout = layOutTable(columns, (name, params) => {
      model.history(name, params, NO_BARS);
      return statistics.get(name);
    });
    this.labels = this.layout.flatMap(({ cells }) => cells.map(({ label }) => label));
    if (this.labels.length === 0) {
      throw new AdaptiveMarketError(
        'EXPORT_INVALID',
        'There is no series to export. Name one, such as "forecast.price".',
      );
    }
    this.header = ['Bar', 'Date', 'Time', ...this.labels.map(guardText)];
  }

  /** One for each bar of the range that is in history. */
  rows(range?: BarRange): CsvRow[] {
    const offsets = this.model.history('security.utcOffset', {}, range);
    return fillTable(this.model, this.layout, range).map((row, index) =>
      this.row(
        row.bar,
        row.time,
        offsets[index].value,
        this.labels.map((label) => row[label]),
      ),
    );
  }

  /** The date and time are those on the market's wall clock. */
  row(bar: number, time: number, utcOffset: number, values: readonly SeriesRow[string][]): CsvRow {
    return [String(bar), ...dateAndTime(time + utcOffset * MINUTE, this.dateFormat), ...values.map(formatCell)];
  }
}
