import { MAX_LINE_LENGTH, MAX_QUOTED_LINES, SAMPLE_ROWS } from '../limits.js';
import { option, type Reading } from '../reading.js';
import { looksLikeData } from '../table/header.js';
import type { Row } from '../table/row.js';
import type { Urgency } from '../table/table-reader.js';
import { type Line, LineSplitter } from '../text/line-splitter.js';
import { unwrapLine, withoutPadding } from '../text/spreadsheet-marks.js';
import { CellSplitter } from './cell-splitter.js';
import { isCutShort } from './cut-row.js';
import { declaredDelimiter, detectDelimiter } from './delimiter.js';

const ROWS_COMPARED = 200;

/** A record whose last cell is in quotes that go on in the next line. */
type OpenRecord = Line & { lines: number };

/** A line that starts like a bar is one, and must not vanish between two stray quotes. */
function runsAway(open: OpenRecord, { text, number }: Line, splitter: CellSplitter): boolean {
  if (open.lines >= MAX_QUOTED_LINES || open.text.length + text.length > MAX_LINE_LENGTH) return true;
  const isBar = (part: string) => looksLikeData({ cells: splitter.split(part.replaceAll('"', '')), line: number });
  // What follows the closing quote is the rest of this record, which holds the bar if the cell comes before it.
  const closesCell = Array.isArray(splitter.splitStrictly(`${open.text} ${text}`)) && !isBar(open.text);
  return isBar(closesCell ? text.slice(0, text.indexOf('"')) : text);
}

/** Takes delimited text, cut anywhere, through lines to rows of cells. */
export class CsvRows {
  readonly lines: LineSplitter;
  /** Lines that wait for the delimiter to be known. */
  private held: Line[] = [];
  private splitter: CellSplitter | undefined;
  private open: OpenRecord | undefined;
  private recent: Row[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly onRow: (row: Row) => void,
  ) {
    this.lines = new LineSplitter(reading);
  }

  get delimiter(): string | undefined {
    return this.splitter?.delimiter;
  }

  get nextLine(): number {
    return this.lines.nextLine;
  }

  get hasUnfinishedLine(): boolean {
    return this.lines.hasUnfinishedLine;
  }

  push(text: string): void {
    this.pushLines(this.lines.push(text));
  }

  settle(urgency: Urgency): void {
    const unended = urgency === 'end' ? this.lines.end() : undefined;
    this.pushLines(unended ? [unended] : [], urgency, unended?.number);
    if (urgency !== 'end' || !this.open) return;
    if (this.open.number !== unended?.number || !this.mayDrop(2)) throw this.unclosed(this.open);
    this.noteCut(unended.number);
  }

  private pushLines(written: Line[], urgency?: Urgency, unended?: number): void {
    const lines = written.map(unwrapLine);
    for (const line of this.splitter ? lines : this.holdForDelimiter(lines, urgency)) {
      const row = this.rowEndedBy(line, this.splitter as CellSplitter);
      if (!row) continue;
      if (row.line === unended && this.mayDrop(0) && isCutShort(row, this.recent.slice(-ROWS_COMPARED))) {
        this.noteCut(row.line);
        continue;
      }
      if (this.recent.push(row) > 2 * ROWS_COMPARED) this.recent = this.recent.slice(-ROWS_COMPARED);
      this.onRow(row);
    }
  }

  private rowEndedBy(line: Line, splitter: CellSplitter): Row | undefined {
    const { open } = this;
    if (open && runsAway(open, line, splitter)) throw this.unclosed(open);
    const text = open ? `${open.text} ${line.text}` : withoutPadding(line.text, splitter.delimiter);
    const { number } = open ?? line;
    const cells = splitter.splitStrictly(text);
    this.open = cells === 'open' ? { text, number, lines: (open?.lines ?? 0) + 1 } : undefined;
    return cells === 'open' ? undefined : { cells: cells === 'stray' ? splitter.split(text) : cells, line: number };
  }

  private unclosed({ number }: OpenRecord): Error {
    const message = 'a quote (") opens here and is not closed. Remove it, or close it.';
    return this.reading.error('QUOTE_UNCLOSED_QUOTE', number, message);
  }

  /** Whether the last line may be left out, given that more than so many rows must have come before it. */
  private mayDrop(rowsAbove: number): boolean {
    return this.reading.settings.lastBar !== 'finished' && this.recent.length > rowsAbove;
  }

  private noteCut(line: number): void {
    const remedy = `if it is whole, end the line, or set the option ${option('lastBar', 'finished')}`;
    this.reading.warnings.add('QUOTE_LAST_ROW_CUT', line, remedy);
  }

  private holdForDelimiter(lines: Line[], urgency: Urgency | undefined): Line[] {
    const { reading } = this;
    const all = this.held.concat(lines);
    this.held = all;
    const mustChoose = urgency === 'end' || all.length >= SAMPLE_ROWS;
    if (!mustChoose && !urgency) return [];
    const declared = all.length > 0 ? declaredDelimiter(all[0]) : undefined;
    const byHeader = () => ['\t', ';', ','].find((mark) => all.some(({ text }) => text.includes(mark))) ?? ',';
    const delimiter =
      reading.settings.delimiter ??
      declared ??
      detectDelimiter(all.slice(0, SAMPLE_ROWS), mustChoose) ??
      (mustChoose ? byHeader() : undefined);
    if (delimiter === undefined) return [];
    this.splitter = new CellSplitter(delimiter);
    this.held = [];
    if (declared) reading.warnings.add('QUOTE_TITLE_SKIPPED', all[0].number);
    return declared ? all.slice(1) : all;
  }
}
