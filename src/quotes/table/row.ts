import { isCalendarDate } from '../cells/calendar-date.js';
import { isMissing, isNumber } from '../cells/number.js';

/** A record of the file, cut into trimmed cells. */
export interface Row {
  cells: string[];
  line: number;
}

/** The number of cells, without empty ones at the end. */
export function widthOf({ cells }: Pick<Row, 'cells'>): number {
  let width = cells.length;
  while (width > 0 && cells[width - 1] === '') width--;
  return width;
}

export function isValue(cell: string): boolean {
  // Words are common here, and slow to rule out as dates.
  return /\p{Nd}/u.test(cell) && (isNumber(cell) || isCalendarDate(cell));
}

/** The cells of a column that are not missing. */
export function cellsIn(rows: readonly Row[], column: number): string[] {
  return rows.map(({ cells }) => cells[column] ?? '').filter((cell) => !isMissing(cell));
}

export function holdsNumbers(rows: readonly Row[], column: number): boolean {
  const cells = cellsIn(rows, column);
  return cells.filter(isNumber).length * 2 > cells.length;
}

export function shareOf<Item>(items: readonly Item[], test: (item: Item, index: number) => unknown): number {
  return items.length === 0 ? 0 : items.filter(test).length / items.length;
}

/** The most frequent value, and the last to get there on a tie. */
export function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  let best = values[0];
  for (const value of values) {
    const count = (counts.get(value) ?? 0) + 1;
    counts.set(value, count);
    if (count >= (counts.get(best) ?? 0)) best = value;
  }
  return best;
}

/** How often the values rise and fall from one to the next. */
export function countSteps(values: ArrayLike<number>): { rises: number; falls: number } {
  let rises = 0;
  let falls = 0;
  for (let index = 1; index < values.length; index++) {
    if (values[index] > values[index - 1]) rises++;
    else if (values[index] < values[index - 1]) falls++;
  }
  return { rises, falls };
}

export function isDefined<Value>(value: Value | undefined | null): value is Value {
  return value !== undefined && value !== null;
}
