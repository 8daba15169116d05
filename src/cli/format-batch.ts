import { parse } from 'node:path';
import { decimal, NOT_AVAILABLE, percent } from '../core/number-format.js';
import { CATALOGUE } from '../dataseries/catalogue/index.js';
import type { SeriesUnit } from '../dataseries/series-definition.js';
import { formatSetting } from '../node/batches/csv-files.js';
import { nameOfPath } from '../node/files/quotes/quote-text.js';
import { printable } from '../quotes/reading.js';
import {
  type BatchFailure,
  type BatchResult,
  type BatchRow,
  type BatchSummary,
  describeRuin,
  groupOf,
} from '../report/batch-result.js';
import { describePayoffs, describeRuns } from '../report/figures/batch-words.js';
import { formatValue } from '../report/figures/format.js';
import { fitTable, tableWidth } from '../report/text/fit-table.js';
import { LINE_WIDTH, wrap, wrapIndented } from '../report/text/wrap.js';

const LONGEST_TEXT = 1000;
/** A longer column name is given below the table, and its column a number. */
const LONGEST_HEADING = 34;
const SIGNALS = ['long', 'short', 'cash'] as const;
const HEADINGS = new Map([
  ['forecast.price', 'Forecast'],
  ['forecast.standingSignal', 'Signal'],
  ['forecast.exposure', 'Hold'],
  ['forecast.accuracy', 'Right'],
  ['simulator.position', 'Invested'],
  ['simulator.sharpeRatio', 'Sharpe'],
  ['simulator.return', 'Return'],
  ['simulator.excessReturn', 'Excess'],
  ['simulator.maxDrawdown', 'Drawdown'],
]);

/** The runs of one file and one combination of settings. */
interface Group {
  readonly name: string;
  readonly runs: BatchRow[];
  readonly figures: Map<string, BatchSummary>;
}

function groupsOf({ rows, summary, symbols }: BatchResult): Group[] {
  const files = new Set(rows.map(({ file }) => file));
  const areNamesDistinct = !symbols && new Set([...files].map((file) => parse(file).name)).size === files.size;
  const groups = new Map<string, Group>();
  for (const row of rows) {
    const words = [areNamesDistinct ? parse(row.file).name : row.file, ...Object.values(row.grid).map(formatSetting)];
    const group: Group = groups.get(groupOf(row)) ?? {
      name: printable(words.join(' '), LONGEST_TEXT),
      runs: [],
      figures: new Map(),
    };
    group.runs.push(row);
    groups.set(groupOf(row), group);
  }
  for (const entry of summary) groups.get(groupOf(entry))?.figures.set(entry.series, entry);
  return [...groups.values()];
}

function unitOf(column: string): SeriesUnit {
  const [name] = column.split(/[: ]/);
  const isPlain = Object.hasOwn(CATALOGUE, name) && !/autocorrelation| (count|skewness|kurtosis)$/.test(column);
  return isPlain ? CATALOGUE[name as keyof typeof CATALOGUE].unit : 'none';
}

function figure(value: number, column: string): string {
  if (column === 'forecast.exposure' || column === 'simulator.position') return percent(value, 0);
  if (column === 'simulator.sharpeRatio') return decimal(value, 2);
  const unit = unitOf(column);
  // The usual columns line up. Another series may be tiny throughout, and keeps its digits.
  return HEADINGS.has(column) && unit === 'fraction' ? percent(value) : formatValue(value, unit).replace('−', '-');
}

/** The commonest signal, and in how many runs if not in all. */
function signalCell(runs: readonly BatchRow[], column: string): string | undefined {
  const counts = SIGNALS.map((signal) => runs.filter(({ values }) => values[column] === signal).length);
  const most = Math.max(...counts);
  if (most === 0) return undefined;
  return `${SIGNALS[counts.indexOf(most)]}${most < runs.length ? ` ${most}/${runs.length}` : ''}`;
}

function cellOf({ runs, figures }: Group, column: string, withSpread: boolean): string {
  const signal = signalCell(runs, column);
  const { mean, standardDeviation, runs: count = 0 } = figures.get(column) ?? {};
  if (signal !== undefined || mean === undefined) return signal ?? NOT_AVAILABLE;
  const text = (value: number) => figure(value, column);
  const spread = withSpread && standardDeviation !== undefined ? ` ±${text(standardDeviation)}` : '';
  return `${text(mean)}${spread}${count < runs.length ? ` (${count})` : ''}`;
}

function legendOf(groups: readonly Group[], columns: readonly string[], text: string, symbols?: string[]): string {
  const [{ grid, verdict }] = groups[0].runs;
  const settings = Object.keys(grid);
  return [
    settings.length > 0 &&
      `A row is a ${symbols ? 'portfolio' : 'file'} and its ${printable(settings.join(', '), LONGEST_TEXT)}.`,
    groups.some(({ runs }) => runs.length > 1) &&
      `Figures are means over the seeds${text.includes('±') ? ', ± their standard deviation' : ''}.`,
    /\d%? \(\d+\)/.test(text) && 'In brackets are the runs that have a value.',
    columns.includes('simulator.excessReturn') &&
      `Excess is the return less that of holding${symbols ? ' them all, at no cost' : ''}.`,
    `Skill counts the runs with evidence of skill, given ${verdict.trials} trial${verdict.trials === 1 ? '' : 's'}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** What the figures must not be read without. */
function remarksOn({ name, runs }: Group): string[] {
  const ruined = runs.filter((run) => run.ruined).length;
  const isRemarkable = runs.some(
    ({ verdict }) => verdict.cautions.length > 0 || !['skill', 'noEvidence'].includes(verdict.finding),
  );
  const payoffs = describePayoffs(runs).join('; ');
  return [
    ...(ruined > 0 ? [describeRuin(ruined, runs.length)] : []),
    ...(isRemarkable ? [describeRuns(runs) ?? ''] : payoffs ? [`${payoffs}.`] : []),
  ].map((remark) => wrapIndented(`${name}: ${printable(remark, 10 * LONGEST_TEXT)}`, 2));
}

/** One row for each file and combination, with as much of the spread across seeds as a terminal has room for. */
function batchTable(result: BatchResult): string {
  const groups = groupsOf(result);
  const columns = [...groups[0].figures.keys()];
  const long = columns.filter((column) => printable(column, LONGEST_TEXT).length > LONGEST_HEADING);
  const headingOf = (column: string) =>
    long.includes(column) ? `[${long.indexOf(column) + 1}]` : (HEADINGS.get(column) ?? printable(column, LONGEST_TEXT));
  const rowsWith = (spread: readonly string[]) => [
    ['', ...columns.map(headingOf), 'Skill'],
    ...groups.map((group) => [
      group.name,
      ...columns.map((column) => cellOf(group, column, spread.includes(column))),
      `${group.runs.filter(({ verdict }) => verdict.finding === 'skill').length}/${group.runs.length}`,
    ]),
  ];
  const choices = [columns, ['simulator.return'], []].map(rowsWith);
  const table = fitTable(choices.find((rows) => tableWidth(rows) <= LINE_WIDTH) ?? choices[choices.length - 1]);
  const names = long.map((column, index) => wrapIndented(`[${index + 1}] ${printable(column, LONGEST_TEXT)}`, 2));
  const remarks = groups.flatMap(remarksOn).join('\n');
  return [table, [...names, wrap(legendOf(groups, columns, table, result.symbols))].join('\n'), remarks]
    .filter(Boolean)
    .join('\n\n');
}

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
