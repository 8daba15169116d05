import { type DecimalMark, markShownBy, parseNumber } from '../cells/number.js';
import { option, quoted, type Reading } from '../reading.js';
import { cellsIn } from './row.js';
import type { Sample } from './sample.js';

/** So many columns of prices nearly always show the mark, however wide the table. */
const COLUMNS_TRIED = 20;

export function ambiguousNumber(cell: string, line: number | undefined, reading: Reading): Error {
  const choices = (['point', 'comma'] as const).map(
    (mark) => `${option('decimal', mark)} for ${parseNumber(cell, mark)}`,
  );
  const cause = `the number ${quoted(cell)} can be read in two ways, and no other row settles it`;
  return reading.error('QUOTE_AMBIGUOUS_NUMBER', line, `${cause}. Set the option ${choices.join(', or ')}.`);
}

function vote(cells: readonly string[]): DecimalMark | undefined {
  let lead = 0;
  let first: DecimalMark | undefined;
  for (const cell of cells) {
    const shown = markShownBy(cell);
    if (shown !== 'point' && shown !== 'comma') continue;
    first ??= shown;
    lead += shown === 'point' ? 1 : -1;
  }
  return lead === 0 ? first : lead > 0 ? 'point' : 'comma';
}

/** A price that goes from "998" to "1,002" has passed a thousand, and has not lost 99.9%. */
function passesAThousand(cells: readonly string[]): DecimalMark | undefined {
  for (let index = 1; index < cells.length; index++) {
    const pair = [cells[index - 1], cells[index]];
    const grouped = pair.find((cell) => /^1[.,][01]\d\d$/.test(cell));
    if (grouped && pair.some((cell) => /^9\d\d$/.test(cell))) return grouped.includes(',') ? 'point' : 'comma';
  }
  return undefined;
}

/** Bond futures are quoted in 32nds: "110'165" is 110 and 16.5/32, where a Swiss would read 110165. */
export function refuseFractions(prices: readonly string[], { rows, reading }: Sample): void {
  if (prices.length === 0 || !prices.every((cell) => /^\d{2,3}'(?:[0-2]\d|3[01])\d$/.test(cell))) return;
  throw reading.error(
    'QUOTE_AMBIGUOUS_NUMBER',
    rows.find(({ cells }) => cells.includes(prices[0]))?.line,
    `the price ${quoted(prices[0])} may be in 32nds, which are not read. Export decimal prices or, if the ` +
      `apostrophe groups thousands, set the option ${option('decimal', 'point')}.`,
  );
}

/**
 * The decimal mark, or undefined while no number depends on it. `prices` and `others` are the columns that are read;
 * the rest, such as a change in percent, count only where those leave it open.
 */
export function detectDecimalMark(
  sample: Sample,
  { prices, others, stamps }: Record<'prices' | 'others' | 'stamps', readonly number[]>,
  delimiter: string,
): DecimalMark | undefined {
  const { rows, reading } = sample;
  if (reading.settings.decimal) return reading.settings.decimal;
  const cellsOf = (columns: readonly number[]) => columns.flatMap((column) => cellsIn(rows, column));
  const priceCells = cellsOf(prices.slice(0, COLUMNS_TRIED));
  refuseFractions(priceCells, sample);
  const shownByPrices = vote(priceCells);
  if (shownByPrices) return shownByPrices;
  const used = cellsOf([...prices, ...others]);
  const doubtful = used.find((cell) => markShownBy(cell) === 'either');
  if (doubtful === undefined) return vote(used);
  const shown =
    vote(used) ??
    vote(cellsOf(sample.columns.filter((column) => !stamps.includes(column)))) ??
    passesAThousand(cellsIn(rows, prices[0])) ??
    reading.precedent.decimal;
  if (shown) return shown;

  // "150.123" is an everyday price. It is in doubt only in a file with the habits of a decimal-comma locale.
  const hasDottedDates = /^\d\d?\.\d\d?\.\d/.test(rows[0].cells[stamps[0]] ?? '');
  const isContinental = delimiter === ';' || (delimiter !== ',' && hasDottedDates);
  const groupsNothing = used.some((cell) => /^\d{4,}$/.test(cell));
  if (!used.some((cell) => cell.includes(',')) && (!isContinental || groupsNothing)) return 'point';
  throw ambiguousNumber(doubtful, rows.find(({ cells }) => cells.includes(doubtful))?.line, reading);
}
