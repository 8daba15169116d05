import { MAX_VALUE_LENGTH } from '../limits.js';

export type DecimalMark = 'point' | 'comma';

/** Powers of ten, by the abbreviations that vendors put after a number. */
const MAGNITUDES = new Map(
  Object.entries({
    'k tsd tys тыс': 3,
    '万 만': 4,
    'm mn mio mln млн': 6,
    '亿 億 억': 8,
    'b bn md mrd mld млрд': 9,
    't tn': 12,
  }).flatMap(([words, power]) => words.split(' ').map((word) => [word, power] as const)),
);
const CURRENCY_WORDS =
  'usdt|usd|eur|gbp|gbx|chf|jpy|cny|hkd|cad|aud|nzd|sgd|sek|nok|dkk|pln|czk|huf|ron|try|rub|inr|krw|brl|mxn|zar|' +
  'zł|kč|kr|ft|lei|tl|rs|fr|руб|円|元|원';
const CURRENCY = `(?:[a-z]{0,2}\\p{Sc}|(?:${CURRENCY_WORDS})\\.?)`;
/** A final "p" stands for pence, and an "s" marks a settlement price. */
const DECORATED = new RegExp(
  `^([-+(]?) ?(?:${CURRENCY} ?)?([-+(]?)([.,]?\\d(?:[\\d.,' ]*\\d)?[.,]?)(?:e([-+]?\\d{1,3}))? ?` +
    `(?:(${[...MAGNITUDES.keys()].join('|')})\\.? ?)?(?:${CURRENCY}|[%ps])?([-)]?)$`,
  'u',
);
const PLAIN = { point: /^-?\d{1,30}(?:\.\d{1,30})?$/, comma: /^-?\d{1,30}(?:,\d{1,30})?$/ };
const GROUPED = {
  point: /^-?[1-9]\d{0,2}(?:,\d{3}){1,9}(?:\.\d{1,30})?$/,
  comma: /^-?[1-9]\d{0,2}(?:\.\d{3}){1,9}(?:,\d{1,30})?$/,
};
/** Groups are of three digits, or of two before the last three, as in India. */
const DIGITS = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d*))?$/,
};

/** Whether a cell stands for "no value": empty, a word or sign such as `null` or `.`, or a spreadsheet's error. */
export function isMissing(cell: string): boolean {
  return !/\p{Nd}/u.test(cell) || /^(?:#|Err:|-?1\.#)/.test(cell);
}

/** The number in a cell, which may have groups, a currency and a magnitude, as in "$1,234.5M". NaN if it has none. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (PLAIN[mark].test(cell)) return Number(mark === 'point' ? cell : cell.replace(',', '.'));
  if (GROUPED[mark].test(cell)) {
    return Number(mark === 'point' ? cell.replaceAll(',', '') : cell.replaceAll('.', '').replace(',', '.'));
  }
  // Dates are often tried as numbers, and what follows is slow.
  if (/^\d+[-/:]\d/.test(cell)) return Number.NaN;
  // Normalizing would turn a footnote's superscript into a digit.
  if (cell.length > MAX_VALUE_LENGTH || /\p{No}/u.test(cell)) return Number.NaN;
  const text = cell.normalize('NFKC').toLowerCase().replace(/[−–]/g, '-').replaceAll('’', "'");
  const match = DECORATED.exec(text);
  const digits = match && DIGITS[mark].exec(match[3]);
  if (!match || !digits) return Number.NaN;
  const signs = match[1] + match[2] + match[6];
  if (!['', '+', '-', '()'].includes(signs)) return Number.NaN;
  const power = Number(match[4] ?? 0) + (MAGNITUDES.get(match[5]) ?? 0);
  const size = Number(`0${digits[1].replace(/\D/g, '')}.${digits[2] ?? ''}e${power}`);
  if (size === Infinity) return Number.NaN;
  return signs === '' || signs === '+' ? size : -size;
}

/** What a cell shows of the decimal mark. `either` is a number whose value depends on it, such as "1,234". */
export function markShownBy(cell: string): DecimalMark | 'either' | undefined {
  // Most prices are such. Only three decimals could be a group of thousands.
  if (/^-?\d{1,30}\.(?:\d\d?|\d{4,30})$/.test(cell)) return 'point';
  if (!/[.,]/.test(cell)) return undefined;
  const withPoint = parseNumber(cell, 'point');
  const withComma = parseNumber(cell, 'comma');
  if (Number.isNaN(withPoint)) return Number.isNaN(withComma) ? undefined : 'comma';
  if (Number.isNaN(withComma)) return 'point';
  return withPoint === withComma ? undefined : 'either';
}

/** The number under whichever mark fits, for looking at cells before the mark is known. */
export function guessNumber(cell: string): number {
  const withPoint = parseNumber(cell, 'point');
  return Number.isNaN(withPoint) ? parseNumber(cell, 'comma') : withPoint;
}

export function isNumber(cell: string): boolean {
  return !Number.isNaN(guessNumber(cell));
}
