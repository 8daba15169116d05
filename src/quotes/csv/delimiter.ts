import { isCalendarDate } from '../cells/calendar-date.js';
import { guessNumber, isNumber } from '../cells/number.js';
import type { Line } from '../text/line-splitter.js';
import { CellSplitter } from './cell-splitter.js';

/** On a tie the earlier wins, since commas and spaces also occur within dates and numbers. */
const SPLITTERS = ['\t', ';', '|', ',', ' '].map((delimiter) => new CellSplitter(delimiter));
const LINES_TRIED = 40;
const CELLS_TRIED = 40;
const LEAST_NUMERIC_DATE = 3000;

/** The delimiter that a line such as "sep=;" declares to a spreadsheet. */
export function declaredDelimiter(line: Line): string | undefined {
  return /^"?sep=([^\w"])"?[,;\t]*$/i.exec(line.text)?.[1];
}

/** The number of values that the delimiter yields. Without a date among them they may be pieces of other values. */
function score(text: string, splitter: CellSplitter): number {
  const cells = splitter.split(text).slice(0, CELLS_TRIED);
  if (cells.length < 2) return 0;
  const values = cells.filter((cell) => isNumber(cell) || isCalendarDate(cell));
  const isDated = values.some((cell) => !(Math.abs(guessNumber(cell)) < LEAST_NUMERIC_DATE));
  return values.length * (isDated ? 1 : 0.1) * (splitter.delimiter === ' ' ? 0.3 : 1);
}

/**
 * The delimiter under which the lines hold the most dates and numbers, or undefined if they hold none. While more
 * lines may come, these may all be titles, so it takes a date and a number on one line.
 */
export function detectDelimiter(lines: readonly Line[], isLastChance: boolean): string | undefined {
  const numeric = lines.filter(({ text }) => /\p{Nd}/u.test(text));
  const stride = Math.ceil(numeric.length / LINES_TRIED);
  const tried = numeric.filter((_, index) => index % stride === 0);
  const scores = SPLITTERS.map((splitter) => tried.reduce((sum, { text }) => sum + score(text, splitter), 0));
  const best = Math.max(...scores);
  const splitter = SPLITTERS[scores.indexOf(best)];
  const isConvincing = isLastChance
    ? best > 0
    : tried.some(({ text }) => score(text, splitter) >= (splitter.delimiter === ' ' ? 1 : 2));
  return isConvincing ? splitter.delimiter : undefined;
}
