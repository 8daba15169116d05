import { isCalendarDate } from '../cells/calendar-date.js';
import { wordsOf } from './column-name.js';
import { isValue, shareOf } from './row.js';
import type { Sample } from './sample.js';

const MOST_LABELS = 4;

/** The named column of symbols or, without names, a column of words before the date. */
export function findSymbolColumn(sample: Sample, date: number): number | undefined {
  const given = sample.given('symbol');
  if (given !== undefined) return given ?? undefined;
  const named = sample.columns.filter((column) => sample.meanings[column]?.kind === 'symbol' && column !== date);
  if (named.length > 0)
    return named.sort((a, b) => (sample.meanings[a]?.rank ?? 0) - (sample.meanings[b]?.rank ?? 0))[0];
  const wanted = sample.reading.settings.symbol?.toLowerCase();
  const holding = sample.columns.find(
    (column) => !sample.meanings[column] && sample.rows.some(({ cells }) => cells[column]?.toLowerCase() === wanted),
  );
  if (wanted !== undefined && holding !== undefined) return holding;
  const isWord = (cell = '') =>
    /\p{L}/u.test(cell) && !isValue(cell) && !/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*$/i.test(cell);
  return date > 0 && sample.names[0] === '' && shareOf(sample.rows, ({ cells }) => isWord(cells[0])) > 0.5
    ? 0
    : undefined;
}

/** Unused columns whose values recur, as those of symbols under an unknown name do, or expiries. Words come before numbers. */
export function findLabelColumns({ rows }: Sample, unused: readonly number[]): number[] {
  const recurs = (column: number) => new Set(rows.map(({ cells }) => cells[column])).size * 2 <= rows.length;
  const isCodeOrDay = (cell = '') => /^\d+$/.test(cell) || (/^\d+([-./])\d+\1\d+$/.test(cell) && isCalendarDate(cell));
  const isCode = (column: number) => recurs(column) && rows.every(({ cells }) => isCodeOrDay(cells[column]));
  const isText = (column: number) => shareOf(rows, ({ cells }) => /\p{L}/u.test(cells[column] ?? '')) > 0.5;
  return [...unused.filter(isText), ...unused.filter(isCode)].slice(0, MOST_LABELS);
}

/** Whether a name has the words of a symbol, as "AAPL US Equity" has those of "aapl". */
export function mentions(name: string, symbol: string): boolean {
  return ` ${wordsOf(name).join(' ')} `.includes(` ${wordsOf(symbol).join(' ')} `);
}
