import { didYouMean } from '../../../core/nearest-match.js';
import { quoted } from '../../../quotes/reading.js';
import { currencyOf, type Holding, type HoldingsFile, invalidHoldings } from './read-holdings.js';

/** A file of holdings, as one model or portfolio sees it. */
export interface MatchedHoldings {
  /** By its own symbols. */
  readonly holdings: Map<string, number>;
  /** Undefined if the file does not tell. */
  readonly cash: number | undefined;
  /** What the file has besides, which no order touches. */
  readonly others: { symbol: string; quantity: number }[];
  readonly notes: string[];
}

/** Brokers write one share as BRK.B, BRK-B, BRK/B, "BRK B" or NYSE:BRK.B. */
const spellingOf = (symbol: string) =>
  symbol
    .toUpperCase()
    .replace(/^[A-Z]+: ?|\*+$/g, '')
    .replace(/[-./_ ]+/g, '.');

/** Finds the symbol that a row stands for. Another spelling counts only if it fits no second symbol. */
function symbolFinder(symbols: readonly string[]): (row: Holding) => string | undefined {
  const exact = new Set(symbols);
  const bySpelling = new Map<string, string | undefined>();
  for (const symbol of exact)
    bySpelling.set(spellingOf(symbol), bySpelling.has(spellingOf(symbol)) ? undefined : symbol);
  return ({ names, isCash }) =>
    names.find((name) => exact.has(name)) ??
    (isCash ? undefined : names.map((name) => bySpelling.get(spellingOf(name))).find(Boolean));
}

const sumOf = (rows: readonly Holding[]) => rows.reduce((sum, { quantity }) => sum + quantity, 0);

/** Throws for a row of cash, or of one of the symbols, that gives no quantity. Any other such row is a remark. */
export function matchHoldings(
  { name, rows, unnamedLines = [] }: HoldingsFile,
  symbols: readonly string[],
): MatchedHoldings {
  const symbolOf = symbolFinder(symbols);
  const bySymbol = new Map<string, Holding[]>();
  const cashRows: Holding[] = [];
  const otherRows: Holding[] = [];
  for (const row of rows) {
    const symbol = symbolOf(row);
    const isOther = symbol === undefined && !row.isCash;
    if (row.problem && !isOther) throw invalidHoldings(name, row.line, `${quoted(symbol ?? 'Cash')} ${row.problem}.`);
    if (symbol !== undefined) bySymbol.set(symbol, [...(bySymbol.get(symbol) ?? []), row]);
    else if (row.isCash) cashRows.push(row);
    else if (!row.problem && row.quantity !== 0) otherRows.push(row);
  }
  const currencies = new Set(cashRows.filter(({ quantity }) => quantity !== 0).flatMap((row) => currencyOf(row) ?? []));
  const hasCash = cashRows.length > 0 && currencies.size < 2;
  const repeated = [...bySymbol, ['cash', hasCash ? cashRows : []] as const].filter(([, { length }]) => length > 1);
  const unheld = symbols.filter((symbol) => !bySymbol.has(symbol));
  const others = otherRows.map(({ names, quantity }) => ({ symbol: names[0], quantity }));
  const hint = others.map(({ symbol }) => [symbol, didYouMean(symbol, unheld)]).find(([, text]) => text);
  const notes = [
    unnamedLines.length > 0 && `Left out a quantity with no symbol, on line ${unnamedLines.join(', ')}.`,
    repeated.length > 0 && `Added up the rows of ${repeated.map(([symbol]) => symbol).join(', ')}.`,
    currencies.size > 1 && `Its cash is in ${[...currencies].join(' and ')}, which cannot be added up.`,
    others.length > 0 &&
      `Left alone, and not counted as wealth: ${others.map(({ symbol }) => symbol).join(', ')}.${hint ? ` ${quoted(hint[0])} has no quotes.${hint[1]}` : ''}`,
  ];
  return {
    holdings: new Map([...bySymbol].map(([symbol, own]) => [symbol, sumOf(own)])),
    cash: hasCash ? sumOf(cashRows) : undefined,
    others,
    notes: notes.flatMap((note) => (note ? [`${name}: ${note}`] : [])),
  };
}
