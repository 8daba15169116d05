import { formatSetting } from '../node/batch/csv-files.js';
import { nameOfPath } from '../node/quotes/quote-text.js';
import { printable } from '../quotes/reading.js';
import {
  type BatchFailure,
  type BatchResult,
  type BatchRow,
  type BatchSummary,
  describeRuin,
  describeVerdicts,
  groupOf,
} from '../report/batch-result.js';

const LONGEST_TEXT = 1000;
const COLUMNS = ['Runs', 'Mean', 'Std. dev.', 'Min', 'Median', 'Max'];

const countOfModels = (count: number) => `${count} model${count === 1 ? '' : 's'}`;
const figure = (value: number | undefined) => (value === undefined ? 'n/a' : String(Number(value.toPrecision(6))));

function titleOf({ file, grid }: BatchSummary): string {
  const values = Object.entries(grid).map(([path, value]) => `${path}=${formatSetting(value)}`);
  return printable([nameOfPath(file), ...values].join('  '), LONGEST_TEXT);
}

function cellsOf({ series, runs, mean, standardDeviation, min, median, max }: BatchSummary): string[] {
  return [printable(series, LONGEST_TEXT), String(runs), ...[mean, standardDeviation, min, median, max].map(figure)];
}

function summaryLines(summary: readonly BatchSummary[], models: readonly BatchRow[]): string[] {
  const header = ['', ...COLUMNS];
  const rows = summary.map(cellsOf);
  const widths = header.map(({ length }, column) =>
    rows.reduce((most, row) => Math.max(most, row[column].length), length),
  );
  const line = (cells: readonly string[]) =>
    cells.map((cell, column) => (column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]))).join('  ');
  const groups = new Map<string, BatchRow[]>();
  for (const row of models) if (!groups.get(groupOf(row))?.push(row)) groups.set(groupOf(row), [row]);
  const runsOf = (entry: BatchSummary) => groups.get(groupOf(entry)) ?? [];
  const verdictOf = (entry: BatchSummary) => {
    const text = describeVerdicts(runsOf(entry));
    return text ? [`  Verdict: ${printable(text, LONGEST_TEXT)}`] : [];
  };
  const headingOf = (entry: BatchSummary) => [
    titleOf(entry),
    ...(entry.ruined > 0 ? [`  ${describeRuin(entry.ruined, runsOf(entry).length)}`] : []),
    `  ${line(header)}`,
  ];
  return summary.flatMap((entry, index) => [
    ...(entry.series === summary[0].series ? [...(index > 0 ? [''] : []), ...headingOf(entry)] : []),
    `  ${line(rows[index])}`,
    ...(entry.series === summary.at(-1)?.series ? verdictOf(entry) : []),
  ]);
}

/** A table across seeds for each file and combination, and then a line that counts the models. */
export function formatBatch({ seed, rows, failures, summary, resumed }: BatchResult): string {
  const ruined = rows.filter((row) => row.ruined).length;
  const counts = [
    `${countOfModels(rows.length)} done`,
    ...(ruined > 0 ? [`${ruined} of ${rows.length} ruined`] : []),
    ...(resumed > 0 ? [`${resumed} of them before the interruption`] : []),
    ...(failures.length > 0 ? [`${failures.length} failed`] : []),
  ];
  const table = summary.length > 0 ? [...summaryLines(summary, rows), ''] : [];
  return [...table, `${counts.join(', ')}. Each seed is ${seed} plus the run number.`].join('\n');
}

/** One line for each cause, since a bad file fails all its models in the same way. */
export function formatFailures(failures: readonly BatchFailure[]): string[] {
  const causes = new Map<string, { first: string; count: number }>();
  for (const { model, message, code } of failures) {
    const cause = `${printable(message, LONGEST_TEXT)} [${code}]`;
    const { first = nameOfPath(model), count = 0 } = causes.get(cause) ?? {};
    causes.set(cause, { first, count: count + 1 });
  }
  return [...causes].map(
    ([cause, { first, count }]) => `error: ${cause} (${first}${count > 1 ? ` and ${count - 1} more` : ''})`,
  );
}

/** What has no value is null, so that JSON keeps every key. */
export function batchJson(result: BatchResult): string {
  return JSON.stringify(result, (_, value) => value ?? null, 2);
}
