import { isCalendarDate } from '../cells/calendar-date.js';
import { guessNumber, isNumber } from '../cells/number.js';
import type { Line } from './line-splitter.js';
import { bareCell } from './spreadsheet-marks.js';

/** On a tie the earlier wins, since commas and spaces also occur within dates and numbers. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const LINES_TRIED = 40;
const CELLS_TRIED = 40;
const LEAST_NUMERIC_DATE = 3000;

/** The delimiter that a line such as "sep=;" declares to a spreadsheet. */
export function declaredDelimiter(line: Line): string | undefined {
  return /^"?sep=([^\w"])"?[,;\t]*$/i.exec(line.text)?.[1];
}

/** Cuts at runs of blanks outside quotes. */
export function splitAtBlanks(text: string): string[] {
  return (text.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

/** Good enough to compare delimiters: a quoted cell stays whole. */
function splitRoughly(text: string, delimiter: string): string[] {
  if (delimiter === ' ') return splitAtBlanks(text);
  const masked = text.replace(/"[^"]*"/g, (cell) => cell.slice(1, -1).replaceAll(delimiter, '\0'));
  return masked.split(delimiter, CELLS_TRIED).map((cell) => bareCell(cell.replaceAll('\0', delimiter)));
}

/** The number of values that the delimiter yields. Without a date among them they may be pieces of other values. */
function score(text: string, delimiter: string): number {
  const cells = splitRoughly(text, delimiter).slice(0, CELLS_TRIED);
  if (cells.length < 2) return 0;
  const values = cells.filter((cell) => isNumber(cell) || isCalendarDate(cell));
  const isDated = values.some((cell) => !(Math.abs(guessNumber(cell)) < LEAST_NUMERIC_DATE));
  return values.length * (isDated ? 1 : 0.1) * (delimiter === ' ' ? 0.3 : 1);
}

/**
 * The delimiter under which the lines hold the most dates and numbers, or undefined if they hold none. While more
 * lines may come, these may all be titles, so it takes a date and a number on one line.
 */
export function detectDelimiter(lines: readonly Line[], isLastChance: boolean): string | undefined {
  const numeric = lines.filter(({ text }) => /\p{Nd}/u.test(text));
  const stride = Math.ceil(numeric.length / LINES_TRIED);
  const tried = numeric.filter((_, index) => index % stride === 0);
  const scores = DELIMITERS.map((delimiter) => tried.reduce((sum, { text }) => sum + score(text, delimiter), 0));
  const best = Math.max(...scores);
  const delimiter = DELIMITERS[scores.indexOf(best)];
  const isConvincing = isLastChance
    ? best > 0
    : tried.some(({ text }) => score(text, delimiter) >= (delimiter === ' ' ? 1 : 2));
  return isConvincing ? delimiter : undefined;
}
