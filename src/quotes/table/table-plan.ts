import { type DecimalMark, isMissing, isNumber, parseNumber } from '../cells/number.js';
import { columnsOption, option, quoted } from '../reading.js';
import type { WarningCode } from '../warnings.js';
import { detectDecimalMark } from './decimal-detection.js';
import type { Head } from './header.js';
import {
  applyGivenColumns,
  columnsOfSymbol,
  findCustomColumns,
  findNamedColumns,
  givenColumns,
  VALUE_FIELDS,
  type ValueColumns,
  type ValueField,
} from './named-columns.js';
import { cellsIn, commonest, countSteps, holdsNumbers, isValue, shareOf, widthOf } from './row.js';
import type { Sample } from './sample.js';
import { type Stamps, stampColumns, wallTimeOf } from './stamp-column.js';
import { findDateColumn, findTimeColumn } from './time-columns.js';
import { inferColumns, type Numbers, shareWithinRange } from './unnamed-columns.js';

/** All that is needed to turn rows into bars. Columns count from 0. */
export interface TablePlan extends Stamps {
  head: Head;
  names: string[];
  /** The number of cells in a complete row, without and with empty ones at the end. */
  width: number;
  paddedWidth: number;
  symbol: number | undefined;
  values: ValueColumns;
  custom: number[];
  decimal: DecimalMark | undefined;
  /** Warnings about the table as a whole, which are given once the plan is adopted. */
  notes: [code: WarningCode, line: number, detail?: string][];
}

const VOLUME_FIELDS: readonly ValueField[] = ['volume', 'upVolume', 'downVolume'];
const FEWEST_TELLING_ROWS = 5;

function isDefined<Value>(value: Value | undefined | null): value is Value {
  return value !== undefined && value !== null;
}

function closeColumn({ close, adjustedClose, bid, ask }: ValueColumns): number | undefined {
  return close ?? adjustedClose ?? bid ?? ask;
}

/** The named column of symbols or, without names, a column of words before the date. */
function findSymbolColumn(sample: Sample, date: number): number | undefined {
  const given = sample.given('symbol');
  if (given !== undefined) return given ?? undefined;
  const named = sample.columns.filter((column) => sample.meanings[column]?.kind === 'symbol' && column !== date);
  if (named.length > 0)
    return named.sort((a, b) => (sample.meanings[a]?.rank ?? 0) - (sample.meanings[b]?.rank ?? 0))[0];
  const isWord = (cell = '') =>
    /\p{L}/u.test(cell) && !isValue(cell) && !/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*$/i.test(cell);
  return date > 0 && sample.names[0] === '' && shareOf(sample.rows, ({ cells }) => isWord(cells[0])) > 0.5
    ? 0
    : undefined;
}

function numbersOf(sample: Sample, columns: readonly number[], stamps: Stamps, mark: DecimalMark = 'point'): Numbers {
  const times = sample.rows.map((row) => wallTimeOf(stamps, row));
  const dated = sample.rows.filter((_, index) => !Number.isNaN(times[index]));
  const { rises, falls } = countSteps(times);
  return (falls > rises ? dated.reverse() : dated).map(({ cells }) => {
    const numbers: number[] = [];
    for (const column of columns) numbers[column] = parseNumber(cells[column] ?? '', mark);
    return numbers;
  });
}

function isRowNumber(sample: Sample, column: number): boolean {
  const [first, second, third] = cellsIn(sample.rows.slice(0, 3), column).map(Number);
  const counts =
    (first === 0 || first === 1) && (second ?? first + 1) === first + 1 && (third ?? first + 2) === first + 2;
  return column === 0 && (counts || sample.names[0] === '');
}

function noClose(sample: Sample, columns: readonly number[]): Error {
  if (columns.length === 0 && sample.rows.every(({ cells }) => cells.filter((cell) => !isMissing(cell)).length <= 1)) {
    return sample.reading.error('QUOTE_NO_BARS', undefined, 'no row has a price. Download the quotes again.');
  }
  return sample.reading.error(
    'QUOTE_NO_CLOSE_COLUMN',
    sample.headerLine,
    `cannot tell which column holds the close, among ${sample.list(columns.length > 0 ? columns : sample.columns)}. ` +
      `Name it "Close" in a header, or set the option ${columnsOption({ close: (columns[0] ?? 1) + 1 })}.`,
  );
}

