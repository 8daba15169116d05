import { isNumber } from '../../core/number-format.js';
import { CATALOGUE } from '../../dataseries/catalogue/index.js';
import type { SeriesUnit } from '../../dataseries/series-definition.js';
import { DIRECTIONS } from '../../signals/signal.js';
import { type BatchResult, type BatchRow, type BatchSummary, describeRuin, groupOf } from '../batch-result.js';
import { extentOf, padded } from '../figures/axes.js';
import { describePayoffs, describeRuns, tally } from '../figures/batch-words.js';
import { decimal, formatValue, leavesOf, NO_VALUE, seriesLabel, signedPercent } from '../figures/format.js';
import { type Card, doubtsReturns } from '../figures/glance.js';
import { answerOf, describeReturns } from '../figures/payoff.js';
import { FINDINGS } from '../figures/tables.js';
import type { Headline } from '../headline.js';
import { type Content, type Markup, markup } from './markup.js';
import {
  cards,
  figure,
  HALF_WIDTH,
  type Heading,
  page,
  pair,
  remark,
  section,
  table,
  warningsSection,
} from './page.js';
import { type PlotOptions, round, SvgPlot } from './svg-plot.js';

// The page stays small enough to open, however large the batch. The CSV export has everything.
const MOST = { charts: 12, groups: 100, strips: 30, dots: 300, listed: 200 };
const STRIP_HEIGHT = 30;
/** Room for a group's name above its strip. */
const NAME_HEIGHT = 14;
const LETTER_WIDTH = 6.4;
/** The level that a column is judged against. */
const REFERENCES = new Map([
  ['forecast.accuracy', 0.5],
  ['simulator.return', 0],
  ['simulator.excessReturn', 0],
]);

/** The runs of one file and one combination of settings. */
interface Group {
  name: string;
  /** The parts of its name that tell it from the others. */
  shortName: string;
  rows: BatchRow[];
  summary: BatchSummary[];
}

const plural = (count: number, noun: string) => `${decimal(count, 0)} ${noun}${count === 1 ? '' : 's'}`;
const cutNote = (count: number, most: number) =>
  count > most && remark(`Only the first ${most} of ${count} are shown.`);

function namePartsOf({ file, grid }: BatchRow): string[] {
  return [file.replace(/.*[\\/]/, ''), ...leavesOf(grid).map((pair) => pair.join(' = '))];
}

function groupsOf({ rows, summary }: BatchResult): Group[] {
  const groups = new Map<string, Group>();
  for (const row of rows) {
    const group = groups.get(groupOf(row)) ?? {
      name: namePartsOf(row).join(', '),
      shortName: '',
      rows: [],
      summary: [],
    };
    groups.set(groupOf(row), group);
    group.rows.push(row);
  }
  for (const statistics of summary) groups.get(groupOf(statistics))?.summary.push(statistics);
  const all = [...groups.values()];
  const parts = all.map(({ rows: [row] }) => namePartsOf(row));
  const shared = parts[0]?.filter((part) => parts.every((others) => others.includes(part)));
  for (const [index, group] of all.entries()) {
    // Files of one name differ only in their folders.
    group.shortName = parts[index].filter((part) => !shared.includes(part)).join(', ') || group.rows[0].file;
  }
  return all;
}

/** A column that is not plainly a built-in series keeps its name, and shows bare numbers. */
function describeColumn(column: string): { label: string; unit: SeriesUnit } {
  const [name] = column.split(':');
  if (!Object.hasOwn(CATALOGUE, name) || /inCash|relative=|autocorrelation| /.test(column)) {
    return { label: column, unit: 'none' };
  }
  const { unit } = CATALOGUE[name as keyof typeof CATALOGUE];
  return { label: name === column ? seriesLabel({ name }) : column, unit };
}

function numbersOf(rows: readonly BatchRow[], column: string): number[] {
  return rows
    .map(({ values: { [column]: value } }) => (typeof value === 'string' ? DIRECTIONS[value] : value))
    .filter(isNumber);
}

/** Runs of different settings or files are not one sample, so each group counts once, by its median. */
function tallyGroups(groups: Group[], question: string, column: string): Card[] {
  const medians = groups
    .map(({ shortName, summary }) => ({ shortName, median: summary.find(({ series }) => series === column)?.median }))
    .filter((group): group is { shortName: string; median: number } => isNumber(group.median))
    .sort((one, other) => other.median - one.median);
  if (medians.length === 0) return [];
  const above = medians.filter(({ median }) => median > (REFERENCES.get(column) ?? 0)).length;
  const named = medians.length > 3 ? [medians[0], medians[medians.length - 1]] : medians;
  const figures = named.map(({ shortName, median }) => `${formatValue(median, 'fraction')} for ${shortName}`);
  const detail = medians.length > 3 ? `Medians from ${figures.join(' down to ')}` : `Median ${figures.join('; ')}`;
  return [{ question, answer: `${decimal(above, 0)} of ${plural(medians.length, 'group')}`, detail, tone: 'neutral' }];
}

