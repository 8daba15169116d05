import { columnsOption, option, quoted } from '../reading.js';
import { mayBeTicker } from './column-labels.js';
import { QUALIFIED } from './column-name.js';
import { detectDecimalMark, refuseFractions } from './decimal-detection.js';
import { inferValues, isRowNumber, noClose, numbersOf, positionsOf } from './infer-values.js';
import {
  applyGivenColumns,
  findCustomColumns,
  findNamedColumns,
  givenColumns,
  VALUE_FIELDS,
  type ValueColumns,
  type ValueField,
} from './named-columns.js';
import { noteRoundedTimes } from './rounded-times.js';
import { cellsIn, commonest, holdsNumbers, isDefined, shareOf, widthOf } from './row.js';
import { Sample } from './sample.js';
import { findSideColumns, likeTheClose } from './side-columns.js';
import { type Stamps, stampColumns } from './stamp-column.js';
import { findLabelColumns, findSymbolColumn, mentions } from './symbol-columns.js';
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

function notFound(sample: Sample, cause: string, name: 'adjusted' | 'symbol', column: number | undefined): Error {
  const field = name === 'adjusted' ? 'adjustedClose' : name;
  const orName = column === undefined ? '' : `, or name the column with ${columnsOption({ [field]: column + 1 })}`;
  const message = `${cause}. Leave out the option ${option(name)}${orName}.`;
  return sample.reading.error('QUOTE_COLUMN_NOT_FOUND', sample.headerLine, message);
}

/** Leaves only the columns that are named after the symbol that is asked for. */
function narrowToSymbol(sample: Sample, symbol: string, taken: readonly number[]): Sample {
  const { head, rows, reading, names, meanings } = sample;
  const free = sample.columns.filter((column) => !taken.includes(column));
  const own = free.filter((column) =>
    [names[column], ...head.others.map(({ cells }) => cells[column] ?? '')].some((name) => mentions(name, symbol)),
  );
  if (own.length > 0) return new Sample(head, rows, reading, { columns: [...taken, ...own], names, meanings });
  const cause = `no column holds symbols or is named after ${quoted(symbol)}`;
  throw notFound(sample, cause, 'symbol', findLabelColumns(sample, free)[0]);
}

function findSpareColumns(sample: Sample, plan: TablePlan, unused: readonly number[]): TablePlan['spare'] {
  const { rows, meanings } = sample;
  const isFigure = (column: number) => meanings[column]?.kind !== 'date' && !isRowNumber(sample, column);
  const isClock = (column: number) =>
    shareOf(cellsIn(rows, column), (cell) => /^(?:[01]?\d|2[0-3])(?::?[0-5]\d){1,2}$/.test(cell)) > 0.9;
  return {
    labels: findLabelColumns(sample, unused),
    numbers: unused.filter((column) => holdsNumbers(rows, column) && isFigure(column)),
    clock: plan.time ? undefined : unused.find(isClock),
  };
}

export function findStamps(sample: Sample): Stamps {
  const date = findDateColumn(sample);
  return { date, time: findTimeColumn(sample, date) };
}

/** The plan for the prices of one security, or of all in long form. `known` is what the whole table has shown. */
export function planPrices(
  sample: Sample,
  delimiter: string,
  known: Stamps & Partial<Pick<TablePlan, 'symbol' | 'decimal'>>,
): TablePlan {
  const { head, names, rows, reading } = sample;
  const { date, time, symbol } = known;
  const stamps = stampColumns(known);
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
  if (known.decimal && !reading.settings.decimal) refuseFractions(cellsIn(rows, close), sample);
  plan.decimal =
    known.decimal ?? detectDecimalMark(sample, { prices: [...new Set(prices)], others, stamps }, delimiter);
  const unused = sample.columns.filter((column) => ![taken, prices, others].some((used) => used.includes(column)));
  plan.side = findSideColumns(sample, plan.values, unused);
  plan.spare = findSpareColumns(sample, plan, unused);
  if (reading.settings.adjusted && plan.values.adjustedClose === undefined)
    throw notFound(sample, 'there is no adjusted close', 'adjusted', likeTheClose(sample, close, plan.spare.numbers));
  checkRanges(sample, plan);
  if (close === plan.values.adjustedClose && !reading.settings.adjusted)
    plan.notes.push(['QUOTE_ONLY_ADJUSTED', sample.headerLine]);
  return plan;
}

/** Adds the warnings about the table as a whole. */
export function noteTable(sample: Sample, plan: TablePlan): TablePlan {
  const { head, date, notes } = plan;
  noteRoundedTimes(sample, plan);
  if (head.repair) notes.push(['QUOTE_HEADER_REPAIRED', sample.headerLine, head.repair]);
  if (date.isInferred) {
    const chosen = date.order ? option('dateOrder', date.order) : option('dateFormat', date.format);
    notes.push(['QUOTE_DATE_ORDER_INFERRED', sample.rows[0].line, `they were read as with ${chosen}`]);
  }
  for (const { line } of head.others) notes.push(['QUOTE_TITLE_SKIPPED', line]);
  return plan;
}

/** A table that was taken for one security's says so if it has columns that may be another's. */
function noteOtherCloses(sample: Sample, { values: { close = -1, high }, spare, notes }: TablePlan): void {
  const { head, names, meanings } = sample;
  const mayBeName = !head.header || mayBeTicker(names[close] ?? '') || (meanings[close]?.rank ?? 0) >= QUALIFIED;
  const isNamedClose = (column: number) => meanings[column]?.qualifier && /close/i.test(names[column]);
  const others = spare.numbers.filter((column) => (mayBeName && high === undefined) || isNamedClose(column));
  if (others.length === 0 || close < 0) return;
  const detail = `${sample.list(others)}, since ${sample.list([close])} was taken for the close of the only one`;
  notes.push(['QUOTE_COLUMNS_SKIPPED', sample.headerLine, detail]);
}

/** Works out what each column holds and how it is written. Changes nothing, so it can be tried again with more rows. */
export function planTable(whole: Sample, delimiter: string): TablePlan {
  const stamps = findStamps(whole);
  const symbol = findSymbolColumn(whole, stamps.date.column);
  const wanted = symbol === undefined ? whole.reading.settings.symbol : undefined;
  const taken = [...stampColumns(stamps), ...findCustomColumns(whole)];
  const sample = wanted === undefined ? whole : narrowToSymbol(whole, wanted, taken);
  const plan = planPrices(sample, delimiter, { ...stamps, symbol });
  if (endsUnnamed(sample, plan, delimiter))
    plan.notes.push(['QUOTE_HEADER_REPAIRED', sample.headerLine, `column ${++plan.paddedWidth} was ignored`]);
  if (whole.reading.allSymbols && symbol === undefined) noteOtherCloses(sample, plan);
  return noteTable(sample, plan);
}
