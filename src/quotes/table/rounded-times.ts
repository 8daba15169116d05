import { DAY, formatWallTime } from '../../core/bar.js';
import { guessNumber } from '../cells/number.js';
import { detectNumericDate } from '../cells/numeric-date.js';
import { cellsIn } from './row.js';
import type { Sample } from './sample.js';
import { wallTimeOf } from './stamp-column.js';
import type { TablePlan } from './table-plan.js';

/** A spreadsheet shows a large number with six digits, as in 1.71046E+12, and saves what it shows. */
const DIGITS_SHOWN = 6;

export function holdsRoundedEpochs({ rows }: Sample, column: number): boolean {
  const cells = cellsIn(rows, column);
  const isRounded = (value: number) => value >= 1e9 && Number(value.toPrecision(DIGITS_SHOWN)) === value;
  if (!cells.every((cell) => isRounded(guessNumber(cell)))) return false;
  const format = new Set(cells).size > 1 || /e/i.test(cells[0] ?? '') ? detectNumericDate(cells) : undefined;
  return format !== undefined && cells.some((cell) => (format.read(cell)?.wall ?? 0) % DAY !== 0);
}

/** Warns of such a column, if it is read or disagrees with the one that is. */
export function noteRoundedTimes(sample: Sample, plan: TablePlan): void {
  const { date } = plan;
  const stamped = sample.columns.filter((column) => column === date.column || sample.meanings[column]?.kind === 'date');
  const column = stamped.find((candidate) => holdsRoundedEpochs(sample, candidate));
  if (column === undefined) return;
  const format = detectNumericDate(cellsIn(sample.rows, column));
  for (const row of sample.rows) {
    const [rounded, exact] = [format?.read(row.cells[column] ?? '')?.wall, wallTimeOf(plan, row)];
    if (rounded === undefined || Number.isNaN(exact) || (column !== date.column && rounded === exact)) continue;
    const detail =
      column === date.column
        ? 'the times may be hours off. Download the quotes again, and do not save them from a spreadsheet'
        : `column ${column + 1} gives ${formatWallTime(rounded)}, and the ${formatWallTime(exact)} of column ${date.column + 1} was taken`;
    plan.notes.push(['QUOTE_TIMES_ROUNDED', row.line, detail]);
    return;
  }
}
