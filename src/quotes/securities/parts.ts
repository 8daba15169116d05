import type { TextLayout } from '../layout.js';
import type { QuoteParser } from '../quote-parser.js';
import { noBars } from '../quotes.js';
import type { Reading } from '../reading.js';
import type { SecurityRows } from '../table/row-reader.js';

/** A file, a sheet or a file in a zip archive. */
export interface Table {
  /** It has the warnings about the table as a whole. */
  reading: Reading;
  text: TextLayout;
  /** What a security that it does not name is called. */
  title: string;
  /** The same for what holds the table: its folder, workbook or archive. */
  home: string;
}

/** What one table has of one security. */
export interface Part extends SecurityRows {
  table: Table;
}

/** The securities that a parser has found, once it has had all of its input. */
export function partsOf(parser: QuoteParser, title: string, home: string): Part[] {
  const securities = [...(parser.rowReader?.securities.values() ?? [])];
  if (securities.every(({ entries }) => entries.length === 0)) throw noBars(parser);
  const table = { reading: parser.reading, text: parser.textLayout, title, home };
  return securities.map(({ symbol, entries, plan, reading }) => ({ symbol, entries, plan, reading, table }));
}

export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

const PERIOD = /[\s._-]*(?<!\d)((?:19|20)\d\d)(?:[._-]?(?:q[1-4]|\d\d(?:[._-]?\d\d)?))?(?!\d)/gi;

/** A title without its year, month or day: "SPY" for "SPY_2021" and for "SPY-2021-03". */
export function withoutPeriod(title: string): string {
  return title.replace(PERIOD, '').replace(/^[\s._-]+/, '');
}

/** Whether each title gives the year of its rows, and the rows follow one another. Tickers such as 2002 do neither. */
function arePeriods(parts: readonly Part[]): boolean {
  const spans = parts.map(({ entries, table }) => {
    const times = Float64Array.from(entries, ({ bar }) => bar.time).sort();
    const years = [...table.title.matchAll(PERIOD)].map(([, year]) => Number(year));
    const [from, to] = [times[0], times[times.length - 1]];
    return { from, to, fits: years.some((year) => Math.abs(year - new Date(to).getUTCFullYear()) <= 1) };
  });
  spans.sort((a, b) => a.from - b.from);
  return parts.length > 1 && spans.every(({ from, fits }, at) => fits && !(from < spans[at - 1]?.to));
}

/** The parts of each security, in the order in which they come. */
export function partsBySymbol(parts: readonly Part[]): Map<string, Part[]> {
  const unnamed = parts.filter(({ symbol }) => symbol === '');
  const names = new Map<Part, string>();
  for (const [stem, alike] of groupBy(unnamed, ({ table }) => withoutPeriod(table.title) || table.home)) {
    if (arePeriods(alike)) for (const part of alike) names.set(part, stem);
  }
  return groupBy(parts, (part) => names.get(part) ?? (part.symbol || part.table.title));
}
