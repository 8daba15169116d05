import { didYouMean } from '../../core/nearest-match.js';
import { printable, quoted, type Reading } from '../reading.js';
import type { ReadSettings } from '../settings.js';
import { bareName, type Meaning, meaningOf, meaningsOf } from './column-name.js';
import type { Head } from './header.js';
import type { Row } from './row.js';

export type GivenField = Exclude<keyof ReadSettings['columns'], 'custom'>;

const NAMES_LISTED = 12;

/** Rows of data with the names above them, from which the layout is detected. */
export class Sample {
  /** Empty for a column without a name. */
  readonly names: string[];
  readonly meanings: (Meaning | undefined)[];
  /** The index of every column that may be read. */
  readonly columns: number[];

  constructor(
    readonly head: Head,
    readonly rows: readonly Row[],
    readonly reading: Reading,
    part?: Pick<Sample, 'columns' | 'names' | 'meanings'>,
  ) {
    if (part) {
      ({ columns: this.columns, names: this.names, meanings: this.meanings } = part);
      return;
    }
    const width = rows.reduce((widest, { cells }) => Math.max(widest, cells.length), head.names.length);
    this.columns = Array.from({ length: width }, (_, column) => column);
    this.names = this.columns.map((column) => this.stackedDateName(column) ?? this.nameWithSide(column));
    this.meanings = meaningsOf(this.names);
  }

  /** Only these columns, under these names, as if they were the whole table. */
  part(fields: ReadonlyMap<number, string>, rows: readonly Row[]): Sample {
    const names = this.names.map((_, column) => fields.get(column) ?? '');
    const meanings = names.map((name) => (name === '' ? undefined : meaningOf(name)));
    return new Sample(this.head, rows, this.reading, { columns: [...fields.keys()], names, meanings });
  }

  /** The column that the options give for a field: undefined if they leave it open, null if they rule it out. */
  given(field: GivenField): number | null | undefined {
    const choice = this.reading.settings.columns[field];
    return choice === undefined || choice === null ? choice : this.resolve(choice, field);
  }

  resolve(choice: string | number, field: string): number {
    const wanted = bareName(String(choice)).toLowerCase();
    const column =
      typeof choice === 'number' ? choice - 1 : this.names.findIndex((name) => name.toLowerCase() === wanted);
    if (column >= 0 && column < this.names.length) return column;
    const names = this.names.filter(Boolean).map((name) => printable(name));
    throw this.reading.error(
      'QUOTE_COLUMN_NOT_FOUND',
      this.headerLine,
      `there is no column ${typeof choice === 'number' ? choice : quoted(choice)} for the ${field}. ` +
        `The columns are ${this.list(this.columns)}.${typeof choice === 'string' ? didYouMean(choice, names) : ''}`,
    );
  }

  get headerLine(): number {
    return (this.head.header ?? this.rows[0]).line;
  }

  /** The columns as a message names them: `2 "Open", 3 "High"`. */
  list(columns: readonly number[]): string {
    const labels = columns
      .slice(0, NAMES_LISTED)
      .map((column) => `${column + 1} ${quoted(this.names[column] || (this.rows[0].cells[column] ?? ''))}`);
    return labels.join(', ') + (columns.length > NAMES_LISTED ? ', …' : '');
  }

  /** A stacked header may say "bid" or "ask" above names such as "Close". */
  private nameWithSide(column: number): string {
    const name = bareName(this.head.names[column] ?? '');
    const level = this.head.others.find(({ cells }) => /^(?:bid|ask)$/i.test(cells[column] ?? ''));
    return level && name !== '' ? `${level.cells[column]} ${name}` : name;
  }

  /** A data frame with stacked headers names its index on a row of its own, below the others. */
  private stackedDateName(column: number): string | undefined {
    const last = this.head.others.at(-1);
    if (column !== 0 || !last || last.line < (this.head.header?.line ?? Infinity)) return undefined;
    const [name, ...rest] = last.cells;
    return meaningOf(name)?.kind === 'date' && rest.every((cell) => cell === '') ? name : undefined;
  }
}