const headlinesOf = (rows: readonly BatchRow[]) => rows.flatMap(({ headline }) => headline ?? []);

const adviceOf = ({ advice, caution }: Headline) => (caution ? `${advice} (unreliable)` : advice);

/** Such as "Hold 100% in 2 runs". */
function describeAdvices(rows: readonly BatchRow[]): string[] {
  const advices = tally(headlinesOf(rows).map(adviceOf));
  return advices.map(([advice, count]) => (advices.length > 1 ? `${advice} in ${plural(count, 'run')}` : advice));
}

function describeScope(rows: readonly BatchRow[]): string {
  const headlines = headlinesOf(rows);
  const presets = [...new Set(headlines.map(({ preset }) => preset))];
  const dates = headlines.flatMap(({ from, to }) => (from && to ? [from, to] : [])).sort();
  return dates.length === 0 ? '' : `Preset ${presets.join(', ')}, from ${dates[0]} to ${dates.at(-1)}. `;
}

/** The commonest of some answers, above the others. */
function leadingCard(question: string, [answer, ...others]: string[], detail: string): Card[] {
  return answer ? [{ question, answer, detail: others.join('; ') || detail, tone: 'neutral' }] : [];
}

function batchCards({ rows, failures, symbols }: BatchResult, groups: Group[]): Card[] {
  const countAbove = (question: string, column: string, detail: string): Card[] => {
    if (groups.length > 1) return tallyGroups(groups, question, column);
    const values = numbersOf(rows, column);
    const above = values.filter((value) => value > (REFERENCES.get(column) ?? 0)).length;
    const [low, high] = (extentOf(values) ?? []).map((value) => formatValue(value, 'fraction'));
    const answer = `${decimal(above, 0)} of ${plural(values.length, 'run')}`;
    return values.length === 0
      ? []
      : [{ question, answer, detail: `${detail} from ${low} to ${high}`, tone: 'neutral' }];
  };
  const detail = `In ${plural(groups.length, 'group')} of seeds; ${failures.length || 'none'} failed`;
  const ruined = rows.filter((row) => row.ruined).length;
  const answer =
    ruined > 0
      ? `${decimal(ruined, 0)} of ${decimal(rows.length, 0)} ruined`
      : plural(rows.length, symbols ? 'portfolio' : 'model');
  const paid = leadingCard('Has it paid?', describePayoffs(rows), 'After costs, over the bars that the verdict judges');
  return [
    ...(groups.length === 1 ? leadingCard('What to do?', describeAdvices(rows), 'Every run agrees') : []),
    ...(paid.length > 0 ? paid : countAbove('Ahead of holding?', 'simulator.excessReturn', 'Excess return')),
    ...countAbove('Right more often than not?', 'forecast.accuracy', 'Accuracy'),
    { question: 'What was run?', answer, detail, tone: ruined > 0 ? 'down' : 'neutral' },
  ];
}

/** Each kind of caution once for each group, in the words of its first run. */
function cautionsOf({ name, rows }: Group): string[] {
  const cautions = rows.flatMap(({ verdict, headline }) => {
    const [judged, recent] = [verdict?.cautions ?? [], headline?.caution];
    return recent && !judged.some(({ code }) => code === recent.code) ? [...judged, recent] : judged;
  });
  return tally(cautions.map(({ code }) => code)).map(([code, count]) => {
    const message = cautions.find((caution) => caution.code === code)?.message;
    return `${name}, in ${count} of ${plural(rows.length, 'run')}. ${count > 1 ? 'In the first: ' : ''}${message}`;
  });
}

/** A long name loses its middle, since names often differ only at an end. */
function fitted(name: string, pixels: number): string {
  const half = Math.floor(pixels / LETTER_WIDTH / 2);
  return name.length > 2 * half ? `${name.slice(0, half - 1)}…${name.slice(-half)}` : name;
}

/** A row for each group: a dot for each seed, and a stroke at their median. */
function stripChart(groups: Group[], column: string, options: PlotOptions): Markup {
  const { label, unit } = describeColumn(column);
  const plot = new SvgPlot({ ...options, title: label }, []);
  const strips = groups.map(({ rows }) => numbersOf(rows, column));
  const reference = REFERENCES.get(column);
  const x = plot.xAxis(padded(extentOf(...strips, [reference])), unit);
  const [[left, right], [bottom, top]] = [plot.across, plot.upward];
  for (const [index, values] of strips.entries()) {
    const y = round(top + ((index + 1) * (bottom - top)) / strips.length - STRIP_HEIGHT / 2);
    const median = groups[index].summary.find(({ series }) => series === column)?.median;
    // Dots are staggered, so that equal values do not hide one another.
    const dots = values
      .slice(0, MOST.dots)
      .map((value, run) => `M${round(x(value))} ${y + (((2 * run + 2) % 5) - 2) * 3}h0`);
    plot.add([
      markup`<path d="M${left} ${y}H${right}" stroke="${plot.palette.grid}"/>`,
      reference !== undefined &&
        markup`<path d="M${round(x(reference))} ${y - 10}v24" stroke="${plot.palette.muted}" stroke-dasharray="2 3"/>`,
      groups.length > 1 &&
        markup`<text x="${left}" y="${y - 14}"><title>${groups[index].name}</title>${fitted(groups[index].shortName, right - left)}</text>`,
      markup`<path d="${dots.join('')}" stroke="${plot.colour(0)}" stroke-width="7" stroke-linecap="round" opacity="0.7"/>`,
      isNumber(median) &&
        markup`<path d="M${round(x(median))} ${y - 11}v22" stroke="${plot.palette.text}" stroke-width="2"/>`,
    ]);
  }
  return plot.finish();
}

