import { MAX_VALUE_LENGTH } from '../limits.js';
import { monthOf } from './month-names.js';
import { HALF_DAY, midnightOf, type StampReader, stampOf, timeOfDay, withClock, yearOf, ZONE } from './stamp.js';

type Part = 'year' | 'month' | 'name' | 'day' | 'hour' | 'minute' | 'second' | 'fraction' | 'half' | 'zone';
type Parts = Partial<Record<Part, string>>;

const TOKEN = /y+|m+|d+|e{3,}|h+|n+|s+|f+|am\/pm|tt|a|z+|x+|t|[^\p{L}\p{N}]+|./giu;
const SEPARATOR = /^(?:t|[^\p{L}\p{N}]+)$/iu;
const PATTERNS: Partial<Record<Part, string>> = { name: String.raw`(\p{L}+)`, half: HALF_DAY, zone: ZONE };

/** Headers ignore case, so "mm" is the minute only after an hour, and "SSS" is the fraction only after a second. */
function partOf(token: string, previous: Part | undefined): Part | 'weekday' | undefined {
  const text = token.toLowerCase();
  if (text === 'yy' || text === 'yyyy') return 'year';
  if (/^[mn]{1,2}$/.test(text) && previous === 'hour') return 'minute';
  if (/^m{1,4}$/.test(text)) return text.length > 2 ? 'name' : 'month';
  if (/^(?:d{1,4}|e{3,4})$/.test(text)) return text.length > 2 ? 'weekday' : 'day';
  if (/^h{1,2}$/.test(text)) return 'hour';
  if (/^(?:s+|f+|m+)$/.test(text) && previous === 'second') return 'fraction';
  if (/^s{1,2}$/.test(text)) return 'second';
  if (/^(?:am\/pm|tt|a)$/.test(text)) return 'half';
  return /^[zx]/.test(text) ? 'zone' : undefined;
}

/** A run of "s" can hold two parts, as in "ssSSS". */
function tokensOf(format: string): string[] {
  const tokens = format.replaceAll("'", '').match(TOKEN) ?? [];
  return tokens.flatMap((token) => (/^s{5,}$/i.test(token) ? [token.slice(0, 2), token.slice(2)] : [token]));
}

/** Between separators a number may have any width. Packed against another it has its token's, but for a lost 0. */
function digitsPattern(part: Part, token: string, isPacked: boolean, isFirst: boolean): string {
  if (part === 'fraction') return String.raw`(\d{1,9})`;
  if (part === 'year') return isPacked || token.length === 4 ? `(\\d{${token.length}})` : String.raw`(\d{4}|\d\d)`;
  return isPacked && !isFirst && token.length === 2 ? String.raw`(\d\d)` : String.raw`(\d\d?)`;
}

function compile(format: string): { parts: Part[]; match(cell: string): [Parts, string] | undefined } | undefined {
  if (format.length > MAX_VALUE_LENGTH) return undefined;
  const tokens = tokensOf(format);
  const isNumeric = (token = '') => /^(?:y+|m{1,2}|d{1,2}|h+|n+|s+|f+)$/i.test(token);
  const parts: Part[] = [];
  let source = '';
  for (const [index, token] of tokens.entries()) {
    const part = partOf(token, parts.at(-1));
    if (part === 'weekday') source += String.raw`\p{L}+`;
    else if (part !== undefined && !parts.includes(part)) {
      const isPacked = isNumeric(tokens[index - 1]) || isNumeric(tokens[index + 1]);
      source += PATTERNS[part] ?? digitsPattern(part, token, isPacked, index === 0);
      parts.push(part);
    } else if (SEPARATOR.test(token)) source += String.raw`(?:T|[^\p{L}\p{N}]{1,3}?)`;
    else return undefined;
  }
  const pattern = new RegExp(`^${source}(?!\\d)(.*)$`, 'iu');
  return {
    parts,
    match(cell) {
      const match = cell.length <= MAX_VALUE_LENGTH ? pattern.exec(cell) : null;
      if (!match) return undefined;
      const found: Parts = {};
      for (const [index, part] of parts.entries()) found[part] = match[index + 1];
      return [found, match[parts.length + 1]];
    },
  };
}

function clockOf({ hour = '0', minute, second, fraction, half }: Parts): number {
  return timeOfDay(hour, minute, second, fraction, half);
}

/** The reader of a format such as "dd-mm-yy" or "M/d/yy HH:mm:ss", or undefined if the text is no date format. */
export function compileDateFormat(format: string): StampReader | undefined {
  const compiled = compile(format);
  if (!compiled?.parts.includes('year')) return undefined;
  const hasMonth = compiled.parts.includes('month') || compiled.parts.includes('name');
  if (!hasMonth && format.toLowerCase() !== 'yyyy') return undefined;
  return (cell) => {
    const [found, rest] = compiled.match(cell) ?? [];
    if (found?.year === undefined || rest === undefined) return undefined;
    const month = found.name === undefined ? Number(found.month ?? 1) : monthOf(found.name);
    const midnight = midnightOf(yearOf(found.year), month, Number(found.day ?? 1));
    if (found.hour === undefined && found.day !== undefined) return withClock(midnight, rest);
    return rest === '' ? stampOf(midnight + clockOf(found), found.zone) : undefined;
  };
}

/** The reader of a format such as "HHmmss" or "h:mm tt", or undefined if the text is no time format. */
export function compileTimeFormat(format: string): StampReader | undefined {
  const compiled = compile(format);
  if (compiled?.parts[0] !== 'hour' || compiled.parts.includes('year')) return undefined;
  const packedWidth = /^hh[msf]*$/i.test(format) ? format.length : 0;
  return (cell) => {
    const [found, rest] = (cell !== '' && compiled.match(cell.padStart(packedWidth, '0'))) || [];
    return found && rest === '' ? stampOf(clockOf(found), found.zone) : undefined;
  };
}
