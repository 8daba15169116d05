/** Where a column of symbols does not tell the securities apart: one symbol for several, or two for one. */
import { formatWallTime, wallClock } from '../../core/bar.js';
import { didYouMean } from '../../core/nearest-match.js';
import { listQuoted, option, quoted } from '../reading.js';
import { LARGEST_REVISION, sharesTimes } from '../series/arrange.js';
import { factorBetween } from '../series/price-factor.js';
import { meaningOf, QUALIFIED } from '../table/column-name.js';
import type { Entry } from '../table/row-reader.js';
import { groupBy, type Part } from './parts.js';

const MOST_MISTYPED_ROWS = 2;
const FEWEST_TELLING_ROWS = 5;

/** The place among an entry's labels of the column that tells rows of one time apart, as an exchange's series does. */
function findSeriesLabel(parts: readonly Part[]): number | undefined {
  const clashes: [Entry, Entry][] = [];
  for (const { entries, plan, reading } of parts) {
    if (plan.spare.labels.length === 0 || entries.length < 2 || reading.settings.duplicates) continue;
    const firsts = new Map<number, Entry>();
    const own: [Entry, Entry][] = [];
    for (const entry of entries) {
      const first = firsts.get(entry.bar.time);
      if (!first) firsts.set(entry.bar.time, entry);
      else if (factorBetween(first.bar.close, entry.bar.close) > 1) own.push([first, entry]);
    }
    if (own.length > 0 && !sharesTimes(entries, plan, reading)) for (const clash of own) clashes.push(clash);
  }
  const rows = parts.reduce((sum, { entries }) => sum + entries.length, 0);
  const isRevision = ([one, other]: Entry[]) => factorBetween(one.bar.close, other.bar.close) < 1 + LARGEST_REVISION;
  if (clashes.length <= 0.02 * rows && clashes.every(isRevision)) return undefined;
  return [...parts[0].plan.spare.labels.keys()].find((at) =>
    clashes.every(([one, other]) => one.labels?.[at] !== other.labels?.[at]),
  );
}

/** The close, if the labels are fields, as when a table of bars was stacked into one column of values. */
function closeAmong(labels: readonly string[]): string | undefined {
  const fields = labels.filter((label) => label.length > 2 && (meaningOf(label)?.rank ?? QUALIFIED) < QUALIFIED);
  if (fields.length * 2 <= labels.length) return undefined;
  const rankOf = (label: string) => (meaningOf(label)?.rank ?? 0) + (meaningOf(label)?.variant ? QUALIFIED : 0);
  return fields.filter((label) => meaningOf(label)?.kind === 'close').sort((a, b) => rankOf(a) - rankOf(b))[0];
}

/**
 * Makes a security of each series that a symbol has. The commonest series keeps the symbol, and takes in any that never
 * shares a time with it and is near it in price, since a share may move from one series to another.
 */
