import { MINUTE } from '../../../core/bar.js';
import { withDatesAs } from '../../../core/date-format.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import type { PortfolioAccess } from '../../../dataseries/portfolio-access.js';
import type {
  BarRange,
  SeriesAccess,
  SeriesColumn,
  SeriesPoint,
  SeriesRow,
} from '../../../dataseries/series-access.js';
import {
  cellOf,
  fillTable,
  lacksSymbol,
  layOutTable,
  type TableSeries,
  withSymbol,
} from '../../../dataseries/table.js';
import { isListed, type SecurityColumns } from '../../../forecast/portfolio-record.js';
import { Portfolio } from '../../../model/portfolio/portfolio.js';

/** How an export writes dates: `iso` is 2020-01-31, `us` is 01/31/2020 and `european` is 31/01/2020. */
export type ExportDateFormat = 'iso' | 'us' | 'european';

export type CsvRow = readonly string[];

const SIGNAL_WORDS = { long: 'Long', short: 'Short', cash: 'Cash' };
const WEIGHT = 'security.weight';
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

/** The same for one row, at once and with no line end. */
export const csvLine = (row: CsvRow) =>
  row.map((cell) => (/[",\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',');

function dateAndTime(wallTime: number, format: ExportDateFormat): [string, string] {
  const [isoDate, clock] = new Date(wallTime).toISOString().split('T');
  return [withDatesAs(format, isoDate), clock.replace(/(\.000)?Z$/, '')];
}

type Value = SeriesRow[string];

/** The series of the rows of one security, or of the only rows. */
interface Strand {
  readonly layout: readonly TableSeries[];
  readonly security?: { readonly symbol: string; readonly columns: SecurityColumns };
}

/**
 * Turns series into CSV rows. It touches no file: `csvText` of `header` and of `rows` is the export. If a portfolio's
 * series lacks its symbol, there is a row for each bar and security, so that the columns stay as securities come and go.
 */
export class SeriesCsv {
  readonly header: CsvRow;
  readonly layout: readonly TableSeries[];
  private readonly model: SeriesAccess;
  private readonly bySymbol: readonly TableSeries[];
  /** It grows with the portfolio. Undefined unless the rows are by security. */
  private readonly securities: ReadonlyMap<string, SecurityColumns> | undefined;
  private readonly labels: readonly string[];

  /** Throws if a series or parameter is not valid. */
  constructor(
    subject: SeriesAccess | PortfolioAccess,
    columns: readonly SeriesColumn[] | NonNullable<Parameters<PortfolioAccess['table']>[0]>,
    private readonly dateFormat: ExportDateFormat = 'iso',
  ) {
    if (typeof subject?.series?.list !== 'function')
      throw new AdaptiveMarketError(
        'EXPORT_INVALID',
        'Expected a model or a portfolio as the first argument of an export.',
      );
    const model = subject as SeriesAccess;
    const securities = subject instanceof Portfolio ? subject.cycle.record.securities : undefined;
    const infos = new Map(model.series.list().map((info) => [info.name, info]));
    this.model = model;
    this.layout = layOutTable(columns as SeriesColumn[], (name, params) => {
      if (securities) model.table([{ name, params } as SeriesColumn], NO_BARS);
      else model.history(name, params, NO_BARS);
      return infos.get(name)?.statistics;
    });
    this.bySymbol = securities
      ? this.layout.filter((one) => lacksSymbol(one, Object(infos.get(one.name)?.parameters.properties)))
      : [];
    this.securities = this.bySymbol.length > 0 ? securities : undefined;
    this.labels = this.layout.flatMap(({ cells }) => cells.map(({ label }) => label));
    if (this.labels.length === 0) {
      throw new AdaptiveMarketError(
        'EXPORT_INVALID',
        'There is no series to export. Name one, such as "security.price".',
      );
    }
    this.header = ['Bar', 'Date', 'Time', ...(this.securities ? ['Symbol'] : []), ...this.labels.map(guardText)];
  }

  /** Those of the bars of the range that are in history. */
  rows(range?: BarRange): CsvRow[] {
    const strands = this.strands();
    const tables = strands.map(({ layout }) => fillTable(this.model, layout, range));
    return this.model
      .history('security.utcOffset', {}, range)
      .flatMap((clock, index) =>
        this.rowsAt(clock, strands, (strand) => this.labels.map((label) => tables[strand][index][label])),
      );
  }

  /** The date and time are those on the market's wall clock. */
  row(bar: number, time: number, utcOffset: number, values: readonly Value[]): CsvRow {
    return [String(bar), ...dateAndTime(time + utcOffset * MINUTE, this.dateFormat), ...values.map(formatCell)];
  }

  /** Calls `onRow` with the rows of each new bar, until the returned function is called. */
  subscribe(onRow: (row: CsvRow) => void): () => void {
    const stops: (() => void)[] = [];
    const stop = (those = stops) => {
      for (const one of those.splice(0)) one();
    };
    const latestOf = ({ name, params, cells }: TableSeries) => {
      let latest: SeriesPoint<unknown> | undefined;
      stops.push(this.model.subscribe(name, params, (point) => (latest = point)));
      return (bar: number) =>
        cells.map(({ statistic }) => (latest?.bar === bar ? cellOf(latest.value, statistic) : undefined));
    };
    const start = () => {
      const strands = this.strands();
      const readers = strands.map(({ layout }) => layout.map(latestOf));
      const onBar = (clock: SeriesPoint) => {
        const hasGrown = strands.length < (this.securities?.size ?? 0);
        const rows = hasGrown
          ? this.rows({ fromBar: clock.bar })
          : this.rowsAt(clock, strands, (strand) => readers[strand].flatMap((read) => read(clock.bar)));
        if (hasGrown) {
          const former = stops.splice(0);
          start();
          stop(former);
        }
        for (const row of rows) onRow(row);
      };
      // Listeners are called in the order of subscription, and this series has a value at every bar.
      stops.push(this.model.subscribe('security.utcOffset', onBar));
    };
    try {
      start();
    } catch (error) {
      stop();
      throw error;
    }
    return () => stop();
  }

  private strands(): Strand[] {
    if (!this.securities) return [{ layout: this.layout }];
    return [...this.securities].map(([symbol, columns]) => ({
      security: { symbol, columns },
      layout: this.layout.map((one) => (this.bySymbol.includes(one) ? withSymbol(one, symbol) : one)),
    }));
  }

  /** A security that ends gets a last row, with a weight of 0. */
  private rowsAt({ bar, time, value }: SeriesPoint, strands: readonly Strand[], valuesOf: (strand: number) => Value[]) {
    const when = this.row(bar, time, value, []);
    return strands.flatMap(({ security }, strand): CsvRow[] => {
      if (security && !isListed(security.columns, bar)) return [];
      const cells = valuesOf(strand).map(formatCell);
      if (!security) return [[...when, ...cells]];
      if (security.columns.ended.at(bar) && this.labels.includes(WEIGHT)) cells[this.labels.indexOf(WEIGHT)] = '0';
      return [[...when, guardText(security.symbol), ...cells]];
    });
  }
}
