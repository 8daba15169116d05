import { wallTimeAt } from '../../../dataseries/period.js';
import type { BarRange } from '../../../dataseries/series-access.js';
import { finite } from '../../../dataseries/series-definition.js';
import type { Portfolio } from '../../../model/portfolio/portfolio.js';
import { perBar } from '../../../verdict/sample.js';
import { type CsvRow, type CsvSource, dateAndTime, type ExportDateFormat, formatCell, guardText } from './csv-text.js';

export const PORTFOLIO_HEADER = [
  'Bar',
  'Date',
  'Time',
  'Symbol',
  'security.price',
  'security.score',
  'security.weight',
  'simulator.wealth',
];

function symbolCell(symbol: string): string {
  const text = guardText(symbol);
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row for each bar and security, so that the columns stay the same as securities come and go. */
export class PortfolioCsv implements CsvSource {
  readonly header = PORTFOLIO_HEADER;

  constructor(
    private readonly portfolio: Portfolio,
    private readonly dateFormat: ExportDateFormat,
  ) {}

  rows({ fromBar = 1, toBar = Infinity }: BarRange): CsvRow[] {
    const { firstBar, lastBar } = this.portfolio.cycle.record.history;
    return perBar(Math.max(firstBar, fromBar), Math.min(lastBar, toBar), (bar) => this.rowsAt(bar)).flat();
  }

  /** Calls `onRow` with the rows of each new bar, until the returned function is called. */
  subscribe(onRow: (row: CsvRow) => void): () => void {
    return this.portfolio.onStep(({ bar }) => {
      for (const row of this.rowsAt(bar)) onRow(row);
    });
  }

  /** One that ends gets a last row, with a weight of 0. */
  private rowsAt(bar: number): CsvRow[] {
    const { record } = this.portfolio.cycle;
    const when = [String(bar), ...dateAndTime(wallTimeAt(record, bar), this.dateFormat)];
    return [...record.securities].flatMap(([symbol, { close, score, weight, ended }]) => {
      const held = ended.at(bar) ? 0 : weight.at(bar);
      if (Number.isNaN(held)) return [];
      const values = [close.at(bar), score.at(bar), held, record.columns.wealth.at(bar)];
      return [[...when, symbolCell(symbol), ...values.map((value) => formatCell(finite(value)))]];
    });
  }
}
