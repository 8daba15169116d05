import { MAX_LINE_LENGTH, MAX_QUOTED_LINES } from '../limits.js';
import type { Reading } from '../reading.js';
import { looksLikeData } from '../table/header.js';
import type { Row } from '../table/row.js';
import { splitAtBlanks } from '../text/delimiter.js';
import type { Line } from '../text/line-splitter.js';
import { bareCell, withoutPadding } from '../text/spreadsheet-marks.js';

type Quoting = 'none' | 'closed' | 'open' | 'stray';

/** How a record uses quotes. Only one at the start of a cell opens it, and after the closing one the cell must end. */
function quotingOf(text: string, delimiter: string): Quoting {
  let quoting: Quoting = 'none';
  for (let opening = text.indexOf('"'); opening >= 0; ) {
    let before = opening - 1;
    while (text[before] === ' ') before--;
    if (before >= 0 && text[before] !== delimiter) return 'stray';
    let closing = text.indexOf('"', opening + 1);
    while (closing >= 0 && text[closing + 1] === '"') closing = text.indexOf('"', closing + 2);
    if (closing < 0) return 'open';
    let after = closing + 1;
    while (text[after] === ' ') after++;
    if (after < text.length && text[after] !== delimiter) return 'stray';
    quoting = 'closed';
    opening = text.indexOf('"', after);
  }
  return quoting;
}

/** For a record with a quote inside a cell, as in `12" pipe` or the `="007"` of spreadsheets. */
function splitLeniently(text: string, delimiter: string): string[] {
  const masked = text.replace(/"[^"]*"/g, (part, start: number) =>
    start === 0 || ` =${delimiter}`.includes(text[start - 1]) ? part.replaceAll(delimiter, '\0') : part,
  );
  return masked.split(delimiter).map((cell) =>
    cell
      .replaceAll('\0', delimiter)
      .trim()
      .replace(/^=?"([^"]*)"$/, '$1'),
  );
}

/** For a record whose quotes all close, so that every other piece between them is a cell. */
function splitQuoted(text: string, delimiter: string): string[] {
  const cells = [''];
  const pieces = text.split('"');
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index];
    if (index % 2 === 1) {
      let cell = piece;
      for (; pieces[index + 1] === '' && index + 2 < pieces.length; index += 2) cell += `"${pieces[index + 2]}`;
      cells[cells.length - 1] = cell.trim();
    } else if (piece === delimiter) cells.push('');
    else if (piece !== '') {
      const [first, ...others] = piece.split(delimiter).map(bareCell);
      cells[cells.length - 1] += first;
      for (const cell of others) cells.push(cell);
    }
  }
  return cells;
}

/** Cuts records with escaped quotes into cells. Node passes fast-csv, which has no build for browsers. */
export type Unquote = (records: readonly string[], delimiter: string) => Promise<string[][]>;

/**
 * Cuts lines into cells. `unquote` gets only records whose quotes are known to close, since on others fast-csv
 * takes quadratic time or merges rows. A line without escaped quotes needs only `split`, which is many times faster.
 */
export class RecordSplitter {
  /** A record whose last cell is in quotes that go on in the next line. */
  private open: (Line & { lines: number }) | undefined;

  constructor(
    private readonly reading: Reading,
    readonly delimiter: string,
    private readonly unquote: Unquote | undefined,
  ) {}

  /** Hands on the rows before a faulty record, and only then refuses it. */
  async split(lines: readonly Line[], onRow: (row: Row) => void): Promise<void> {
    const { delimiter } = this;
    const rows: Row[] = [];
    const quoted = new Map<Row, string>();
    let isUnclosed = false;
    for (const line of lines) {
      isUnclosed = this.open !== undefined && this.runsAway(this.open, line);
      if (isUnclosed) break;
      const text = this.open ? `${this.open.text} ${line.text}` : withoutPadding(line.text, delimiter);
      const row: Row = { cells: [], line: this.open?.number ?? line.number };
      const quoting = delimiter === ' ' ? 'none' : quotingOf(text, delimiter);
      this.open = quoting === 'open' ? { text, number: row.line, lines: (this.open?.lines ?? 0) + 1 } : undefined;
      if (this.open) continue;
      if (quoting === 'closed' && !(this.unquote && text.includes('""'))) row.cells = splitQuoted(text, delimiter);
      else if (quoting === 'closed') quoted.set(row, text);
      else row.cells = quoting === 'stray' ? splitLeniently(text, delimiter) : this.splitPlain(text);
      rows.push(row);
    }
    if (quoted.size > 0) await this.fillQuoted(quoted);
    for (const row of rows) onRow(row);
    if (isUnclosed) this.end();
  }

  /** The line on which a quote opens that is not closed yet. */
  get opensAt(): number | undefined {
    return this.open?.number;
  }

  end(): void {
    if (!this.open) return;
    const message = 'a quote (") opens here and is not closed. Remove it, or close it.';
    throw this.reading.error('QUOTE_UNCLOSED_QUOTE', this.open.number, message);
  }

  private splitPlain(text: string): string[] {
    const cells = this.delimiter === ' ' ? splitAtBlanks(text) : text.split(this.delimiter);
    for (let index = 0; index < cells.length; index++) cells[index] = bareCell(cells[index]);
    return cells.length > 0 ? cells : [''];
  }

  /** A line that starts like a bar is one, and must not vanish between two stray quotes. */
  private runsAway(open: Line & { lines: number }, { text, number }: Line): boolean {
    if (open.lines >= MAX_QUOTED_LINES || open.text.length + text.length > MAX_LINE_LENGTH) return true;
    const isBar = (part: string) => looksLikeData({ cells: this.splitPlain(part.replaceAll('"', '')), line: number });
    // What follows the closing quote is the rest of this record, which holds the bar if the cell comes before it.
    const closesCell = quotingOf(`${open.text} ${text}`, this.delimiter) === 'closed' && !isBar(open.text);
    return isBar(closesCell ? text.slice(0, text.indexOf('"')) : text);
  }

  private async fillQuoted(quoted: Map<Row, string>): Promise<void> {
    const parsed = (await this.unquote?.([...quoted.values()], this.delimiter).catch(() => [])) ?? [];
    let index = 0;
    for (const [row, text] of quoted) {
      row.cells = parsed.length === quoted.size ? parsed[index++] : splitQuoted(text, this.delimiter);
    }
  }
}