function acrossSeeds(groups: Group[]): Content {
  const shown = groups.slice(0, MOST.strips);
  const rows = shown.flatMap((group) => group.rows);
  const columns = Object.keys(rows[0].values).filter((column) => numbersOf(rows, column).length > 0);
  const charts = columns
    .slice(0, MOST.charts)
    .map((column) =>
      figure(HALF_WIDTH, 60 + (STRIP_HEIGHT + NAME_HEIGHT) * shown.length, (options) =>
        stripChart(shown, column, options),
      ),
    );
  return section(
    'The spread across seeds',
    remark(
      'A dot is a run, and the stroke is the median. The runs of a group saw the same prices, so this shows the luck of evolution, not that of the market. Each verdict allows for the number of models in the batch.',
    ),
    pair(...charts),
    cutNote(groups.length, MOST.strips),
    cutNote(columns.length, MOST.charts),
  );
}

function headlineCells({ headline, verdict }: BatchRow): string[] {
  const paid = headline?.payoff && answerOf(headline.payoff, doubtsReturns(verdict.cautions));
  return [headline ? adviceOf(headline) : NO_VALUE, paid || NO_VALUE];
}

/** The figures of the run whose return is the median. */
function describeMiddleRun(rows: readonly BatchRow[]): string {
  const payoffs = headlinesOf(rows).flatMap(({ payoff }) => payoff ?? []);
  const middle = payoffs.sort((one, other) => one.return - other.return)[(payoffs.length - 1) >> 1];
  return middle
    ? `${payoffs.length > 1 ? 'The middle run' : 'It'} returned ${describeReturns(middle, signedPercent)}.`
    : '';
}

function groupSection({ name, rows, summary }: Group): Content {
  const statistics = summary.map(({ series, runs, mean, standardDeviation, min, median, max }) => {
    const { label, unit } = describeColumn(series);
    return [
      label,
      String(runs),
      ...[mean, standardDeviation, min, median, max].map((value) => formatValue(value, unit)),
    ];
  });
  const ruined = rows.filter((row) => row.ruined).length;
  const columns = summary.slice(0, MOST.charts).map(({ series }) => ({ series, ...describeColumn(series) }));
  const runs = rows.slice(0, MOST.listed).map(({ seed, ruined, verdict, values }, run) => [
    ruined ? `${seed} (ruined)` : String(seed),
    ...headlineCells(rows[run]),
    FINDINGS[verdict?.finding] ?? NO_VALUE,
    ...columns.map(({ series, unit }) => {
      const value = values[series];
      return typeof value === 'string' ? value : formatValue(value, unit);
    }),
  ]);
  const advices = describeAdvices(rows);
  return section(
    name,
    ruined > 0 && markup`<p><strong>${describeRuin(ruined, rows.length)}</strong></p>`,
    advices.length > 0 && markup`<p class="lead"><strong>${advices.join('; ')}.</strong></p>`,
    markup`<p>${describeRuns(rows)}</p>`,
    remark(describeScope(rows) + describeMiddleRun(rows)),
    table({ caption: '', head: ['', 'Runs', 'Mean', 'σ', 'Lowest', 'Median', 'Highest'], rows: statistics }),
    markup`<details><summary>Each run</summary>${[
      table({
        caption: '',
        head: ['Seed', 'Advice', 'Has it paid?', 'Forecasts', ...columns.map(({ label }) => label)],
        rows: runs,
      }),
      cutNote(rows.length, MOST.listed),
    ]}</details>`,
  );
}

function listSection(heading: string, lines: string[]): Content {
  const items = lines.slice(0, MOST.listed).map((line) => markup`<li>${line}</li>`);
  return lines.length > 0 && section(heading, markup`<ol>${items}</ol>`, cutNote(lines.length, MOST.listed));
}

export function batchReport(result: BatchResult, { title, warnings }: Heading): string {
  const groups = groupsOf(result);
  const failures = result.failures.map(({ model, message }) => `${model}: ${message}`);
  const seeds = `Seed ${result.seed}; each run adds its number to it. A signal counts as 1, 0 or −1.`;
  return page(title, describeScope(result.rows) + seeds, [
    cards(batchCards(result, groups)),
    warningsSection([...result.warnings, ...warnings, ...groups.flatMap(cautionsOf)]),
    listSection('Failed', failures),
    groups.slice(0, MOST.groups).map(groupSection),
    cutNote(groups.length, MOST.groups),
    groups.length > 0 && acrossSeeds(groups),
  ]);
}
