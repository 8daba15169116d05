import { max, mean, median, min, sampleStandardDeviation } from 'simple-statistics';
import { type BatchRow, type BatchSummary, groupOf } from '../../report/batch-result.js';
import { DIRECTIONS } from '../../signals/signal.js';

function summarizeColumn(rows: readonly BatchRow[], series: string): BatchSummary {
  const numbers = rows
    .map(({ values }) => values[series])
    .filter((value) => value !== undefined)
    .map((value) => (typeof value === 'number' ? value : DIRECTIONS[value]));
  const ofAtLeast = (count: number, statistic: (numbers: number[]) => number) =>
    numbers.length >= count ? statistic(numbers) : undefined;
  return {
    file: rows[0].file,
    grid: rows[0].grid,
    series,
    runs: numbers.length,
    ruined: rows.filter(({ ruined }) => ruined).length,
    mean: ofAtLeast(1, mean),
    standardDeviation: ofAtLeast(2, sampleStandardDeviation),
    min: ofAtLeast(1, min),
    median: ofAtLeast(1, median),
    max: ofAtLeast(1, max),
  };
}

/** Statistics across seeds, for each file, combination and column. */
export function summarize(rows: readonly BatchRow[], labels: readonly string[]): BatchSummary[] {
  const groups = new Map<string, BatchRow[]>();
  for (const row of rows) {
    const key = groupOf(row);
    const group = groups.get(key);
    if (group) group.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()].flatMap((group) => labels.map((label) => summarizeColumn(group, label)));
}
