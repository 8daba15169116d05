const MEANINGS = {
  QUOTE_TITLE_SKIPPED: 'Skipped lines above the table',
  QUOTE_BLANK_SKIPPED: 'Skipped blank rows',
  QUOTE_TEXT_SKIPPED: 'Skipped rows that have no date, such as notes and totals',
  QUOTE_HEADER_REPEATED: 'Skipped a further header, as joined downloads have',
  QUOTE_NO_PRICE_SKIPPED: 'Skipped rows that have no closing price',
  QUOTE_INVALID_SKIPPED: 'Skipped rows that could not be read',
  QUOTE_OTHER_SYMBOL_SKIPPED: 'Skipped rows of other symbols',
  QUOTE_DUPLICATE_SKIPPED: 'Skipped exact repeats of another row',
  QUOTE_CONFLICT_SKIPPED: 'Skipped rows that have the time of another row but other values',
  QUOTE_LATE_SKIPPED: 'Skipped rows older than a bar already handed out',
  QUOTE_FUTURE_SKIPPED: "Skipped rows that leap to a date that by this computer's clock has not come",
  QUOTE_ROWS_SORTED: 'Sorted the rows, because time turns back',
  QUOTE_HEADER_REPAIRED: 'The header is one name short',
  QUOTE_KEY_IGNORED: 'Left out a key that the first records lack. Give it there as null',
  QUOTE_SHORT_ROW: 'Read rows that lack their last cells',
  QUOTE_VALUE_MISSING: 'Left out an open, high, low, volume, bid or ask that has no value',
  QUOTE_ZERO_PRICE: 'Left out a price of 0, or one such as -1, that stands for no value',
  QUOTE_RANGE_REPAIRED: "Widened the high or low to take in the bar's other prices",
  QUOTE_SIDE_CARRIED: 'Took a missing bid or ask from the row before',
  QUOTE_CUSTOM_UNSET: 'Used 0 for a custom input before its first value',
  QUOTE_ENCODING_INFERRED: 'The text is not Unicode',
  QUOTE_COLUMNS_INFERRED: 'Told the columns apart by their values',
  QUOTE_DATE_ORDER_INFERRED: 'Told day, month and year apart by the sequence of the dates',
  QUOTE_ONLY_ADJUSTED: 'Read adjusted prices, because there is no raw close',
  QUOTE_SYMBOL_CHANGED: 'The symbol changes, and the rows were read as one series',
  QUOTE_NOT_POSITIVE: 'Read prices of 0 or less, which a model refuses unless its setting skipNonPositive is on',
  QUOTE_LIKELY_RETURNS: 'The numbers look like returns, and not like prices',
  QUOTE_THROUGH_ZERO: 'The price runs through zero, as that of a future does when it is back-adjusted by difference',
  QUOTE_MIXED_UNITS: 'The price changes its unit and later changes back, as when pence and pounds are mixed',
  QUOTE_STALE_PRICE: 'One close is repeated, as when it is filled in for a security that does not trade',
  QUOTE_DAY_BEFORE: 'The bars are stamped on the day before their trading day, as local midnight is in UTC',
  QUOTE_SYMBOL_MISTYPED: 'Skipped a row whose symbol looks mistyped',
  QUOTE_LONE_ROW: 'The symbol has only a row or two',
  QUOTE_SERIES_APART: 'Rows of one symbol and time were kept apart',
  QUOTE_COLUMNS_SKIPPED: 'Skipped columns of numbers that may be securities',
  QUOTE_LIKELY_SPLIT: 'The price jumps as it does at a split that was not adjusted for',
  QUOTE_PRICE_SPIKE: 'A price jumps far and comes straight back, as a bad quote does',
  QUOTE_SPIKE_SKIPPED: 'Skipped bars with a price that jumps far and comes straight back',
  QUOTE_JUMP_HELD: 'Left out the last bars until later ones show whether their jump is a spike',
  QUOTE_FILLER_BARS: 'Bars repeat the last close while nothing trades, as when the market is shut',
  QUOTE_FILLER_SKIPPED: 'Skipped bars that repeat the last close while nothing trades',
  QUOTE_TIMES_ROUNDED: 'A column of epoch times has been rounded, as a spreadsheet does',
  QUOTE_STAMPED_AT_END: 'Each session begins one bar late, as when bars are stamped with their end',
  QUOTE_LAST_ROW_CUT: 'Left out the last row, which has no line end and looks half written',
  QUOTE_LIVE_ROW: 'The last row falls within the bar before it, and was taken as a later state of that bar',
  QUOTE_FORMING_SKIPPED: 'Left out a bar that is still forming',
  QUOTE_MAY_BE_FORMING: 'The last bar may still be forming, since its time is less than one bar ago',
  QUOTE_LINE_UNFINISHED: 'The last line has no line end yet, and is not read until it has',
  QUOTE_HISTORY_CHANGED: 'The new copy of the file has another close for the last bar handed out',
} as const;

