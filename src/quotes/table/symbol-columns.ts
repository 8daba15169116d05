import { isMissing } from '../cells/number.js';
import { holdsNumbers, isValue, shareOf } from './row.js';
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

/** Unused columns whose values recur, as those of symbols under an unknown name do. Words come before numbers. */
export function findLabelColumns({ rows }: Sample, unused: readonly number[]): number[] {
  const recurs = (column: number) => new Set(rows.map(({ cells }) => cells[column])).size * 2 <= rows.length;
  const isCode = (column: number) => rows.every(({ cells }) => /^\d+$/.test(cells[column] ?? '')) && recurs(column);
  const isText = (column: number) => shareOf(rows, ({ cells }) => /\p{L}/u.test(cells[column] ?? '')) > 0.5;
  return [...unused.filter(isText), ...unused.filter(isCode)].slice(0, MOST_LABELS);
}

/** The securities of a table that gives each its own columns. Empty for a table of one. */
export function symbolsSideBySide(sample: Sample, taken: readonly number[]): string[] {
  const { head, meanings, names, rows } = sample;
  const free = sample.columns.filter((column) => !taken.includes(column));
  const closes = free.filter((column) => meanings[column]?.kind === 'close' && !meanings[column].variant);
  const areDistinct = (labels: string[]) => labels.length > 1 && new Set(labels.filter(Boolean)).size === labels.length;
  const withoutField = (column: number) => names[column].replace(/close|price/i, '').replace(/^[\W_]+|[\W_]+$/g, '');
  const unnamed = free.filter((column) => !meanings[column]?.variant && holdsNumbers(rows, column));
  const choices = [
    ...head.others.map(({ cells }) => closes.map((column) => cells[column] ?? '')),
    closes.map(withoutField),
    free.some((column) => meanings[column] && meanings[column].rank === 0)
      ? []
      : unnamed.map((column) => names[column]),
  ];
  return (
    choices.find((labels) => areDistinct(labels) && !labels.every((label) => !isMissing(label) && isValue(label))) ?? []
  );
}