/** Exchanges list trades as a serial number, the price and the quantity, with the time somewhere after them. */
function isListOfTrades({ rows }: Sample, numeric: readonly number[]): boolean {
  const column = (index: number) => cellsIn(rows.slice(0, 100), index).map(Number);
  const [ids, prices] = [column(0), column(1)];
  const isSerial = ids.length > 1 && ids.every((id, index) => id === ids[0] + index);
  return isSerial && numeric[2] === 2 && Math.max(...prices) < 1.5 * Math.min(...prices);
}

function noteInferred(sample: Sample, plan: TablePlan, columns: ValueColumns): ValueColumns {
  const found = Object.entries(columns).filter(([, column]) => isDefined(column));
  const detail = found.map(([field, column]) => `${field} ${column + 1}`).join(', ');
  const remedy = `the option ${option('columns')} overrides this`;
  plan.notes.push(['QUOTE_COLUMNS_INFERRED', sample.headerLine, `${detail}; ${remedy}`]);
  return columns;
}

/** For a table whose names, if it has any, do not include a close. */
function inferValues(sample: Sample, plan: TablePlan, taken: readonly number[], delimiter: string): ValueColumns {
  const isNamed = sample.names.some((name) => name !== '' && !isNumber(name));
  const ofSymbol = columnsOfSymbol(sample, taken);
  const free = (ofSymbol.length > 0 ? ofSymbol : sample.columns).filter(
    (column) => !taken.includes(column) && holdsNumbers(sample.rows, column),
  );
  const numeric = free.filter((column) => (isNamed ? !isRowNumber(sample, column) : column > plan.date.column));
  if (!isNamed && numeric.length === 0 && isListOfTrades(sample, free)) {
    return noteInferred(sample, plan, { close: 1, volume: 2 });
  }
  // The name of a series may have a word that elsewhere heads dates, as "S&P 500 Index" has.
  const isSeriesName = (column: number) => !sample.meanings[column] || /\b(?:index|data)\b/i.test(sample.names[column]);
  const unknown = numeric.filter((column) => isSeriesName(column) && !sample.names[column].includes('%'));
  const hasRange = isDefined(plan.values.open ?? plan.values.high ?? plan.values.low);
  if (isNamed && unknown.length === 1 && !hasRange) return { ...plan.values, close: unknown[0] };

  const stamps = stampColumns(plan);
  const mark = detectDecimalMark(sample, { prices: numeric, others: [], stamps }, delimiter);
  const inferred = inferColumns(numbersOf(sample, numeric, plan, mark), numeric);
  const contradicts = (field: ValueField) =>
    isDefined(plan.values[field]) && plan.values[field] !== inferred?.columns[field];
  const isCutShort = !isNamed && numeric.length > 0 && numeric[0] !== Math.max(...stamps) + 1 && numeric.length < 4;
  if (!inferred || isCutShort || (isNamed && (!isDefined(inferred.columns.high) || VALUE_FIELDS.some(contradicts)))) {
    throw noClose(sample, numeric);
  }
  return isNamed || !inferred.isStandard ? noteInferred(sample, plan, inferred.columns) : inferred.columns;
}

/** Every row has one cell more than the header has names, and the named prices are where they belong all the same. */
function endsUnnamed(sample: Sample, plan: TablePlan, delimiter: string): boolean {
  const { open, high, low, close } = plan.values;
  // These delimiters also occur within numbers.
  if (!plan.head.header || ', '.includes(delimiter)) return false;
  const order = [open, high, low, close].filter(isDefined);
  if (order.length < 4 || shareOf(sample.rows, (row) => widthOf(row) === plan.paddedWidth + 1) < 0.9) return false;
  return shareWithinRange(numbersOf(sample, order, plan, plan.decimal), order) >= 0.9;
}

/** Names that are shifted against their values show as highs below lows. */
function checkRanges(sample: Sample, plan: TablePlan): void {
  const { open, high, low, close } = plan.values;
  if (high === undefined || low === undefined || close === undefined || givenColumns(sample).includes(close)) return;
  const order = [open ?? close, high, low, close];
  const rows = numbersOf(sample, order, plan, plan.decimal).filter((row) => row[high] && row[low] && row[close]);
  if (rows.length < FEWEST_TELLING_ROWS || shareWithinRange(rows, order) >= 0.5) return;
  throw sample.reading.error(
    'QUOTE_COLUMNS_INCONSISTENT',
    sample.headerLine,
    `in most rows the open or close lies outside the high and low, so the columns ${sample.list([...new Set(order)])} ` +
      `do not hold what their names say. Say which is which with the option ${columnsOption({ close: close + 1 })}.`,
  );
}