export function splitSeries(bySymbol: Map<string, Part[]>): Map<string, Part[]> {
  const split = new Map<string, Part[]>();
  const add = (symbol: string, parts: Part[]) => split.set(symbol, [...(split.get(symbol) ?? []), ...parts]);
  for (const [symbol, parts] of bySymbol) {
    const at = findSeriesLabel(parts);
    if (at === undefined) {
      add(symbol, parts);
      continue;
    }
    const labelOf = ({ labels }: Entry) => labels?.[at] ?? '';
    const all = parts.flatMap(({ entries }) => entries);
    const series = [...groupBy(all, labelOf)].sort(([, one], [, other]) => other.length - one.length);
    const close = closeAmong(series.map(([label]) => label));
    if (close !== undefined) {
      const detail = `each is one field of a bar, and only ${quoted(close)} was read`;
      parts[0].reading.warnings.add('QUOTE_SERIES_APART', parts[0].entries[0].line, detail);
      add(
        symbol,
        parts.map((part) => ({ ...part, entries: part.entries.filter((entry) => labelOf(entry) === close) })),
      );
      continue;
    }
    const [, main] = series[0];
    const times = new Set(main.map(({ bar }) => bar.time));
    const continuesMain = (entries: Entry[]) => {
      const { time, close } = entries[0].bar;
      const distance = ({ bar }: Entry) => Math.abs(bar.time - time);
      const nearest = main.reduce((one, other) => (distance(other) < distance(one) ? other : one));
      return !entries.some(({ bar }) => times.has(bar.time)) && factorBetween(nearest.bar.close, close) < 1.5;
    };
    // Without a column of symbols, the labels are the symbols.
    const hasSymbol = parts[0].plan.symbol !== undefined;
    const nameOf = (label: string, entries: Entry[]) =>
      hasSymbol ? (entries === main || continuesMain(entries) ? symbol : `${symbol} ${label}`.trim()) : label || symbol;
    const names = new Map(series.map(([label, entries]) => [label, nameOf(label, entries)]));
    const column = parts[0].plan.spare.labels[at];
    const apart = [...new Set(names.values())];
    const detail = `column ${column + 1} (${quoted(parts[0].plan.names[column])}) tells them apart, so they are the securities ${listQuoted(apart)}. If they are versions of one bar, choose with the option ${option('duplicates')}`;
    if (hasSymbol) parts[0].reading.warnings.add('QUOTE_SERIES_APART', parts[0].entries[0].line, detail);
    for (const part of parts) {
      for (const [name, entries] of groupBy(part.entries, (entry) => names.get(labelOf(entry)) ?? symbol)) {
        const isMain = name === symbol || (!hasSymbol && name === apart[0]);
        const reading = part.table.reading.forSecurity(name);
        if (isMain) reading.warnings.absorb(part.reading.warnings);
        add(name, [{ ...part, symbol: name, entries, reading }]);
      }
    }
  }
  return split;
}

const lettersOf = (symbol: string) => [...symbol.toLowerCase()].sort().join('');

/** Whether a row fills a gap among these entries, which are oldest first. Its price must fit closely, or its symbol. */
function fillsGap({ bar }: Entry, entries: readonly Entry[], isSpeltAlike: boolean): boolean {
  let [low, high] = [0, entries.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entries[middle].bar.time < bar.time) low = middle + 1;
    else high = middle;
  }
  const around = entries.slice(Math.max(0, low - 1), low + 1).map((entry) => entry.bar);
  const fits = ({ time, close }: typeof bar) =>
    time !== bar.time && factorBetween(close, bar.close) < (isSpeltAlike ? 1.25 : 1.05);
  return (isSpeltAlike || around.length === 2) && around.every(fits);
}

/** Takes out a symbol that has only a row or two, if those are the rows that another lacks, and warns of it there. */
export function dropMistyped(securities: Map<string, Part>): void {
  const listed = [...securities].filter(([, { plan, entries }]) => plan.symbol !== undefined && entries.length > 0);
  const full = listed.filter(([, { entries }]) => entries.length >= FEWEST_TELLING_ROWS);
  const end = full.reduce(
    (latest, [, { entries }]) => Math.max(latest, entries[entries.length - 1].bar.time),
    -Infinity,
  );
  for (const [symbol, { symbol: written, entries, reading }] of listed) {
    if (entries.length > MOST_MISTYPED_ROWS) continue;
    const isAlike = (other: string) =>
      written === '' || didYouMean(symbol, [other]) !== '' || lettersOf(symbol) === lettersOf(other);
    const fills = (own: Part, isSpeltAlike: boolean) =>
      entries.every((row) => fillsGap(row, own.entries, isSpeltAlike));
    const twin =
      full.find(([name, own]) => fills(own, true) && isAlike(name)) ?? full.find(([, own]) => fills(own, false));
    const [{ bar, line }] = entries;
    if (twin) {
      const [name, { reading: theirs }] = twin;
      const detail = `${quoted(written)} has the bar of ${formatWallTime(wallClock(bar))} that ${quoted(name)} lacks. Correct the symbol`;
      for (const row of entries) theirs.warnings.add('QUOTE_SYMBOL_MISTYPED', row.line, detail);
      securities.delete(symbol);
    } else if (entries[entries.length - 1].bar.time < end) {
      reading.warnings.add('QUOTE_LONE_ROW', line, 'if the symbol is mistyped, correct it');
    }
  }
}
