import { compileDateFormat, compileTimeFormat } from '../cells/date-format.js';
import { fold } from '../cells/fold.js';
import { MAX_VALUE_LENGTH } from '../limits.js';
import { ADJUSTED_WORDS, DERIVED_WORDS, FILLER_WORDS, type Kind, VOCABULARY } from './vocabulary.js';

export type Variant = 'adjusted' | 'bid' | 'ask';

/** What the name of a column says that it holds. */
export interface Meaning {
  kind: Kind | 'custom';
  /** Lower is better. */
  rank: number;
  variant?: Variant;
  /** The words that were not understood, such as the "aapl" of "AAPL.Close". */
  qualifier?: string;
  /** A date or time format that the name spells out. */
  dateFormat?: string;
  timeFormat?: string;
}

/** Added to the rank of a name that has a qualifier. */
export const QUALIFIED = 10;
/** The rank of a name such as "Time of high". */
export const TIME_OF_A_PRICE = 2 * QUALIFIED;
const BAR_PRICES: readonly string[] = ['open', 'high', 'low', 'close'];
/** A name copied from a web page, followed by the sentence that explains it. */
const WITH_TOOLTIP = /^((?:\S+ )?(\p{L}{4,}))\s.*\b\2 .*\.$/iu;

/** The name without the brackets and comment sign that some formats put around it. */
export function bareName(name: string): string {
  return name.replace(/^#\s*/, '').replace(/^<(.*)>$/, '$1');
}

export function wordsOf(name: string): string[] {
  const spaced = name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/^(adj(?:usted)?|bid|ask)(open|high|low|close|volume|price)$/i, '$1 $2');
  return fold(spaced).match(/[\p{L}\p{N}]+/gu) ?? [];
}

function formatIn(name: string): Meaning | undefined {
  const format = /[([](.*)[)\]]/.exec(name)?.[1] ?? name.replace(/^(?:dt|datetime|date|time)[ _:]*/i, '');
  if (/yy/i.test(format) && compileDateFormat(format)) return { kind: 'date', rank: 0, dateFormat: format };
  if (/^hh?\W?mm/i.test(format) && compileTimeFormat(format)) return { kind: 'date', rank: 0, timeFormat: format };
  return undefined;
}

function variantOf(word: string): Variant | undefined {
  if (ADJUSTED_WORDS.has(word)) return 'adjusted';
  const kind = VOCABULARY.get(word)?.kind;
  return kind === 'bid' || kind === 'ask' ? kind : undefined;
}

function lookUp(words: readonly string[]): Meaning | undefined {
  const essential = words.filter((word, index) => !FILLER_WORDS.has(word) && !(index === 0 && /^\d$/.test(word)));
  const named = words.filter((word) => VOCABULARY.has(word));
  const onlyFillers = essential.length === 0 && named.length > 0 ? named[0] : '';
  return VOCABULARY.get(words.join('')) ?? VOCABULARY.get(essential.join('')) ?? VOCABULARY.get(onlyFillers);
}

/** A name with one known word among others, such as "Volume BTC" or "Close time". */
function lookUpQualified(words: readonly string[]): Meaning | undefined {
  const kindOf = (word: string) => (word.length > 1 ? VOCABULARY.get(word)?.kind : undefined);
  const essential = words.filter((word) => !FILLER_WORDS.has(word));
  const pool = essential.some(kindOf) ? essential : words;
  const known = pool.filter(kindOf);
  if (known.some((word) => kindOf(word) === 'date' && VOCABULARY.get(word)?.rank === 0)) {
    if (words.some((word) => /^(?:change|chg|return|pct|percent)$/.test(word))) return undefined;
    const isOfAPrice = known.some((word) => BAR_PRICES.includes(kindOf(word) ?? '') && word !== 'trade');
    return { kind: 'date', rank: isOfAPrice ? TIME_OF_A_PRICE : QUALIFIED };
  }
  const meaning = new Set(known.map(kindOf)).size === 1 ? VOCABULARY.get(known[0]) : undefined;
  if (!meaning || meaning.kind === 'symbol' || words.some((word) => DERIVED_WORDS.has(word))) return undefined;
  const qualifier = essential.filter((word) => !kindOf(word)).join('');
  return { kind: meaning.kind, rank: meaning.rank + QUALIFIED, qualifier };
}

function meaningOfWords(words: readonly string[]): Meaning | undefined {
  const whole = lookUp(words);
  if (whole) return whole;
  const position = words.findIndex(variantOf);
  if (position < 0) return lookUpQualified(words);
  const variant = variantOf(words[position]);
  const others = words.filter((_, index) => index !== position);
  const rest = lookUp(others) ?? lookUpQualified(others);
  if (rest === undefined && others.some((word) => DERIVED_WORDS.has(word))) return undefined;
  if (variant !== 'adjusted') {
    if (rest === undefined) return lookUpQualified(words);
    return BAR_PRICES.includes(rest.kind) ? { ...rest, variant } : undefined;
  }
  if (rest) return { ...rest, variant };
  return { kind: 'close', variant, rank: others.length > 0 ? QUALIFIED : 0, qualifier: others.join('') || undefined };
}

/** What a name means, leaving out `shared`, a word that the other columns have too. */
export function meaningOf(header: string, shared?: string): Meaning | undefined {
  const name = bareName(header.length <= 2 * MAX_VALUE_LENGTH ? header.replace(WITH_TOOLTIP, '$1') : header);
  if (name.length > MAX_VALUE_LENGTH) return undefined;
  if (/^custom/i.test(name)) return { kind: 'custom', rank: 0 };
  const format = formatIn(name);
  if (format || name.includes('%')) return format;
  const withoutShared = (words: string[]) =>
    words.length > 1 && words.includes(shared ?? '')
      ? words.filter((_, i) => i !== words.indexOf(shared ?? ''))
      : words;
  const words = withoutShared(wordsOf(name));
  // A bracket may hold a unit, as in "Close (EUR)", or change the meaning, as in "Close (adjusted)".
  const changesMeaning = words.some((word) => variantOf(word) !== undefined || DERIVED_WORDS.has(word));
  const outsideBrackets = changesMeaning ? undefined : lookUp(withoutShared(wordsOf(name.replace(/[([].*[)\]]/, ' '))));
  return outsideBrackets ?? meaningOfWords(words);
}

/** The meanings of a header's names. A word in most of them, as in "LOW.Open, LOW.High, …", is the security's. */
export function meaningsOf(names: readonly string[]): (Meaning | undefined)[] {
  const compound = names
    .map((name) => wordsOf(name.slice(0, MAX_VALUE_LENGTH)))
    .filter((words) => words.length > 1 && words[0] !== 'custom');
  const isShared = (word = '') =>
    compound.length >= Math.max(4, names.length - 2) && !variantOf(word) && compound.every((all) => all.includes(word));
  const shared = [compound[0]?.[0], compound[0]?.at(-1)].find(isShared);
  return names.map((name) => meaningOf(name, shared));
}

/** How many different things the cells name, if they are taken as a header. */
export function countKnownNames(cells: readonly string[]): number {
  const meanings = meaningsOf(cells).filter((meaning) => meaning !== undefined);
  return new Set(meanings.map(({ kind, variant }) => `${kind} ${variant}`)).size;
}
