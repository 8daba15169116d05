import { isCalendarDate } from '../cells/calendar-date.js';
import { type DecimalMark, isMissing, isNumber, parseNumber } from '../cells/number.js';
import { columnsOption, option } from '../reading.js';
import { detectDecimalMark } from './decimal-detection.js';
import { VALUE_FIELDS, type ValueColumns, type ValueField } from './named-columns.js';
import { cellsIn, countSteps, holdsNumbers, isDefined, shareOf } from './row.js';
import type { Sample } from './sample.js';
import { type Stamps, stampColumns, wallTimeOf } from './stamp-column.js';
import type { TablePlan } from './table-plan.js';
import { type Inference, inferColumns, type Numbers } from './unnamed-columns.js';

export function numbersOf(
  sample: Sample,
  columns: readonly number[],
  stamps: Stamps,
  mark: DecimalMark = 'point',
): Numbers {
  const times = sample.rows.map((row) => wallTimeOf(stamps, row));
  const dated = sample.rows.filter((_, index) => !Number.isNaN(times[index]));
  const { rises, falls } = countSteps(times);
  return (falls > rises ? dated.reverse() : dated).map(({ cells }) => {
    const numbers: number[] = [];
    for (const column of columns) numbers[column] = parseNumber(cells[column] ?? '', mark);
    return numbers;
  });
}

export function isRowNumber(sample: Sample, column: number): boolean {
  const [first, second, third] = cellsIn(sample.rows.slice(0, 3), column).map(Number);
  const counts =
    (first === 0 || first === 1) && (second ?? first + 1) === first + 1 && (third ?? first + 2) === first + 2;
  return column === 0 && (counts || sample.names[0] === '');
}

export function noClose(sample: Sample, columns: readonly number[]): Error {
  if (columns.length === 0 && sample.rows.every(({ cells }) => cells.filter((cell) => !isMissing(cell)).length <= 1)) {
    return sample.reading.error('QUOTE_NO_BARS', undefined, 'no row has a price. Download the quotes again.');
  }
  if (shareOf(sample.names, isCalendarDate) > 0.5) {
    const message = 'the dates run across this table. Transpose it, so that each has a row.';
    return sample.reading.error('QUOTE_NO_CLOSE_COLUMN', sample.headerLine, message);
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

/** Names that are not understood may stand in any order, so the open must be known by its name or by its values. */
function settleOpen(sample: Sample, plan: TablePlan, { columns, isOpenAssumed }: Inference): void {
  const { open, close } = columns;
  if (!isOpenAssumed || open === undefined || close === undefined || plan.values.open === open) return;
  if (plan.values.open === close) {
    [columns.open, columns.close] = [close, open];
    return;
  }
  const choice = (first: number, last: number) => columnsOption(positionsOf({ ...columns, open: first, close: last }));
  throw sample.reading.error(
    'QUOTE_AMBIGUOUS_COLUMNS',
    sample.headerLine,
    `neither the names nor the values show which of the columns ${sample.list([open, close])} is the close. ` +
      `Set the option ${choice(open, close)}, or ${choice(close, open)}.`,
  );
}

/** As the option `columns` takes them. */
export function positionsOf(columns: ValueColumns): Record<string, number> {
  return Object.fromEntries(Object.entries(columns).flatMap(([field, at]) => (isDefined(at) ? [[field, at + 1]] : [])));
}

export function holdsPercentages({ rows, names }: Pick<Sample, 'rows' | 'names'>, column: number): boolean {
  return names[column].includes('%') || shareOf(cellsIn(rows, column), (cell) => cell.endsWith('%')) > 0.5;
}

/** For a table whose names, if it has any, do not include a close. */
export function inferValues(
  sample: Sample,
  plan: TablePlan,
  taken: readonly number[],
  delimiter: string,
): ValueColumns {
  const isNamed = sample.names.some((name) => name !== '' && !isNumber(name));
  const free = sample.columns.filter((column) => !taken.includes(column) && holdsNumbers(sample.rows, column));
  const numeric = free.filter((column) => (isNamed ? !isRowNumber(sample, column) : column > plan.date.column));
  if (!isNamed && numeric.length === 0 && isListOfTrades(sample, free)) {
    return noteInferred(sample, plan, { close: 1, volume: 2 });
  }
  // The name of a series may have a word that elsewhere heads dates, as "S&P 500 Index" has.
  const isSeriesName = (column: number) => !sample.meanings[column] || /\b(?:index|data)\b/i.test(sample.names[column]);
  const unknown = numeric.filter((column) => isSeriesName(column) && !holdsPercentages(sample, column));
  const hasRange = isDefined(plan.values.open ?? plan.values.high ?? plan.values.low);
  if (isNamed && unknown.length === 1 && !hasRange) return { ...plan.values, close: unknown[0] };

  const stamps = stampColumns(plan);
  const mark = detectDecimalMark(sample, { prices: numeric, others: [], stamps }, delimiter);
  const inferred = inferColumns(numbersOf(sample, numeric, plan, mark), numeric);
  if (isDefined(inferred?.columns.volume) && holdsPercentages(sample, inferred.columns.volume)) {
    inferred.columns.volume = undefined;
  }
  if (inferred && isNamed) settleOpen(sample, plan, inferred);
  if (inferred && isDefined(plan.values.volume) && isDefined(inferred.columns.high)) {
    inferred.columns.volume = plan.values.volume;
  }
  const contradicts = (field: ValueField) =>
    isDefined(plan.values[field]) && plan.values[field] !== inferred?.columns[field];
  const isCutShort = !isNamed && numeric.length > 0 && numeric[0] !== Math.max(...stamps) + 1 && numeric.length < 4;
  if (!inferred || isCutShort || (isNamed && (!isDefined(inferred.columns.high) || VALUE_FIELDS.some(contradicts)))) {
    throw noClose(sample, numeric);
  }
  return isNamed || !inferred.isStandard ? noteInferred(sample, plan, inferred.columns) : inferred.columns;
}
