import { guessNumber } from '../cells/number.js';
import type { Row } from '../table/row.js';
import { isValue } from '../table/row.js';

/** A fixed number of decimals shows in this many rows, or at once in a 0 that ends them. */
const TELLING_ROWS = 50;
const FEWEST_VOLUMES = 20;
/** Among volumes that differ by a larger factor, a small one is no sign. */
const WIDEST_VOLUMES = 30;

const decimalsOf = (cell: string) => /[.,](\d*)$/.exec(cell)?.[1].length ?? 0;

function isCutNumber(cell: string, above: readonly string[]): boolean {
  const decimals = decimalsOf(above[0]);
  const isFixed = decimals > 0 && above.every((other) => decimalsOf(other) === decimals);
  const isPadded = above.length >= TELLING_ROWS || above.some((other) => other.endsWith('0'));
  if (/[.,-]$/.test(cell) || (isFixed && isPadded && decimalsOf(cell) < decimals)) return true;
  // A number that has lost a whole digit is a tenth of what it was.
  const sizes = above.map((other) => Math.abs(guessNumber(other)));
  const [least, most] = [Math.min(...sizes), Math.max(...sizes)];
  const size = Math.abs(guessNumber(cell));
  const arePrices =
    above.length >= (above.some((other) => /[.,]\d\d?$|\.\d{4}/.test(other)) ? 2 : 5) && most < 1.5 * least;
  if (arePrices) return 3 * size < least;
  if (above.length < FEWEST_VOLUMES || most > WIDEST_VOLUMES * least) return false;
  return above.every((other) => other.length > cell.length) && 1.5 * size < least;
}

/** Whether a row that has no line end is shorter than its kind: the rows of data just above it. */
export function isCutShort({ cells }: Row, rowsAbove: readonly Row[]): boolean {
  const above = rowsAbove.slice(rowsAbove.findLastIndex((row) => !row.cells.some(isValue)) + 1);
  if (above.length === 0 || !cells.some((cell) => /\d/.test(cell))) return false;
  const cell = cells[cells.length - 1];
  const others = above.map((row) => row.cells[cells.length - 1] ?? '');
  if (above.every((row) => row.cells.length > cells.length)) {
    return above.length >= 2 && others.some((other) => cell.length <= other.length + 2);
  }
  if (others.includes('') || others.includes(cell)) return false;
  if (cell === '') return above.length >= 2;
  if (Number.isNaN(guessNumber(others[0]))) {
    return (
      above.length >= 2 && others.every((other) => other.length === others[0].length && other.length > cell.length)
    );
  }
  return isCutNumber(cell, others);
}
