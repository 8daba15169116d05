import { bareName, type Meaning, meaningOf, QUALIFIED, wordsOf } from './column-name.js';
import { shareOf } from './row.js';
import { ADJUSTED_WORDS, DERIVED_WORDS, VOCABULARY } from './vocabulary.js';

/** Whose a column is, and what of theirs it holds: "AAPL" and "Adj Close". */
export interface Label {
  symbol: string;
  field: string;
}

/** By column. One that belongs to no security has none. */
export type Labels = (Label | undefined)[];

const WORD = /\p{Lu}?\p{Ll}+|[\p{L}\p{N}]+/gu;
const LONGEST_FIELD = 3;
const CURRENCY = /\s*[([](?:[A-Z]{3}|\p{Sc})[)\]]$/u;
/** The bid and the ask are two sides of one security, as its raw and adjusted prices are, or a future's mark and index. */
const SIDE = /^(?:bid|ask|mid|mark|index|raw|(?:un)?adj\w*)$/i;
const EDGES = /^[\s_.,:;|/'"([-]+|[\s_.,:;|/'")\]-]+$/g;

export const isClose = (meaning: Meaning | undefined) => /^(?:close|bid|ask)$/.test(meaning?.kind ?? '');

/** Short capitals, or one letter. Such a name may be a ticker even if it is a field's too, as C, V, LOW and BID are. */
export const mayBeTicker = (name: string) => /^(?:[a-z]|[A-Z]{1,4})$/.test(name);

/** Whether the text names a field and nothing else. "DE.Close" does not, since DE may end a symbol. */
function isField(text: string): boolean {
  const words = wordsOf(text);
  if (/^(?:custom|carry$)/i.test(text)) return true;
  const isKnown = (word: string) => ADJUSTED_WORDS.has(word) || (VOCABULARY.has(word) && word.length > 1);
  return (words.length === 1 || words.every(isKnown)) && (meaningOf(text)?.rank ?? Infinity) < QUALIFIED;
}

function splitName(whole: string, isFieldLast: boolean): Label | undefined {
  const name = isFieldLast ? whole.replace(CURRENCY, '') : whole;
  const words = [...name.matchAll(WORD)];
  for (let count = Math.min(LONGEST_FIELD, words.length - 1); count > 0; count--) {
    const edge = words[isFieldLast ? words.length - count : count - 1];
    const cut = edge.index + (isFieldLast ? 0 : edge[0].length);
    const parts = [name.slice(0, cut), name.slice(cut)].map((part) => part.replace(EDGES, ''));
    const [symbol, field] = isFieldLast ? parts : parts.reverse();
    if (!isField(field)) continue;
    const isDerived = wordsOf(symbol).every((word) => DERIVED_WORDS.has(word));
    // In "close_C", it is C that is the symbol.
    const isOtherField = mayBeTicker(field) && isField(symbol);
    return !mayBeTicker(symbol) && (isDerived || isOtherField) ? undefined : { symbol, field };
  }
  return undefined;
}

/** How many securities have a close of the same name. Two show a table of several. */
function countCloses(labels: Labels, figures: readonly number[]): number {
  const byField = new Map<string, Set<string>>();
  for (const column of figures) {
    const { symbol = '', field = '' } = labels[column] ?? {};
    const key = field.toLowerCase();
    if (symbol !== '') byField.set(key, (byField.get(key) ?? new Set()).add(symbol));
  }
  const closes = [...byField].filter(([field]) => isClose(meaningOf(field))).map(([, symbols]) => [...symbols]);
  return Math.max(0, ...closes.map((symbols) => (symbols.every((symbol) => SIDE.test(symbol)) ? 1 : symbols.length)));
}

/** For names such as "AAPL.Close", "Close_AAPL" or "('Close', 'AAPL')". Unless `isLoose`, "price_usd" is a plain close. */
export function labelsInNames(
  names: readonly string[],
  figures: readonly number[],
  isLoose: boolean,
): Labels | undefined {
  // Beside a plain close, the others are a benchmark's or an indicator's.
  const hasTicker = (name: string) => name.length === 1 || (/[a-z]/.test(name) && /[A-Z]{2}/.test(name));
  const isPlainClose = (name: string) => {
    const [meaning, words] = [meaningOf(name), wordsOf(name)];
    if (hasTicker(name) || !meaning || !isClose(meaning) || meaning.rank >= QUALIFIED) return false;
    if (isField(name)) return true;
    const hasLetter = words.some(({ length }) => length === 1);
    return /[a-z]/.test(name) && (hasLetter ? meaning.variant === 'bid' : !isLoose);
  };
  if (figures.some((column) => isPlainClose(names[column]))) return undefined;
  // "Price high" and "Price low" are not the prices of HIGH and LOW.
  const isRange = (column: number) => /^(?:open|high|low)$/.test(meaningOf(names[column])?.kind ?? '');
  const fits = (labels: Labels) => {
    const closes = figures.filter((column) => labels[column] && isClose(meaningOf(labels[column].field)));
    // A letter alone is more likely a share's class or exchange, as in SPY.P, unless each security has several.
    const labelled = figures.flatMap((column) => labels[column] ?? []);
    const isByLetter = closes.every((column) => labels[column]?.field.length === 1);
    if (isByLetter && labelled.length < 2 * new Set(labelled.map(({ symbol }) => symbol)).size) return false;
    return countCloses(labels, figures) > 1 && shareOf(closes, isRange) < 0.5;
  };
  const sides = [true, false].map((isFieldLast) => names.map((name) => splitName(name, isFieldLast)));
  const [labels] = sides.filter(fits).sort((a, b) => b.filter(Boolean).length - a.filter(Boolean).length);
  // "AAPL Prev Close" is a figure of AAPL's, and not the close of another security.
  const symbols = new Set(labels?.map((label) => label?.symbol));
  const isFigureOfAnother = (symbol = '') => {
    const [, owner, word] = /^(.+?)[\s_.]+(\p{L}+)\d*$/u.exec(symbol) ?? [];
    return owner && symbols.has(owner) && word.length > 2 && DERIVED_WORDS.has(word.toLowerCase());
  };
  return labels?.map((label) => (isFigureOfAnother(label?.symbol) ? undefined : label));
}

/** A merged cell is saved in its first column, and stands for the empty ones after it. */
function unmerged(cells: readonly string[], width: number): string[] {
  let last = '';
  return Array.from({ length: width }, (_, column) => {
    last = bareName(cells[column] ?? '') || last;
    return last;
  });
}

/** For a header with a row of fields and a row of symbols, in either order. `rows` are the two that were taken. */
export function labelsInLevels(
  levels: readonly (readonly string[])[],
  figures: readonly number[],
  width: number,
): { labels: Labels; rows: number[] } | undefined {
  const filled = levels.map((cells) => unmerged(cells, width));
  // A ticker may pass for a field, and so may a side that stands above the fields.
  const weightOf = (name: string) => (mayBeTicker(name) ? 1 : SIDE.test(name) ? 2 : 3);
  const scores = filled.map((cells) =>
    figures.reduce((sum, column) => sum + (meaningOf(cells[column]) ? weightOf(cells[column]) : 0), 0),
  );
  const fields = scores.indexOf(Math.max(...scores));
  const rankOf = (row: number) => {
    const meaning = meaningOf(levels[row][0] ?? '');
    return meaning?.kind === 'symbol' ? meaning.rank : QUALIFIED;
  };
  const choices = [...filled.keys()]
    .filter((row) => row !== fields)
    .map((row) => {
      const labels = filled[row].map((symbol, column) => ({ symbol, field: filled[fields][column] }));
      return { labels, rows: [fields, row], closes: countCloses(labels, figures) };
    });
  const [best] = choices.sort((a, b) => b.closes - a.closes || rankOf(a.rows[1]) - rankOf(b.rows[1]));
  return best?.closes > 1 ? best : undefined;
}
