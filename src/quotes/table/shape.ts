/**
 * A table has one of four shapes: one security; many in long form, with a column of symbols; a column of closes for
 * each; or a group of columns for each. The last two, which stand side by side, are found here, before any name is
 * taken for a field.
 */
import { isCalendarDate } from '../cells/calendar-date.js';
import { guessNumber, isNumber } from '../cells/number.js';
import { columnsOfCloses } from './column-each.js';
import { type Labels, labelsInLevels, labelsInNames, mayBeTicker } from './column-labels.js';
import { bareName, meaningOf } from './column-name.js';
import { isNumbering } from './header.js';
import { isRowNumber } from './infer-values.js';
import { findInputColumns } from './named-columns.js';
import { cellsIn, holdsNumbers, type Row, shareOf, widthOf } from './row.js';
import { Sample } from './sample.js';

/** The columns of one security among several, each with the name that it would have in a table of one. */
export interface Group {
  symbol: string;
  fields: Map<number, string>;
  /** Those of its date and time, which others may share. */
  stamps: Map<number, string>;
}

export interface SideBySide {
  groups: Group[];
  /** The table, with the rows of its header made one. */
  sample: Sample;
  /** Whether the header names fields, and not only securities. */
  hasFields: boolean;
  /** Columns of numbers that are no security's. */
  strays: number[];
}

const ROWS_TRIED = 50;
const MOST_LEVELS = 8;
/** Smaller numbers under a ticker's name are prices, and no dates. */
const LEAST_NUMERIC_DATE = 1e7;

