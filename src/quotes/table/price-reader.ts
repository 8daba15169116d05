import type { Bar } from '../../core/bar.js';
import { type DecimalMark, isMissing, isNumber, markShownBy, parseNumber } from '../cells/number.js';
import { midOf } from '../mid-price.js';
import { option, quoted, type Reading } from '../reading.js';
import { ambiguousNumber } from './decimal-detection.js';
import type { ValueColumns } from './named-columns.js';
import type { Row } from './row.js';
import type { TablePlan } from './table-plan.js';

const RANGE_FIELDS = ['open', 'high', 'low'] as const;
const SCALED_FIELDS = [...RANGE_FIELDS, 'bid', 'ask'] as const;

/** What vendors write for "no value", besides 0. */
const isPlaceholder = (price: number) => price === -1 || (price <= -99 && /^-9+(?:\.9+)?$/.test(String(price)));

/** Whether the open and close lie within the high and low, as far as the bar has them. */
export function isWithinRange({ close, open = close, high = Infinity, low = -Infinity }: Bar): boolean {
  return high >= Math.max(open, close) && low <= Math.min(open, close);
}

/** Sets the prices, volume and custom inputs of each bar. A value that must come from an earlier bar is left NaN. */
export class PriceReader {
  /** Whether the prices have been above zero, and never below it. */
  private sign: 'unknown' | 'positive' | 'either' = 'unknown';

  constructor(
    private readonly reading: Reading,
    /** Undefined until a number shows it. */
    public decimal: DecimalMark | undefined,
  ) {}

  /** The close is NaN if the row has none, or if it is to be the mid of the bid and ask. */
  fill(bar: Bar, row: Row, { values, custom, names }: TablePlan): void {
    const readNumber = (column: number | undefined) =>
      column === undefined ? Number.NaN : this.number(row, column, names);
    if (custom.length > 0) bar.custom = custom.map(readNumber);
    const read = this.priceReader(row, readNumber, values);
    bar.close = read(values.close ?? values.adjustedClose);
    if (values.bid !== undefined) bar.bid = read(values.bid) || Number.NaN;
    if (values.ask !== undefined) bar.ask = read(values.ask) || Number.NaN;
    if ((bar.close || bar.bid || 0) > 0 && this.sign === 'unknown') this.sign = 'positive';
    const isQuoted = values.close === undefined && values.adjustedClose === undefined;
    if (isQuoted ? !bar.bid && !bar.ask : Number.isNaN(bar.close)) return;
    if (!isQuoted && Number.isNaN(bar.bid)) this.noteMissing(row, values.bid);
    if (!isQuoted && Number.isNaN(bar.ask)) this.noteMissing(row, values.ask);

    const sides = (bid: number | undefined, ask: number | undefined) =>
      bid === undefined || ask === undefined ? read(bid ?? ask) : midOf(read(bid), read(ask));
    const hasSides = (values.bidHigh ?? values.askHigh ?? values.bidOpen ?? values.askOpen) !== undefined;
    const open = hasSides ? sides(values.bidOpen, values.askOpen) : read(values.open);
    const high = hasSides ? sides(values.bidHigh, values.askHigh) : read(values.high);
    const low = hasSides ? sides(values.bidLow, values.askLow) : read(values.low);
    // A zero is a price only where prices go that low. Elsewhere it fills the place of one that is unknown.
    const isZeroReal = low < 0 || bar.close < 0 || (values.low === undefined && values.open === undefined);
    if (bar.close === 0 && !isZeroReal && (low > 0 || !high)) {
      bar.close = Number.NaN;
      return;
    }
    const keeps = (value: number, column: number | undefined) => {
      const isUnknown = value === 0 && !isZeroReal && bar.close !== 0;
      if (isUnknown) this.reading.warnings.add('QUOTE_ZERO_PRICE', row.line);
      else if (Number.isNaN(value)) this.noteMissing(row, column);
      return !isUnknown && !Number.isNaN(value);
    };
    if (keeps(open, values.open)) bar.open = open;
    if (keeps(high, values.high)) bar.high = high;
    if (keeps(low, values.low)) bar.low = low;

    const volume =
      values.upVolume === undefined
        ? readNumber(values.volume)
        : readNumber(values.upVolume) + readNumber(values.downVolume);
    if (volume >= 0) bar.volume = volume;
    else if (volume < 0) this.reading.warnings.add('QUOTE_VALUE_MISSING', row.line);
    else this.noteMissing(row, values.volume ?? values.upVolume);
    if (values.close !== undefined && values.adjustedClose !== undefined) adjust(bar, read(values.adjustedClose));
  }

  /** Reads a placeholder as no value, unless the row or those before it show that prices do go below zero. */
  private priceReader(row: Row, readNumber: (column?: number) => number, values: ValueColumns) {
    return (column: number | undefined) => {
      const price = readNumber(column);
      if (!(price < 0) || this.sign === 'either') return price;
      const all = [values.open, values.high, values.low, values.close, values.bid, values.ask].map(readNumber);
      const others = all.filter((other) => !Number.isNaN(other) && !isPlaceholder(other));
      const isKnownPositive = this.sign === 'positive' || others.length > 0 || all.filter(isPlaceholder).length > 1;
      if (!isPlaceholder(price) || others.some((other) => other < 0) || !isKnownPositive) {
        this.sign = 'either';
        return price;
      }
      this.reading.warnings.add('QUOTE_ZERO_PRICE', row.line);
      return Number.NaN;
    };
  }

  private noteMissing(row: Row, column: number | undefined): void {
    if (column !== undefined && column < row.cells.length && isMissing(row.cells[column]))
      this.reading.warnings.add('QUOTE_VALUE_MISSING', row.line);
  }

  private number({ cells, line }: Row, column: number, names: readonly string[]): number {
    const cell = cells[column] ?? '';
    if (this.decimal === undefined) {
      const shown = markShownBy(cell);
      if (shown === 'either') throw ambiguousNumber(cell, line, this.reading);
      this.decimal = shown;
    }
    const value = parseNumber(cell, this.decimal ?? 'point');
    if (!Number.isNaN(value) || isMissing(cell)) return value;
    const place = `${quoted(cell)} in column ${column + 1}${names[column] ? ` (${quoted(names[column])})` : ''}`;
    const message = isNumber(cell)
      ? `${place} does not fit the decimal ${this.decimal} of the other numbers. Correct it, or set the option ${option('decimal')}.`
      : `${place} is not a number. Correct it, or empty the cell.`;
    throw this.reading.error('QUOTE_NUMBER_INVALID', line, message);
  }
}

function adjust(bar: Bar, adjustedClose: number): void {
  for (const field of SCALED_FIELDS) {
    const price = bar[field];
    if (price !== undefined && bar.close !== 0) bar[field] = (price / bar.close) * adjustedClose;
  }
  bar.close = adjustedClose;
}
