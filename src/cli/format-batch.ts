import { nameOfPath } from '../node/files/quotes/quote-text.js';
import { printable } from '../quotes/reading.js';
import type { BatchFailure, BatchResult } from '../report/batch-result.js';
import { wrap } from '../report/text/wrap.js';
import { batchTable } from './batch-table.js';

const LONGEST_TEXT = 1000;

/** A row for each file and combination, and then a line that counts the models. */
export function formatBatch(result: BatchResult): string {
  const { seed, rows, failures, resumed, symbols } = result;
  const noun = `${symbols ? 'portfolio' : 'model'}${rows.length === 1 ? '' : 's'}`;
  const ruined = rows.filter((row) => row.ruined).length;
  const counts = [
    `${rows.length} ${noun} done`,
    ...(ruined > 0 ? [`${ruined} of ${rows.length} ruined`] : []),
    ...(resumed > 0 ? [`${resumed} of them before the interruption`] : []),
    ...(failures.length > 0 ? [`${failures.length} failed`] : []),
  ];
  const table = rows.length > 0 ? [batchTable(result)] : [];
  return [...table, wrap(`${counts.join(', ')}. Each seed is ${seed} plus the run number.`)].join('\n\n');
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
