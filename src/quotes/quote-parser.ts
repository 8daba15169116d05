import { CsvRows } from './csv/csv-rows.js';
import { JsonRows } from './json/json-rows.js';
import { describeLayout, type QuoteLayout, type TextLayout } from './layout.js';
import type { Reading } from './reading.js';
import type { Row } from './table/row.js';
import type { Entry, RowReader } from './table/row-reader.js';
import { TableReader, type Urgency } from './table/table-reader.js';
import { ByteDecoder } from './text/byte-decoder.js';

/** Rows that a library has already cut into cells. */
export interface Cells {
  format: 'xlsx' | 'parquet';
  rows: Row[];
}

export type Chunk = string | Uint8Array | Cells;

/** A header may start with a bracket too, as in "[Date]". */
const JSON_START = /^(?:\{|\[\s*(?:[-{["\]\d]|null))/;
const UNDECIDED = /^(?:\[\s*(?:n|nu|nul)?)?$/;
const LONGEST_UNDECIDED = 1000;

/** Takes text, bytes or cells, cut anywhere, to entries in the order of the file. */
export class QuoteParser {
  /** If set, it gets the rows, which are then not read as quotes. */
  divert: ((row: Row) => void) | undefined;
  private readonly decoder: ByteDecoder;
  /** The first text, while it does not show its format. */
  private start = '';
  private text: CsvRows | JsonRows | undefined;
  private format: QuoteLayout['format'] = 'csv';
  private table: TableReader | undefined;

  constructor(
    readonly reading: Reading,
    private readonly mostHeld: number,
  ) {
    this.decoder = new ByteDecoder(reading);
  }

  /** Undefined until the layout is settled. */
  get rowReader(): RowReader | undefined {
    return this.table?.rowReader;
  }

  get textLayout(): TextLayout {
    const { format, delimiter = '' } = this;
    return { format, encoding: this.decoder.encoding, delimiter, decimal: this.rowReader?.prices.decimal };
  }

  get layout(): QuoteLayout | undefined {
    return this.rowReader && describeLayout(this.rowReader.firstPlan, this.textLayout);
  }

  /** The number of the line that has not ended yet. */
  get nextLine(): number {
    return this.text?.nextLine ?? 1;
  }

  get hasUnfinishedLine(): boolean {
    return this.decoder.isHolding || this.text?.hasUnfinishedLine === true;
  }

  /** The characters that wait to be parsed as one piece of JSON. */
  get heldText(): number {
    return this.text instanceof JsonRows ? this.text.heldText : 0;
  }

  async push(chunk: Chunk): Promise<void> {
    if (typeof chunk === 'string') return this.pushText(chunk, false);
    if (!('rows' in chunk)) return this.pushText(await this.decoder.decode(chunk, false, this.nextLine), false);
    this.format = chunk.format;
    this.reading.warnings.unit = chunk.format === 'xlsx' ? 'row' : 'record';
    for (const row of chunk.rows) this.pushRow(row);
  }

  /** Goes by the rows so far, rather than wait for a full sample. After `end`, nothing more may be pushed. */
  async settle(urgency: Urgency): Promise<void> {
    const isText = this.text !== undefined || this.format === 'csv';
    if (urgency === 'end' && isText)
      this.pushText(await this.decoder.decode(new Uint8Array(0), true, this.nextLine), true);
    this.text?.settle(urgency);
    (urgency === 'end' && !this.divert ? this.openTable() : this.table)?.settle(urgency);
  }

  /** Numbers the text to come from this line on. False unless it is delimited text, pushed up to a line end. */
  skipToLine(line: number): boolean {
    if (!(this.text instanceof CsvRows) || this.hasUnfinishedLine) return false;
    this.text.lines.nextLine = line;
    return true;
  }

  /** The entries made since the last call, which includes those before a refused row. */
  take(): Entry[] {
    return this.table?.take() ?? [];
  }

  private get delimiter(): string | undefined {
    return this.text instanceof CsvRows ? this.text.delimiter : undefined;
  }

  private pushText(text: string, isLast: boolean): void {
    let ready = text;
    if (!this.text) {
      this.start += text;
      const visible = this.start.trimStart();
      if (!isLast && UNDECIDED.test(visible) && this.start.length < LONGEST_UNDECIDED) return;
      const onRow = (row: Row) => this.pushRow(row);
      if (JSON_START.test(visible) && this.reading.settings.skipLines === 0) this.format = 'json';
      this.text = this.format === 'json' ? new JsonRows(this.reading, onRow) : new CsvRows(this.reading, onRow);
      ready = this.format === 'json' ? visible : this.start;
      this.start = '';
    }
    this.text.push(ready);
  }

  private pushRow(row: Row): void {
    if (this.divert) this.divert(row);
    else this.openTable().push(row);
  }

  private openTable(): TableReader {
    this.table ??= new TableReader(this.reading, this.delimiter ?? ',', this.mostHeld);
    return this.table;
  }
}
