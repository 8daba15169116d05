import { AdaptiveMarketError } from '../core/errors.js';
import { MAX_FILE_BYTES } from './limits.js';
import type { ReadSettings } from './settings.js';
import { WarningLog } from './warnings.js';

/**
 * What to go by where the input leaves it open: what an earlier copy of a followed file showed, or the quotes that it
 * is an input to. The zone is that of times that have none.
 */
export type Precedent = Pick<ReadSettings, 'dateOrder' | 'decimal' | 'timeZone'>;

/** A sheet of a workbook, or a file in a zip archive. */
export interface TableName {
  kind: 'sheet' | 'file';
  name: string;
}

/** What every stage shares while one input is read. */
export class Reading {
  readonly warnings = new WarningLog();
  /** The market's zone, where the input itself names it. */
  declaredZone: string | undefined;
  /** Set when every security is wanted. */
  allSymbols:
    | {
        /** Announces each of several tables, and gives its reading. */
        open?(table: TableName): Reading;
        /** Gets the names of the tables that are not read. */
        passedOver?: string[];
        /** For a portfolio that was saved in format 2: Carry is no input, and no bar is moved to the next day. */
        asFormat2?: boolean | undefined;
      }
    | undefined;

  constructor(
    /** What messages call the input. */
    readonly name: string,
    readonly settings: ReadSettings,
    readonly precedent: Precedent = {},
  ) {}

  /** For one of the input's securities, whose errors name it and whose warnings are its own. */
  forSecurity(symbol: string): Reading {
    const reading = new Reading(symbol === '' ? this.name : `${this.name}, ${quoted(symbol)}`, this.settings);
    reading.warnings.unit = this.warnings.unit;
    reading.allSymbols = this.allSymbols;
    return reading;
  }

  error(code: `QUOTE_${string}`, line: number | undefined, message: string, cause?: unknown): AdaptiveMarketError {
    const place =
      line === undefined ? this.name : `${this.name}, ${this.warnings.unit} ${this.warnings.nameLine(line)}`;
    return new AdaptiveMarketError(code, `${place}: ${message}`, cause === undefined ? undefined : { cause });
  }

  tooLarge(cause = `it is larger than the limit of ${MAX_FILE_BYTES / 1024 / 1024} MiB`): AdaptiveMarketError {
    const remedy = 'Take it bar by bar, as CSV or JSON Lines, with streamQuotes or --follow';
    return this.error('QUOTE_FILE_TOO_LARGE', undefined, `${cause}. ${remedy}.`);
  }
}

/** A word of a command line, in quotes if a shell would cut or expand it. */
export function shellWord(text: string): string {
  return /^[\p{L}\p{N}_+\-./:=,@]+$/u.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** The command's flag for an option. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Names an option for users of the API and of the command alike: `dateOrder: 'dmy' (--date-order dmy)`. */
export function option(name: keyof ReadSettings, value?: string | true): string {
  if (value === undefined) return `${name} (${flagOf(name)})`;
  return value === true
    ? `${name}: true (${flagOf(name)})`
    : `${name}: '${value}' (${flagOf(name)} ${shellWord(value)})`;
}

/** As `option`, for the columns: `columns: { close: 5 } (--columns close=5)`. */
export function columnsOption(example: Record<string, number | null>): string {
  const entries = Object.entries(example);
  const literal = entries.map(([field, position]) => `${field}: ${position}`).join(', ');
  const flag = entries.map(([field, position]) => `${field}=${position ?? 'none'}`).join(',');
  return `columns: { ${literal} } (--columns ${flag})`;
}

/** Text from a file, made safe to print: control characters could drive a terminal. */
export function printable(text: string, longest = 40): string {
  return (text.length > longest ? `${text.slice(0, longest)}…` : text).replace(/[\p{Cc}\p{Cf}]/gu, ' ');
}

export function quoted(text: string): string {
  return `"${printable(text)}"`;
}

export function listQuoted(names: readonly string[], most = 8): string {
  return names.slice(0, most).map(quoted).join(', ') + (names.length > most ? ', …' : '');
}