export type WarningCode = keyof typeof MEANINGS;

/** One kind of thing that the reader skipped, repaired or finds suspect. */
export interface QuoteWarning {
  /** The stable identifier of the kind, such as `QUOTE_LIKELY_SPLIT`. */
  code: `QUOTE_${string}`;
  /** A sentence with the count and the first lines. */
  message: string;
  /** How many rows it concerns. */
  count: number;
  /** The line numbers, from 1, of up to 100 of them. In JSON and Parquet they count records. */
  lines: number[];
}

const LINES_KEPT = 100;
const LINES_SHOWN = 5;

interface Tally {
  count: number;
  lines: number[];
  lastLine: number;
  detail: string | undefined;
  isFresh: boolean;
}

/** A security's rows may come from several files. Their lines are then numbered on, so many to a file. */
export const LINES_PER_FILE = 2 ** 32;

/** Counts warnings by kind, in bounded memory. There is one for each security of each file, so it starts small. */
export class WarningLog {
  /** What the numbers count. */
  unit: 'line' | 'record' | 'row' = 'line';
  /** The files that the lines run through, if there are several. */
  files: readonly string[] | undefined;
  private tallies: Map<WarningCode, Tally> | undefined;

  /** The first `detail` of a kind goes into its message. A line counts once. */
  add(code: WarningCode, line: number, detail?: string): void {
    const tally = this.tallyOf(code, detail);
    if (tally.lastLine === line) return;
    tally.lastLine = line;
    if (++tally.count <= LINES_KEPT) tally.lines.push(line);
    tally.isFresh = true;
  }

  /** Takes in the warnings of another log, whose lines are numbered on from `offset`. */
  absorb(other: WarningLog, offset = 0): void {
    for (const [code, { count, lines, detail }] of other.tallies ?? []) {
      const tally = this.tallyOf(code, detail);
      tally.count += count;
      tally.lines.push(...lines.slice(0, LINES_KEPT - tally.lines.length).map((line) => line + offset));
    }
  }

  drop(code: WarningCode): void {
    this.tallies?.delete(code);
  }

  count(code: WarningCode): number {
    return this.tallies?.get(code)?.count ?? 0;
  }

  nameLine(line: number): string {
    return this.files ? `${line % LINES_PER_FILE} of ${this.files[Math.floor(line / LINES_PER_FILE)]}` : String(line);
  }

  list(): QuoteWarning[] {
    return [...(this.tallies ?? [])].map(([code, tally]) => this.toWarning(code, tally));
  }

  /** The warnings that are new or have grown since the last call. */
  takeFresh(): QuoteWarning[] {
    const fresh = [...(this.tallies ?? [])].filter(([, { isFresh }]) => isFresh);
    for (const [, tally] of fresh) tally.isFresh = false;
    return fresh.map(([code, tally]) => this.toWarning(code, tally));
  }

  private tallyOf(code: WarningCode, detail: string | undefined): Tally {
    this.tallies ??= new Map();
    let tally = this.tallies.get(code);
    if (!tally) {
      tally = { count: 0, lines: [], lastLine: 0, detail, isFresh: false };
      this.tallies.set(code, tally);
    }
    return tally;
  }

  private toWarning(code: WarningCode, { count, lines, detail }: Tally): QuoteWarning {
    const { unit } = this;
    const sorted = lines.toSorted((a, b) => a - b);
    const shown = sorted
      .slice(0, LINES_SHOWN)
      .map((line) => this.nameLine(line))
      .join(', ');
    const place =
      count === 1 ? `${unit} ${shown}` : `${count} rows: ${unit}s ${shown}${count > LINES_SHOWN ? ', …' : ''}`;
    const message = `${MEANINGS[code]} (${place})${detail ? `: ${detail}` : ''}.`;
    return { code, message, count, lines: sorted.map((line) => line % LINES_PER_FILE) };
  }
}
