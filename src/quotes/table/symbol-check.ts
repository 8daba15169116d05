import { columnsOption, option, printable, quoted, type Reading } from '../reading.js';

const SYMBOLS_LISTED = 5;

/**
 * Keeps several securities from being read as one. Symbols that follow one another in time, as the contracts of a
 * continuous future do, are one series.
 */
export class SymbolCheck {
  private current: string | undefined;
  private readonly seen = new Set<string>();
  private span = { from: Infinity, to: -Infinity };
  private earlierSpan = { from: Infinity, to: -Infinity };

  constructor(private readonly reading: Reading) {}

  /** Whether a row of this symbol is to be read. A series is asked for as in "AAA EQ". */
  wants(symbol: string, labels: readonly string[] | undefined, line: number): boolean {
    const wanted = this.reading.settings.symbol?.toLowerCase();
    if (wanted === undefined || symbol.toLowerCase() === wanted) return true;
    if (labels?.some((label) => `${symbol} ${label}`.toLowerCase() === wanted)) return true;
    if (this.seen.size < SYMBOLS_LISTED) this.seen.add(symbol);
    this.reading.warnings.add('QUOTE_OTHER_SYMBOL_SKIPPED', line);
    return false;
  }

  /** Some of the symbols that were passed over. */
  get others(): string {
    return [...this.seen].map(quoted).join(', ');
  }

  check(symbol: string, time: number, line: number): void {
    if (this.reading.settings.symbol !== undefined || symbol === '') return;
    this.current ??= symbol;
    const isChange = symbol !== this.current;
    if (isChange) {
      this.seen.add(this.current);
      this.earlierSpan = { ...this.span };
    }
    if (this.seen.has(symbol) || (time >= this.earlierSpan.from && time <= this.earlierSpan.to)) {
      const [first] = this.seen;
      const cause = `the file holds several securities, such as ${quoted(first)} and ${quoted(first === symbol ? this.current : symbol)}`;
      const remedy = `Choose one with the option ${option('symbol', printable(first))}, or ignore the column with ${columnsOption({ symbol: null })}`;
      throw this.reading.error('QUOTE_SEVERAL_SYMBOLS', line, `${cause}. ${remedy}.`);
    }
    if (isChange)
      this.reading.warnings.add('QUOTE_SYMBOL_CHANGED', line, `${quoted(this.current)} to ${quoted(symbol)}`);
    this.current = symbol;
    this.span.from = Math.min(this.span.from, time);
    this.span.to = Math.max(this.span.to, time);
  }
}
