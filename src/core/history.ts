import * as z from 'zod/mini';
import { damaged } from './errors.js';
import { count, float64Array, handedOver } from './state-schema.js';

const FIRST_ROWS = 512;
/** `at` seldom needs it, and V8 drops its fast code where that first meets a property such as `Number.NaN`. */
const NO_VALUE = Number.NaN;

/** One number for each bar. Bars count from 1. */
export interface Column {
  /** NaN where there is no value, or the bar is not (or no longer) kept. */
  at(bar: number): number;
}

export const historyState = z.strictObject({ lastBar: count, columns: z.record(z.string(), float64Array) });

class RingColumn implements Column {
  values: Float64Array;

  constructor(
    private readonly history: History,
    rows: number,
  ) {
    this.values = new Float64Array(rows).fill(Number.NaN);
  }

  at(bar: number): number {
    const { firstBar, lastBar, newestRow, capacity } = this.history;
    if (!(bar >= firstBar && bar <= lastBar)) return NO_VALUE;
    const row = newestRow - (lastBar - bar);
    return this.values[row < 0 ? row + capacity : row];
  }

  /** Sets the value of the newest bar. */
  set(value: number): void {
    this.values[this.history.newestRow] = value;
  }
}

export type WritableColumn = Column & { set(value: number): void };

class SparseColumn implements WritableColumn {
  constructor(
    public ring: RingColumn | undefined,
    private readonly create: () => RingColumn,
  ) {}

  at(bar: number): number {
    return this.ring ? this.ring.at(bar) : NO_VALUE;
  }

  set(value: number): void {
    if (!Number.isNaN(value)) this.ring ??= this.create();
    this.ring?.set(value);
  }
}

/** Named columns that hold the last `capacity` bars. Memory grows with use, up to that bound. */
export class History {
  /** The newest bar; 0 before the first. */
  lastBar = 0;
  /** The oldest bar still kept. */
  firstBar = 1;
  newestRow = 0;
  private rows: number;
  private readonly byName = new Map<string, RingColumn>();
  private readonly columns: RingColumn[] = [];
  private readonly sparse = new Map<string, SparseColumn>();

  constructor(readonly capacity: number) {
    this.rows = Math.min(capacity, FIRST_ROWS);
  }

  /** The column of that name, made on first use. */
  column(name: string): WritableColumn {
    return this.ring(name);
  }

  /** The same, but it takes no memory until it has a value. */
  sparseColumn(name: string): WritableColumn {
    const column = this.sparse.get(name) ?? new SparseColumn(this.byName.get(name), () => this.ring(name));
    this.sparse.set(name, column);
    return column;
  }

  /** Several, by their names after a common prefix. As an object literal, they would cost the second model V8's fast code. */
  columnsOf<Name extends string>(names: readonly Name[], prefix = ''): Record<Name, WritableColumn> {
    return Object.fromEntries(names.map((name) => [name, this.column(prefix + name)])) as Record<Name, WritableColumn>;
  }

  has(name: string): boolean {
    return this.byName.has(name);
  }

  /** Starts a new bar, with no value in any column. */
  advance(): void {
    this.moveTo(this.lastBar + 1);
    const { columns, newestRow } = this;
    for (let index = 0; index < columns.length; index++) columns[index].values[newestRow] = Number.NaN;
  }

  /** Calls `visit` with each kept bar in turn as the newest, so that a new column can be filled in for the past. */
  revisit(visit: () => void): void {
    const { firstBar, lastBar } = this;
    for (let bar = firstBar; bar <= lastBar; bar++) {
      this.lastBar = bar;
      this.newestRow = (bar - 1) % this.capacity;
      visit();
    }
  }

  saveState(): z.infer<typeof historyState> {
    const kept = this.lastBar - this.firstBar + 1;
    const oldestRow = (this.firstBar - 1) % this.capacity;
    const oldestFirst = ({ values }: RingColumn) => {
      const ordered = new Float64Array(kept);
      ordered.set(values.subarray(oldestRow, kept));
      ordered.set(values.subarray(0, oldestRow), kept - oldestRow);
      handedOver.add(ordered);
      return ordered;
    };
    const names = [...this.byName.keys()].sort();
    return {
      lastBar: this.lastBar,
      columns: Object.fromEntries(names.map((name) => [name, oldestFirst(this.ring(name))])),
    };
  }

  loadState({ lastBar, columns }: z.infer<typeof historyState>): void {
    const kept = Math.min(lastBar, this.capacity);
    for (const [name, saved] of Object.entries(columns)) {
      if (saved.length !== kept) throw damaged(`its history of "${name}" has the wrong length`);
    }
    this.moveTo(lastBar);
    for (const [name, { values }] of this.byName) if (!Object.hasOwn(columns, name)) values.fill(Number.NaN);
    const oldestRow = (this.firstBar - 1) % this.capacity;
    for (const [name, saved] of Object.entries(columns)) {
      const { values } = this.ring(name);
      values.set(saved.subarray(0, kept - oldestRow), oldestRow);
      values.set(saved.subarray(kept - oldestRow));
    }
  }

  private ring(name: string): RingColumn {
    let column = this.byName.get(name);
    if (!column) {
      column = new RingColumn(this, this.rows);
      this.byName.set(name, column);
      this.columns.push(column);
      const sparse = this.sparse.get(name);
      if (sparse) sparse.ring = column;
    }
    return column;
  }

  private moveTo(bar: number): void {
    this.lastBar = bar;
    this.firstBar = Math.max(1, bar - this.capacity + 1);
    this.newestRow = Math.max(0, bar - 1) % this.capacity;
    if (bar <= this.rows || this.rows === this.capacity) return;
    this.rows = Math.min(this.capacity, 2 * bar);
    for (const column of this.columns) {
      // Rows are blanked as bars reach them, and until then take no real memory.
      const grown = new Float64Array(this.rows);
      grown.set(column.values);
      column.values = grown;
    }
  }
}
