import { describeLayout, type QuoteLayout } from '../layout.js';
import { SAMPLE_ROWS } from '../limits.js';
import type { Reading } from '../reading.js';
import type { Entry, RowReader } from '../table/row-reader.js';
import { TableReader, type Urgency } from '../table/table-reader.js';
import { declaredDelimiter, detectDelimiter } from '../text/delimiter.js';
import { type Line, LineSplitter } from '../text/line-splitter.js';
import { unwrapLine } from '../text/spreadsheet-marks.js';
import { RecordSplitter } from './record-splitter.js';

/** Takes text or bytes, cut anywhere, through lines and cells to entries in the order of the file. */
export class QuoteParser {
  readonly lines: LineSplitter;
  /** Lines that wait for the delimiter to be known. */
  private held: Line[] = [];
  private stages: { records: RecordSplitter; table: TableReader } | undefined;

  constructor(
    readonly reading: Reading,
    private readonly mostHeld: number,
  ) {
    this.lines = new LineSplitter(reading);
  }

  /** Undefined until the layout is settled. */
  get rowReader(): RowReader | undefined {
    return this.stages?.table.rowReader;
  }

  get layout(): QuoteLayout | undefined {
    if (!this.stages || !this.rowReader) return undefined;
    return describeLayout(this.rowReader, { encoding: this.lines.encoding, delimiter: this.stages.records.delimiter });
  }

  push(chunk: string | Uint8Array): Promise<void> {
    return this.pushLines(this.lines.push(chunk));
  }

  /** Goes by the rows so far, rather than wait for a full sample. After `end`, nothing more may be pushed. */
  async settle(urgency: Urgency): Promise<void> {
    await this.pushLines(urgency === 'end' ? this.lines.end() : [], urgency);
    if (urgency === 'end') this.stages?.records.end();
    this.stages?.table.settle(urgency);
  }

  /** The entries made since the last call, which includes those before a refused row. */
  take(): Entry[] {
    return this.stages?.table.take() ?? [];
  }

  private async pushLines(written: Line[], urgency?: Urgency): Promise<void> {
    const lines = written.map(unwrapLine);
    const ready = this.stages ? lines : this.holdForDelimiter(lines, urgency);
    const { stages } = this;
    await stages?.records.split(ready, (row) => stages.table.push(row));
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
    this.stages = {
      records: new RecordSplitter(reading, delimiter),
      table: new TableReader(reading, delimiter, this.mostHeld),
    };
    this.held = [];
    if (declared) reading.warnings.add('QUOTE_TITLE_SKIPPED', all[0].number);
    return declared ? all.slice(1) : all;
  }
}
