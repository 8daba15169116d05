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
  QUOTE_ROWS_SORTED: 'Sorted the rows, because time turns back',
  QUOTE_HEADER_REPAIRED: 'The header is one name short',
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
}

function toWarning(code: WarningCode, { count, lines, detail }: Tally, unit: string): QuoteWarning {
  const sorted = lines.toSorted((a, b) => a - b);
  const shown = sorted.slice(0, LINES_SHOWN).join(', ');
  const place =
    count === 1 ? `${unit} ${shown}` : `${count} rows: ${unit}s ${shown}${count > LINES_SHOWN ? ', …' : ''}`;
  return { code, message: `${MEANINGS[code]} (${place})${detail ? `: ${detail}` : ''}.`, count, lines: sorted };
}

/** Counts warnings by kind, in bounded memory. */
export class WarningLog {
  /** What the numbers count. */
  unit: 'line' | 'record' | 'row' = 'line';
  private readonly tallies = new Map<WarningCode, Tally>();
  private readonly fresh = new Set<WarningCode>();

  /** The first `detail` of a kind goes into its message. A line counts once. */
  add(code: WarningCode, line: number, detail?: string): void {
    let tally = this.tallies.get(code);
    if (!tally) {
      tally = { count: 0, lines: [], lastLine: 0, detail };
      this.tallies.set(code, tally);
    }
    if (tally.lastLine === line) return;
    tally.lastLine = line;
    if (++tally.count <= LINES_KEPT) tally.lines.push(line);
    this.fresh.add(code);
  }

  count(code: WarningCode): number {
    return this.tallies.get(code)?.count ?? 0;
  }

  list(): QuoteWarning[] {
    return [...this.tallies].map(([code, tally]) => toWarning(code, tally, this.unit));
  }

  /** The warnings that are new or have grown since the last call. */
  takeFresh(): QuoteWarning[] {
    const fresh = this.fresh.size > 0 ? [...this.tallies].filter(([code]) => this.fresh.has(code)) : [];
    this.fresh.clear();
    return fresh.map(([code, tally]) => toWarning(code, tally, this.unit));
  }
}
