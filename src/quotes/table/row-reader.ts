import type { Bar } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { isNumber, parseNumber } from '../cells/number.js';
import { option, type Reading } from '../reading.js';
import { looksLikeData, looksLikeHeader } from './header.js';
import { planForHeader } from './joined-header.js';
import { isWithinRange, PriceReader } from './price-reader.js';
import { isValue, type Row, widthOf } from './row.js';
import { saysNo } from './side-columns.js';
import { stampText } from './stamp-column.js';
import { SymbolCheck } from './symbol-check.js';
import type { TablePlan } from './table-plan.js';
import { TimeReader } from './time-reader.js';

/** A bar as its row gives it, with NaN for what has to come from earlier rows. */
export interface Entry {
  bar: Bar;
  line: number;
  /** The adjusted close beside a raw one, and the ratio of a split that the row names. */
  adjustedClose?: number;
  split?: number;
  /** Its cells in the columns that may hold symbols. */
  labels?: string[];
  /** Only when every security is wanted. */
  symbol?: string;
}

const SKIPPABLE = /^QUOTE_(?:DATE|TIME|NUMBER|ROW)_INVALID$/;

/** Turns the rows below the header into bars, in the order of the file. */
export class RowReader {
  readonly prices: PriceReader;
  readonly symbols: SymbolCheck;
  private readonly times: TimeReader;
  private plan: TablePlan;
  /** Why the last header does not fit. Unless data follows it, it was a footer such as "Highest: 12, Lowest: 9". */
  private misfit: unknown;

  constructor(
    readonly firstPlan: TablePlan,
    private readonly reading: Reading,
  ) {
    this.plan = firstPlan;
    this.prices = new PriceReader(reading, firstPlan.decimal);
    this.symbols = new SymbolCheck(reading);
    this.times = new TimeReader(reading);
  }

  /** Undefined for a row that is skipped, which is counted in the warnings. */
  read(row: Row): Entry | undefined {
    try {
      return this.readStrictly(row);
    } catch (error) {
      if (!(error instanceof AdaptiveMarketError && SKIPPABLE.test(error.code))) throw error;
      if (!this.reading.settings.skipInvalidRows) {
        const remedy = `The option ${option('skipInvalidRows', true)} skips such rows.`;
        throw new AdaptiveMarketError(error.code, `${error.message} ${remedy}`);
      }
      this.reading.warnings.add('QUOTE_INVALID_SKIPPED', row.line);
      return undefined;
    }
  }

  private readStrictly(row: Row): Entry | undefined {
    const { cells, line } = row;
    if (this.misfit && looksLikeData(row)) throw this.misfit;
    const date = this.plan.date.read(stampText(this.plan.date, row));
    if (!date && this.skipsAsText(row)) return undefined;
    if (cells.length > this.plan.paddedWidth && widthOf(row) > this.plan.width) this.widen(row);
    const { plan } = this;
    const symbol = plan.symbol === undefined ? undefined : (cells[plan.symbol] ?? '');
    if (symbol !== undefined && !this.symbols.wants(symbol, line)) return undefined;

    const bar: Bar = { time: 0, close: 0 };
    this.times.stamp(bar, date, row, plan);
    this.prices.fill(bar, row, plan);
    if (cells.length < plan.width && !Number.isNaN(bar.close)) this.checkShort(row, bar);
    const { side, spare } = plan;
    if (
      side.isFinished !== undefined &&
      saysNo(cells[side.isFinished]) &&
      this.reading.settings.lastBar !== 'finished'
    ) {
      this.reading.warnings.add('QUOTE_FORMING_SKIPPED', line, `column ${side.isFinished + 1} says so`);
      return undefined;
    }
    const entry: Entry = { bar, line };
    if (this.reading.allSymbols) entry.symbol = symbol;
    else if (symbol !== undefined) this.symbols.check(symbol, bar.time, line);
    if (side.adjustedClose !== undefined) entry.adjustedClose = this.sideNumber(cells[side.adjustedClose]);
    if (side.split !== undefined) {
      const [more, fewer = '1'] = (cells[side.split] ?? '').split(/[:/]|-for-/);
      entry.split = this.sideNumber(more) / this.sideNumber(fewer);
    }
    if (spare.labels.length > 0) entry.labels = spare.labels.map((column) => cells[column] ?? '');
    return entry;
  }

  /** NaN for a faulty cell: one that is not read into the bar must not refuse the file. */
  private sideNumber(cell = ''): number {
    return parseNumber(cell, this.prices.decimal ?? 'point');
  }

  /** A row without a date is a header, a note or a total, unless it looks like a bar whose date is damaged. */
  private skipsAsText(row: Row): boolean {
    const { warnings } = this.reading;
    if (looksLikeHeader(row) || row.cells.join() === this.firstPlan.head.header?.cells.join()) {
      try {
        this.plan = planForHeader(this.firstPlan, row, this.reading);
        this.misfit = undefined;
      } catch (error) {
        this.misfit = error;
      }
      warnings.add(this.misfit ? 'QUOTE_TEXT_SKIPPED' : 'QUOTE_HEADER_REPEATED', row.line);
      return true;
    }
    const dateCell = row.cells[this.plan.date.column] ?? '';
    const isLabel = !/\d/.test(dateCell) || /^\p{L}[^\d]{9}/u.test(dateCell);
    const otherCut = row.cells.join(' ').split(/[;,\t|]/);
    const hasOtherDelimiter =
      row.cells.length < this.plan.width &&
      otherCut.length > 1 &&
      isValue(otherCut[0]) &&
      otherCut.slice(1).some(isNumber);
    if (hasOtherDelimiter) {
      const message = 'this row has another delimiter than those above it. Join only downloads in the same format.';
      throw this.reading.error('QUOTE_ROW_INVALID', row.line, message);
    }
    const hasNumbers = row.cells.some((cell, column) => column !== this.plan.date.column && isNumber(cell));
    if (!isLabel && hasNumbers) return false;
    warnings.add('QUOTE_TEXT_SKIPPED', row.line);
    return true;
  }

  /** Bars without a header may start to have a volume. Any other extra cell puts the columns in doubt. */
  private widen(row: Row): void {
    const { head, values, width } = this.plan;
    const gainsVolume = !head.header && values.high !== undefined && values.close === width - 1;
    if (gainsVolume && widthOf(row) === width + 1 && this.reading.settings.columns.volume === undefined) {
      this.plan = { ...this.plan, width: width + 1, values: { ...values, volume: width } };
      return;
    }
    throw this.reading.error(
      'QUOTE_ROW_INVALID',
      row.line,
      `the row has ${widthOf(row)} cells where ${head.header ? 'the header has' : 'others have'} ${width}. ` +
        'Name every column, and put a number in quotes if it contains the delimiter.',
    );
  }

  /** The cells that a short row lacks need not be its last, and then the rest are in the wrong columns. */
  private checkShort(row: Row, bar: Bar): void {
    if (!isWithinRange(bar)) {
      const cause = `the row has ${row.cells.length} cells where others have ${this.plan.width}, and its prices do not fit their columns`;
      throw this.reading.error('QUOTE_ROW_INVALID', row.line, `${cause}. Complete the row.`);
    }
    this.reading.warnings.add('QUOTE_SHORT_ROW', row.line);
  }
}
