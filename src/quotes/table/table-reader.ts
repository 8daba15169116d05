import { AdaptiveMarketError } from '../../core/errors.js';
import { MAX_BLANK_ROWS, MAX_COLUMNS, SAMPLE_ROWS } from '../limits.js';
import { option, quoted, type Reading } from '../reading.js';
import { findHead, type Head, looksLikeHeader } from './header.js';
import { dateFromAbove, dateFromName } from './implied-dates.js';
import { planSideBySide } from './plan-side-by-side.js';
import { planTable } from './plan-table.js';
import { type Row, widthOf } from './row.js';
import { type Entry, RowReader } from './row-reader.js';
import { Sample } from './sample.js';
import { findSideBySide } from './shape.js';
import type { TablePlan } from './table-plan.js';

/** Refusals that later rows may overturn. */
const PROVISIONAL = /^QUOTE_(?:AMBIGUOUS_DATE|AMBIGUOUS_NUMBER|NO_BARS)$/;

/** A file may be double spaced, or more, however long it is. */
const BLANKS_PER_ROW = 3;

/**
 * How hard to try for a layout. `early` takes one if the rows settle it, `now` refuses if they leave it open, and
 * `end` also refuses if there are no rows.
 */
export type Urgency = 'early' | 'now' | 'end';

/** The first rows in full, and as many from all over the rest. */
function spread(rows: readonly Row[]): Row[] {
  const stride = Math.ceil(rows.length / SAMPLE_ROWS);
  return rows.filter((_, index) => index < SAMPLE_ROWS || index % stride === 0 || index === rows.length - 1);
}

/** Holds rows back until they settle the layout, and from then on turns them into entries as they come. */
export class TableReader {
  rowReader: RowReader | undefined;
  private held: Row[] = [];
  private nextAttempt = SAMPLE_ROWS;
  private entries: Entry[] = [];
  private addDate: ((row: Row) => Row) | undefined;
  /** Blank rows are reported only once another follows, since those at the end take nothing away. */
  private blanks = { line: 0, count: 0, allowed: MAX_BLANK_ROWS };

  constructor(
    private readonly reading: Reading,
    private readonly delimiter: string,
    private readonly mostHeld: number,
  ) {}

  push(row: Row): void {
    if (row.cells.length > MAX_COLUMNS) {
      const message = `the row has more than the limit of ${MAX_COLUMNS} columns. Split the table, or export it with a column of symbols.`;
      throw this.reading.error('QUOTE_TOO_MANY_COLUMNS', row.line, message);
    }
    if (row.cells[0] === '' && widthOf(row) === 0) {
      if (this.blanks.count++ === 0) this.blanks.line = row.line;
      if (--this.blanks.allowed > 0) return;
      const message = `the rows up to here are nearly all blank: over the limit of ${MAX_BLANK_ROWS}. Download the quotes again.`;
      throw this.reading.error('QUOTE_FILE_TOO_LARGE', row.line, message);
    }
    this.blanks.allowed += BLANKS_PER_ROW;
    for (; this.blanks.count > 0; this.blanks.count--)
      this.reading.warnings.add('QUOTE_BLANK_SKIPPED', this.blanks.line++);
    if (this.rowReader) this.convert(this.addDate?.(row) ?? row);
    else if (this.held.push(row) >= this.nextAttempt) {
      this.nextAttempt = Math.min(this.nextAttempt * 2, this.mostHeld);
      this.settle(this.held.length >= this.mostHeld ? 'now' : 'early');
    }
  }

  /** The entries made since the last call. */
  take(): Entry[] {
    return this.entries.splice(0);
  }

  settle(urgency: Urgency): void {
    if (this.rowReader) return;
    this.refuseMarkup();
    this.addDate = dateFromName(this.held, this.reading);
    const held = this.addDate ? this.held.map(this.addDate) : this.held;
    const head = findHead(held, this.reading);
    if (!head) {
      if (urgency === 'end' || this.held.length >= SAMPLE_ROWS) throw this.noTable();
      return;
    }
    const rows = held.slice(head.start);
    const plan = this.tryPlan(head, spread(rows), urgency === 'end' || urgency === 'now' ? rows : undefined);
    if (!plan) return;
    for (const note of plan.notes) this.reading.warnings.add(...note);
    this.rowReader = new RowReader(plan, this.reading);
    this.held = [];
    const repeatDate = dateFromAbove(rows, plan);
    this.addDate ??= repeatDate;
    for (const row of rows) this.convert(repeatDate?.(row) ?? row);
  }

  private convert(row: Row): void {
    const entry = this.rowReader?.read(row);
    if (entry) this.entries.push(entry);
  }

  /** With `all`, which is consulted only where the sample leaves something open, there is no further try. */
  private tryPlan(head: Head, sample: Row[], all: Row[] | undefined): TablePlan | undefined {
    // Below a further header the columns may be others.
    const joint = sample.findIndex((row) => looksLikeHeader(row) && row.cells.join() !== head.header?.cells.join());
    const attempts = [
      joint > 0 ? sample.slice(0, joint) : sample,
      ...(all && (joint > 0 || all.length > sample.length) ? [all] : []),
    ];
    for (const rows of attempts) {
      try {
        const whole = new Sample(head, rows, this.reading);
        const shape = findSideBySide(whole);
        return shape ? planSideBySide(shape, this.delimiter) : planTable(whole, this.delimiter);
      } catch (error) {
        const isProvisional = error instanceof AdaptiveMarketError && PROVISIONAL.test(error.code);
        if (!isProvisional || (all && rows === attempts.at(-1))) throw error;
      }
    }
    return undefined;
  }

  /** A failed download often leaves the server's answer in the file. */
  private refuseMarkup(): void {
    const [first] = this.held;
    const start = first?.cells.join(this.delimiter) ?? '';
    if (!/^(?:<[!?]|<html|<table)/i.test(start)) return;
    const cause = `this is a web page or XML, not a table: it starts with ${quoted(start)}`;
    throw this.reading.error('QUOTE_NOT_A_TABLE', first.line, `${cause}. Download the quotes as CSV.`);
  }

  private noTable(): Error {
    const [first] = this.held;
    const { reading } = this;
    if (!first)
      return reading.error('QUOTE_FILE_EMPTY', undefined, 'there is nothing in it. Download the quotes again.');
    const json = this.held.find(({ cells }) => /^(?:\{|\[\s*(?:[{[]|$))/.test(cells[0]));
    if (json) {
      const cause = `JSON starts here, but there is other text before it: ${quoted(first.cells.join(this.delimiter))}`;
      return reading.error('QUOTE_NOT_A_TABLE', json.line, `${cause}. Remove all that is not JSON.`);
    }
    const last = this.held[this.held.length - 1];
    if (looksLikeHeader(last)) {
      return reading.error(
        'QUOTE_NO_BARS',
        last.line,
        'there is a header but no row below it. Download the quotes again.',
      );
    }
    return reading.error(
      'QUOTE_NOT_A_TABLE',
      last.line,
      `no row up to here has a date and a price; this one is ${quoted(last.cells.join(this.delimiter))}. If it is ` +
        `meant to, set the option ${option('delimiter')}, ${option('dateFormat')} or ${option('skipLines')}.`,
    );
  }
}
