import { columnsOption, option, quoted } from '../reading.js';
import { detectDecimalMark } from './decimal-detection.js';
import { inferValues, isRowNumber, noClose, numbersOf, positionsOf } from './infer-values.js';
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
import { noteRoundedTimes } from './rounded-times.js';
import { cellsIn, commonest, holdsNumbers, isDefined, shareOf, widthOf } from './row.js';
import type { Sample } from './sample.js';
import { findSideColumns, likeTheClose } from './side-columns.js';
import { stampColumns } from './stamp-column.js';
import { findLabelColumns, findSymbolColumn, symbolsSideBySide } from './symbol-columns.js';
import type { TablePlan } from './table-plan.js';
import { findDateColumn, findTimeColumn } from './time-columns.js';
import { inferColumns, shareWithinRange } from './unnamed-columns.js';

const VOLUME_FIELDS: readonly ValueField[] = ['volume', 'upVolume', 'downVolume'];
const FEWEST_TELLING_ROWS = 5;

function closeColumn({ close, adjustedClose, bid, ask }: ValueColumns): number | undefined {
  return close ?? adjustedClose ?? bid ?? ask;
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
  const fitting = inferColumns(
    rows,
    order.toSorted((a, b) => a - b),
  )?.columns;
  const choice = fitting?.high === undefined ? { open: null, high: null, low: null } : positionsOf(fitting);
  throw sample.reading.error(
    'QUOTE_COLUMNS_INCONSISTENT',
    sample.headerLine,
    `in most rows the open or close lies outside the high and low, so the columns ${sample.list([...new Set(order)])} ` +
      `do not hold what their names say. Say which is which, as with the option ${columnsOption(choice)}.`,
  );
}

function checkRequests(sample: Sample, plan: TablePlan, close: number): void {
  const { reading } = sample;
  const { adjusted, symbol } = reading.settings;
  const orName = (field: string, column: number | undefined) =>
    column === undefined ? '' : `, or name the column with ${columnsOption({ [field]: column + 1 })}`;
  if (adjusted && plan.values.adjustedClose === undefined) {
    const remedy = `Leave out the option ${option('adjusted')}${orName('adjustedClose', likeTheClose(sample, close, plan.spare.numbers))}`;
    throw reading.error('QUOTE_COLUMN_NOT_FOUND', sample.headerLine, `there is no adjusted close. ${remedy}.`);
  }
  if (symbol !== undefined && plan.symbol === undefined && columnsOfSymbol(sample, stampColumns(plan)).length === 0) {
    const remedy = `Leave out the option ${option('symbol')}${orName('symbol', plan.spare.labels[0])}`;
    const cause = `no column holds symbols or is named after ${quoted(symbol)}`;
    throw reading.error('QUOTE_COLUMN_NOT_FOUND', sample.headerLine, `${cause}. ${remedy}.`);
  }
}

function findSpareColumns(sample: Sample, plan: TablePlan, unused: readonly number[]): TablePlan['spare'] {
  const { rows, meanings, names } = sample;
  const isFigure = (column: number) => meanings[column]?.kind !== 'date' && !isRowNumber(sample, column);
  const isClock = (column: number) =>
    shareOf(cellsIn(rows, column), (cell) => /^(?:[01]?\d|2[0-3])(?::?[0-5]\d){1,2}$/.test(cell)) > 0.9;
  const ofOthers = (column: number) =>
    sample.reading.settings.symbol !== undefined && plan.symbol === undefined && names[column] !== '';
  return {
    labels: plan.symbol === undefined ? findLabelColumns(sample, unused) : [],
    numbers: unused.filter((column) => holdsNumbers(rows, column) && isFigure(column) && !ofOthers(column)),
    clock: plan.time ? undefined : unused.find(isClock),
  };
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
  if (reading.allSymbols && symbol === undefined) reading.allSymbols.sideBySide = symbolsSideBySide(sample, taken);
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
    side: {},
    spare: { labels: [], numbers: [] },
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
  const unused = sample.columns.filter((column) => ![taken, prices, others].some((used) => used.includes(column)));
  plan.side = findSideColumns(sample, plan.values, unused);
  plan.spare = findSpareColumns(sample, plan, unused);
  checkRequests(sample, plan, close);
  checkRanges(sample, plan);

  if (endsUnnamed(sample, plan, delimiter)) {
    plan.notes.push(['QUOTE_HEADER_REPAIRED', sample.headerLine, `column ${++plan.paddedWidth} was ignored`]);
  }
  noteRoundedTimes(sample, plan);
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
