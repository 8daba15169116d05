import { formatWallTime, wallClock } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import { customNamesOf, describeLayout } from '../layout.js';
import { finishQuotes, type Quotes } from '../quotes.js';
import { option, quoted, Reading } from '../reading.js';
import { arrange } from '../series/arrange.js';
import { LINES_PER_FILE } from '../warnings.js';
import { type Part, partsBySymbol, type Table } from './parts.js';
import { dropMistyped, splitSeries } from './symbol-faults.js';

/** One security's quotes. If it has no finished bar, a warning says so. */
export interface JoinedQuotes extends Quotes {
  /** The first table that has it. */
  table: Table;
  /** What messages call its tables. */
  source: string;
}

interface Joined extends Part {
  order: Quotes['order'];
  source: string;
}

function repeated(symbol: string, one: Table, other: Table, finding = ''): Error {
  const remedy = `Keep one of them or give them different names, or choose a sheet with the option ${option('table')}`;
  const message = `${quoted(symbol)} is also in ${other.reading.name}${finding}. ${remedy}.`;
  return one.reading.error('QUOTE_SYMBOL_REPEATED', undefined, message);
}

/** Parts may overlap, as downloads do, if they agree there. A part that adds nothing is a copy that was left behind. */
function withoutOverlaps(symbol: string, parts: readonly Part[], { warnings }: Reading) {
  const partOf = (line: number) => Math.floor(line / LINES_PER_FILE);
  const shared = parts.map(() => 0);
  let first = parts[0].entries[0];
  const sorted = parts.flatMap(({ entries }) => entries).sort((a, b) => a.bar.time - b.bar.time);
  return sorted.filter((entry, index) => {
    if (index === 0 || entry.bar.time !== first.bar.time) first = entry;
    const [at, earlier] = [partOf(entry.line), partOf(first.line)];
    if (at === earlier) return true;
    const [{ table, entries }, other] = [parts[at], parts[earlier].table];
    if (!Object.is(entry.bar.close, first.bar.close))
      throw repeated(symbol, table, other, `, with another close on ${formatWallTime(wallClock(entry.bar))}`);
    if (++shared[at] === entries.length && entries.length > 1) throw repeated(symbol, table, other);
    warnings.add('QUOTE_DUPLICATE_SKIPPED', entry.line);
    return false;
  });
}

/** What the rows of two tables must have in common to be finished as one series. */
const kindOf = ({ plan }: Part) =>
  `${(plan.values.close ?? plan.values.adjustedClose) === undefined} ${customNamesOf(plan)}`.toLowerCase();

function join(symbol: string, all: readonly Part[]): Joined {
  const filled = all.filter(({ entries }) => entries.length > 0);
  const parts = filled.length > 0 ? filled : all.slice(0, 1);
  const [order] = parts.map((part) => {
    const arranged = arrange(part.entries, part.plan, part.reading);
    part.entries = arranged.entries;
    return arranged.order;
  });
  const [first] = parts;
  const more = parts.length - 1;
  const source = first.table.reading.name + (more > 0 ? ` and ${more} more` : '');
  const { settings, allSymbols = {} } = first.reading;
  const reading = Object.assign(new Reading(source, settings), { allSymbols }).forSecurity(first.symbol);
  reading.warnings.unit = first.reading.warnings.unit;
  if (more > 0) reading.warnings.files = parts.map(({ table }) => table.reading.name);
  for (const [index, part] of parts.entries()) {
    if (index > 0 && part.plan !== first.plan && kindOf(part) !== kindOf(first)) {
      const message = `${quoted(symbol)} has other inputs, or another kind of close, than in ${first.table.reading.name}. Give the files the same columns.`;
      throw part.table.reading.error('QUOTE_HEADER_CHANGED', undefined, message);
    }
    for (const { warnings } of [part.table.reading, part.reading])
      reading.warnings.absorb(warnings, index * LINES_PER_FILE);
    if (index > 0) for (const entry of part.entries) entry.line += index * LINES_PER_FILE;
  }
  return {
    ...first,
    order,
    source,
    reading,
    entries: more > 0 ? withoutOverlaps(symbol, parts, reading) : first.entries,
  };
}

/** Joins the parts of each security, in whatever tables they are, and only then finishes and checks its bars. */
export function joinParts(parts: readonly Part[]): Map<string, JoinedQuotes> {
  const joined = new Map([...splitSeries(partsBySymbol(parts))].map(([symbol, own]) => [symbol, join(symbol, own)]));
  dropMistyped(joined);
  const all = new Map<string, JoinedQuotes>();
  const refusals = new Map<Table, Error | undefined>();
  for (const [symbol, { entries, order, plan, reading, table, source }] of joined) {
    const layout = describeLayout(plan, table.text);
    try {
      all.set(symbol, { ...finishQuotes({ entries, order }, plan, layout, reading), table, source });
      refusals.set(table, undefined);
    } catch (error) {
      if (!(error instanceof AdaptiveMarketError && /^QUOTE_NO_(?:FINISHED_)?BARS$/.test(error.code))) throw error;
      if (!refusals.has(table)) refusals.set(table, error);
      const lack = error.code === 'QUOTE_NO_BARS' ? 'no prices, as when its download fails' : 'no finished bar yet';
      const warnings = [{ code: 'QUOTE_NO_PRICES' as const, message: `It has ${lack}.`, count: 0, lines: [] }];
      const none = { bars: [], interval: undefined, decimals: 0, tickSize: 1 };
      all.set(symbol, { ...none, warnings, customNames: layout.customNames, layout, order, table, source });
    }
  }
  // One security among others may have no bars, but a table must have some.
  const tables = new Set(parts.flatMap(({ symbol, table }) => (all.get(symbol)?.bars.length ? [table] : [])));
  for (const [table, error] of refusals) if (error && !tables.has(table)) throw error;
  return all;
}