function checkRequests(sample: Sample, plan: TablePlan, stamps: readonly number[]): void {
  const { reading } = sample;
  const { adjusted, symbol } = reading.settings;
  if (adjusted && plan.values.adjustedClose === undefined) {
    const remedy = `Leave out the option ${option('adjusted')}, or name the column with ${columnsOption({ adjustedClose: 6 })}`;
    throw reading.error('QUOTE_COLUMN_NOT_FOUND', sample.headerLine, `there is no adjusted close. ${remedy}.`);
  }
  if (symbol !== undefined && plan.symbol === undefined && columnsOfSymbol(sample, stamps).length === 0) {
    const remedy = `Leave out the option ${option('symbol')}, or name the column with ${columnsOption({ symbol: 1 })}`;
    const cause = `no column holds symbols or is named after ${quoted(symbol)}`;
    throw reading.error('QUOTE_COLUMN_NOT_FOUND', sample.headerLine, `${cause}. ${remedy}.`);
  }
}

/** Works out what each column holds and how it is written. Changes nothing, so it can be tried again with more rows. */
export function planTable(sample: Sample, delimiter: string): TablePlan {
  const { head, names, rows, reading } = sample;
  const date = findDateColumn(sample);
  const time = findTimeColumn(sample, date);
  const stamps = stampColumns({ date, time });
  const symbol = findSymbolColumn(sample, date.column);
  const custom = findCustomColumns(sample);
  const taken = [...stamps, ...custom, ...[symbol].filter(isDefined)];
  const values = applyGivenColumns(sample, findNamedColumns(sample, taken));
  const width = head.header ? widthOf({ cells: head.names }) : commonest(rows.map(widthOf));
  const paddedWidth = head.header ? head.names.length : commonest(rows.map(({ cells }) => cells.length));
  const plan: TablePlan = {
    head,
    names,
    width,
    paddedWidth,
    date,
    time,
    symbol,
    values,
    custom,
    decimal: undefined,
    notes: [],
  };
  if (closeColumn(values) === undefined)
    plan.values = applyGivenColumns(sample, inferValues(sample, plan, taken, delimiter));
  const close = closeColumn(plan.values);
  if (close === undefined) throw noClose(sample, []);
  if (!reading.settings.adjusted && close !== plan.values.adjustedClose) plan.values.adjustedClose = undefined;

  const columnsOf = (fields: readonly ValueField[]) => fields.map((field) => plan.values[field]).filter(isDefined);
  const prices = [close, ...columnsOf(VALUE_FIELDS.filter((field) => !VOLUME_FIELDS.includes(field)))];
  const others = [...columnsOf(VOLUME_FIELDS), ...custom];
  plan.width = Math.max(width, ...[...stamps, ...prices, ...others].map((column) => column + 1));
  plan.decimal = detectDecimalMark(sample, { prices: [...new Set(prices)], others, stamps }, delimiter);
  checkRequests(sample, plan, stamps);
  checkRanges(sample, plan);

  if (endsUnnamed(sample, plan, delimiter)) {
    plan.notes.push(['QUOTE_HEADER_REPAIRED', sample.headerLine, `column ${++plan.paddedWidth} was ignored`]);
  }
  if (head.repair) plan.notes.push(['QUOTE_HEADER_REPAIRED', sample.headerLine, head.repair]);
  if (date.isInferred) {
    const chosen = date.order ? option('dateOrder', date.order) : option('dateFormat', date.format);
    plan.notes.push(['QUOTE_DATE_ORDER_INFERRED', rows[0].line, `they were read as with ${chosen}`]);
  }
  if (close === plan.values.adjustedClose && !reading.settings.adjusted) {
    plan.notes.push(['QUOTE_ONLY_ADJUSTED', sample.headerLine]);
  }
  for (const { line } of head.others) plan.notes.push(['QUOTE_TITLE_SKIPPED', line]);
  return plan;
}
