import { SAMPLE_ROWS } from '../limits.js';
import { option, type Reading } from '../reading.js';
import type { Row } from '../table/row.js';
import type { Urgency } from '../table/table-reader.js';
import { declaredDelimiter, detectDelimiter } from '../text/delimiter.js';
import { type Line, LineSplitter } from '../text/line-splitter.js';
import { unwrapLine } from '../text/spreadsheet-marks.js';
import { isCutShort } from './cut-row.js';
import { RecordSplitter, type Unquote } from './record-splitter.js';

const ROWS_COMPARED = 200;

/** Takes delimited text, cut anywhere, through lines to rows of cells. */
export class CsvRows {
  readonly lines: LineSplitter;
  /** Lines that wait for the delimiter to be known. */
  private held: Line[] = [];
  private records: RecordSplitter | undefined;
  private recent: Row[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly onRow: (row: Row) => void,
    private readonly unquote: Unquote | undefined,
  ) {
    this.lines = new LineSplitter(reading);
  }

  get delimiter(): string | undefined {
    return this.records?.delimiter;
  }

  get nextLine(): number {
    return this.lines.nextLine;
  }

  get hasUnfinishedLine(): boolean {
    return this.lines.hasUnfinishedLine;
  }

  push(text: string): Promise<void> {
    return this.pushLines(this.lines.push(text));
  }

  async settle(urgency: Urgency): Promise<void> {
    const unended = urgency === 'end' ? this.lines.end() : undefined;
    await this.pushLines(unended ? [unended] : [], urgency, unended?.number);
    if (urgency !== 'end') return;
    if (unended && this.records?.opensAt === unended.number && this.mayDrop(2)) this.noteCut(unended.number);
    else this.records?.end();
  }

  private async pushLines(written: Line[], urgency?: Urgency, unended?: number): Promise<void> {
    const lines = written.map(unwrapLine);
    const ready = this.records ? lines : this.holdForDelimiter(lines, urgency);
    await this.records?.split(ready, (row) => {
      if (row.line === unended && this.mayDrop(0) && isCutShort(row, this.recent.slice(-ROWS_COMPARED))) {
        return this.noteCut(row.line);
      }
      if (this.recent.push(row) > 2 * ROWS_COMPARED) this.recent = this.recent.slice(-ROWS_COMPARED);
      this.onRow(row);
    });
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
    this.records = new RecordSplitter(reading, delimiter, this.unquote);
    this.held = [];
    if (declared) reading.warnings.add('QUOTE_TITLE_SKIPPED', all[0].number);
    return declared ? all.slice(1) : all;
  }
}