/** What vendors write in a column of prices where there is none. */
const NO_VALUE = /^(?:[^\p{L}]*|#.*|n\.?\/?[ad]\.?|nan|null|none|<na>|nat)$/iu;

type Content = 'stamp' | 'figure' | 'symbol' | 'text' | 'blank';

/** What the cells of a column show, whatever its name. */
function contentByCells(sample: Sample, levels: readonly Row[], column: number): Content {
  const { rows } = sample;
  const top = rows.slice(0, ROWS_TRIED);
  const isStamp = (cell: string) => !isNumber(cell) && (isCalendarDate(cell) || /^\d\d?:\d\d/.test(cell));
  const isGiven = column === sample.given('date') || column === sample.given('time');
  if (isGiven || shareOf(cellsIn(top, column), isStamp) > 0.5) return 'stamp';
  const isWord = (cell = '') => !isNumber(cell) && !NO_VALUE.test(cell);
  if (shareOf(top, ({ cells }) => isWord(cells[column])) > 0.5 && !holdsNumbers(rows, column)) return 'text';
  const isEmpty = [levels, rows].every((some) => some.every(({ cells }) => !cells[column]));
  return isEmpty || (column === 0 && isRowNumber(sample, column)) ? 'blank' : 'figure';
}

/** A name may make dates or symbols of text and of whole numbers, but not of prices: T, DAY and COIN are tickers. */
function contentByName(sample: Sample, column: number, name: string, content: Content): Content {
  const { kind, rank = 0 } = (content === 'text' || content === 'figure' ? meaningOf(name) : undefined) ?? {};
  if (kind !== 'date' && kind !== 'symbol') return content;
  const numbers = cellsIn(sample.rows.slice(0, ROWS_TRIED), column).map(guessNumber);
  const areCodes = numbers.length > 0 && numbers.every(Number.isInteger) && name.length > 2;
  if (kind === 'symbol')
    return (content === 'text' || areCodes) && sample.given('symbol') !== null ? 'symbol' : content;
  const mayBeName = (mayBeTicker(name) || rank > 0) && !/date/i.test(name);
  const isStamp = content === 'text' || column === 0 || areCodes || numbers[0] >= LEAST_NUMERIC_DATE;
  return isStamp || !mayBeName ? 'stamp' : content;
}

/** Runs of neighbouring columns, such as a date and its time. */
function runsOf(columns: readonly number[], figures: readonly number[]): number[][] {
  const runs: number[][] = [];
  for (const column of columns) {
    const run = runs.at(-1);
    if (run && !figures.some((figure) => figure > run[0] && figure < column)) run.push(column);
    else runs.push([column]);
  }
  return runs;
}

/** Each security takes the dates that bear its name, or else those beside its prices. */
function groupsOf(labels: Labels, figures: readonly number[], stamps: readonly number[], names: string[]): Group[] {
  const groups = new Map<string, Group>();
  for (const column of figures) {
    const { symbol = '', field = '' } = labels[column] ?? {};
    if (symbol === '') continue;
    const group = groups.get(symbol) ?? { symbol, fields: new Map(), stamps: new Map() };
    groups.set(symbol, group);
    group.fields.set(column, field);
  }
  const runs = runsOf(stamps, figures);
  const areDatesLast = figures[0] < stamps[0] && (figures.at(-1) ?? 0) < (stamps.at(-1) ?? 0);
  const owners = new Set(stamps.map((column) => labels[column]?.symbol));
  const areNamed = [...groups.keys()].every((symbol) => owners.has(symbol));
  for (const group of groups.values()) {
    const [first] = group.fields.keys();
    const beside = areDatesLast ? runs.find(([at]) => at > first) : runs.findLast(([at]) => at < first);
    const own = areNamed ? stamps.filter((column) => labels[column]?.symbol === group.symbol) : (beside ?? runs[0]);
    group.stamps = new Map(own.map((column) => [column, names[column]]));
  }
  return [...groups.values()];
}

/** The options may pick columns by position, or by a name that only one has. They then say that there is one security. */
function isPinned({ reading }: Sample, groups: readonly Group[]): boolean {
  const { date, time, custom, ...given } = reading.settings.columns;
  const fields = [...groups[0].fields.values()].map((field) => field.toLowerCase());
  return Object.values(given).some((choice) => choice && !fields.includes(String(choice).toLowerCase()));
}

const expectsSeveral = ({ reading }: Sample) =>
  reading.allSymbols !== undefined || reading.settings.symbol !== undefined;

/** The securities of a table that gives each its own columns. Undefined for one security, and for long form. */
export function findSideBySide(sample: Sample): SideBySide | undefined {
  const { head, rows, reading, columns } = sample;
  if (!head.header || isNumbering(head.header)) return undefined;
  const above = [head.header, ...head.others].sort((a, b) => a.line - b.line);
  const levels = above.filter((row) => widthOf(row) > 1).slice(-MOST_LEVELS);
  const byCells = columns.map((column) => contentByCells(sample, levels, column));
  const numeric = columns.filter((column) => byCells[column] === 'figure');
  const stacked = labelsInLevels(
    levels.map(({ cells }) => cells),
    numeric,
    columns.length,
  );
  const withFields = stacked?.labels ?? labelsInNames(sample.names, numeric, expectsSeveral(sample));
  const contents = byCells.map((content, column) =>
    contentByName(sample, column, withFields?.[column]?.field ?? sample.names[column], content),
  );
  if (!contents.includes('stamp')) contents[0] = 'stamp';
  if (contents.includes('symbol')) return undefined;
  const [stamps, used] = ['stamp', 'figure'].map((kind) => columns.filter((column) => contents[column] === kind));
  const inputs = stacked ? [] : findInputColumns(sample, used).filter((column) => !withFields?.[column]);
  const { labels, level } = withFields ? { labels: withFields, level: undefined } : labelCloses(sample, used, inputs);

  const dateName = (column: number) =>
    above
      .map(({ cells }) => cells[column] ?? '')
      .findLast((name) => stacked && meaningOf(name)?.kind === 'date' && name !== labels[column]?.symbol);
  const names = columns.map((column) =>
    stacked && used.includes(column)
      ? `${labels[column]?.symbol} ${labels[column]?.field}`
      : (dateName(column) ?? (labels[column] && !withFields ? labels[column].symbol : sample.names[column])),
  );
  const groups = groupsOf(labels, used, stamps, names);
  if (groups.length < 2 || isPinned(sample, groups)) return undefined;
  const shared = inputs.filter((column) => !labels[column]);
  for (const { fields } of groups) for (const column of shared) fields.set(column, names[column]);

  const taken = stacked ? stacked.rows.map((row) => levels[row]) : [head.header, level];
  const isIndexName = (row: Row) => widthOf(row) === 1 && row.line > (levels[0]?.line ?? 0);
  const others = above.filter((row) => !taken.includes(row) && !isIndexName(row));
  const oneHead = { ...head, names, others, repair: stacked ? undefined : head.repair, above };
  const isStray = (column: number) =>
    !labels[column]?.symbol &&
    !shared.includes(column) &&
    holdsNumbers(rows, column) &&
    !groups.some(({ symbol }) => names[column].includes(symbol));
  return { groups, sample: new Sample(oneHead, rows, reading), hasFields: !!withFields, strays: used.filter(isStray) };
}

/** For a table with a column of closes for each security, which the header names, or else another row above them. */
function labelCloses(sample: Sample, figures: readonly number[], inputs: readonly number[]) {
  const { head, names, reading } = sample;
  const priced = figures.filter((column) => !inputs.includes(column));
  const areAlike = new Set(priced.map((column) => names[column])).size === 1 && priced.length > 1;
  const tellsApart = ({ cells }: Row) => new Set(priced.map((column) => cells[column] || undefined)).size > 1;
  const level = areAlike && !sample.meanings[priced[0]] ? head.others.find(tellsApart) : undefined;
  const symbols = level ? level.cells.map(bareName) : names;
  const closes = columnsOfCloses(
    sample,
    priced.filter((column) => symbols[column]),
    expectsSeveral(sample),
  );
  // Among many securities, one may be called Carry, or Customers Bancorp.
  const isSecurity = (column: number) =>
    /^(?:[Cc]arry$|CARRY$|Custom[a-z]+ )/.test(names[column]) && !reading.settings.columns.custom;
  const labels: Labels = [];
  for (const column of closes.length > 0 ? [...closes, ...inputs.filter(isSecurity)] : [])
    labels[column] = { symbol: symbols[column], field: 'Close' };
  return { labels, level };
}
