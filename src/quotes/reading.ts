import { AdaptiveMarketError } from '../core/errors.js';
import type { ReadSettings } from './settings.js';
import { WarningLog } from './warnings.js';

/** What one copy of a followed file showed, for a later copy that is too short to show it. */
export type Precedent = Pick<ReadSettings, 'dateOrder' | 'decimal'>;

/** What every stage shares while one input is read. */
export class Reading {
  readonly warnings = new WarningLog();

  constructor(
    /** What messages call the input. */
    readonly name: string,
    readonly settings: ReadSettings,
    readonly precedent: Precedent = {},
  ) {}

  error(code: `QUOTE_${string}`, line: number | undefined, message: string, cause?: unknown): AdaptiveMarketError {
    const place = line === undefined ? this.name : `${this.name}, line ${line}`;
    return new AdaptiveMarketError(code, `${place}: ${message}`, cause === undefined ? undefined : { cause });
  }
}

/** The command's flag for an option. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Names an option for users of the API and of the command alike: `dateOrder: 'dmy' (--date-order dmy)`. */
export function option(name: keyof ReadSettings, value?: string | true): string {
  if (value === undefined) return `${name} (${flagOf(name)})`;
  return value === true ? `${name}: true (${flagOf(name)})` : `${name}: '${value}' (${flagOf(name)} ${value})`;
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
