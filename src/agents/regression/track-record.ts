import * as z from 'zod/mini';
import { damaged } from '../../core/errors.js';
import type { Kernel } from '../../core/kernel/kernel.js';
import { clamp } from '../../core/portable-math.js';
import { count, float32Array, handedOver, int8Array, int32Array } from '../../core/state-schema.js';
import { FULL_BITS, JOIN_WORDS, RowKind, SUMS_PER_ITEM, Sum } from './layout.js';
import { packCalls, packPositions, unpackCalls, unpackPositions } from './packed-columns.js';
import { RowSums } from './row-sums.js';

/** A full position as it is remembered. */
export const FULL = 1 << FULL_BITS;
/** Residuals are kept in this fraction of a standard deviation, so that they can be rounded to 16 bits. */
const RESIDUAL_UNITS = 2048;
const ROWS_AT_ONCE = 16;
/** Between columns, so that one row of all of them does not crowd into one set of the cache. */
const COLUMN_GAP = 64;
/** The record's size is bounded whatever the settings: positions and calls take a byte each. */
const MOST_CELLS = 1 << 28;

const whole = (rows: number) => ROWS_AT_ONCE * Math.ceil(rows / ROWS_AT_ONCE);

/** One security's row in the kernel's memory, while its outcome is awaited. By agent, in `FULL`ths: its position, and its call. */
export interface Row {
  readonly positions: Int8Array;
  readonly calls: Int8Array;
}

export const trackRecordState = z.strictObject({
  limit: count,
  next: count,
  /** See packed-columns.ts. Before format 3, the two arrays held a byte for each row, agent by agent. */
  isPacked: z.optional(z.literal(true)),
  positions: int8Array,
  calls: int8Array,
  residuals: float32Array,
  startsBar: int8Array,
  knownRows: int32Array,
});

/**
 * What every agent asked for over the remembered bars, and what the vote leaves unexplained of the returns that
 * followed. A row is one security at one bar; rows form a ring, and each agent has a column of them.
 */
export class TrackRecord {
  /** The rows that are in use, and the most that may be. */
  rows = 0;
  limit = 0;
  /** Of the column or join last recalled, with a full position and a standard deviation as 1: Σ value × residual, and Σ value². */
  products = 0;
  squares = 0;
  /** By agent: how many of the rows hold its own positions. A rule with no parents is known only since its birth. */
  readonly knownRows: Int32Array;
  readonly sums: RowSums;
  private next = 0;
  private readonly capacity: number;
  private readonly stride: number;
  private readonly positions: Int8Array;
  private readonly calls: Int8Array;
  private readonly joined: Int8Array;
  private readonly residuals: Float32Array;
  private readonly rounded: Int16Array;
  private readonly weighted: Int16Array;
  /** By row, its `RowKind`. */
  private readonly startsBar: Int8Array;

  /** Room that is never written costs no memory. */
  constructor(
    readonly kernel: Kernel,
    private readonly agents: number,
    mostRows: number,
  ) {
    this.capacity = whole(Math.min(mostRows, MOST_CELLS / agents));
    this.stride = this.capacity + COLUMN_GAP;
    this.positions = kernel.allocate(Int8Array, agents * this.stride);
    this.calls = kernel.allocate(Int8Array, agents * this.stride);
    this.joined = kernel.allocate(Int8Array, this.capacity);
    this.residuals = kernel.allocate(Float32Array, this.capacity);
    this.rounded = kernel.allocate(Int16Array, this.capacity);
    this.weighted = kernel.allocate(Int16Array, this.capacity);
    this.startsBar = kernel.allocate(Int8Array, this.capacity);
    this.sums = new RowSums(kernel, this.stride);
    this.knownRows = new Int32Array(agents);
  }

  /** The limit only ever rises, which keeps the ring in order. */
  allow(rows: number): void {
    this.limit = Math.max(this.limit, Math.min(this.capacity, whole(rows)));
  }

  /** Adds one bar's rows, in the place of the oldest once the limit is reached. */
  add(rows: readonly Row[], residuals: Float64Array, endsWithMean = false): void {
    const { agents, knownRows } = this;
    for (let first = 0; first < rows.length; ) {
      const start = this.next === this.limit ? 0 : this.next;
      const count = Math.min(rows.length - first, this.limit - start);
      this.append(rows, first, count, start);
      for (let index = 0; index < count; index++) {
        this.residuals[start + index] = residuals[first + index] * RESIDUAL_UNITS;
        this.round(start + index);
        const isMean = endsWithMean && first + index === rows.length - 1;
        this.startsBar[start + index] = isMean ? RowKind.Mean : first + index === 0 ? RowKind.First : RowKind.Later;
      }
      first += count;
      this.next = start + count;
      this.rows = Math.max(this.rows, this.next);
    }
    const most = this.rows;
    for (let slot = 0; slot < agents; slot++) knownRows[slot] = Math.min(most, knownRows[slot] + rows.length);
  }

  /** Measures the calls of so many agents, at most `MOST_ITEMS`, and recalls the first. */
  measure(first: number, count = 1): void {
    this.sums.total(Sum.Columns, this.callsOf(first), count, this.rounded.byteOffset, 0, whole(this.rows));
    this.recall(0);
  }

  /** Puts the product of two agents' positions, each in a shape, in a place on the list of joins. */
  listJoin(index: number, one: number, oneShape: number, other: number, otherShape: number): void {
    const { joins } = this.sums;
    joins[JOIN_WORDS * index] = one;
    joins[JOIN_WORDS * index + 1] = oneShape;
    joins[JOIN_WORDS * index + 2] = other;
    joins[JOIN_WORDS * index + 3] = otherShape;
  }

  /** Measures the first so many on that list. */
  measureJoins(count: number): void {
    const { rows, sums } = this;
    const { joins, totals } = sums;
    sums.total(Sum.Joins, this.positionsOf(0), count, this.rounded.byteOffset, 0, whole(rows));
    // The rows that round their number up hold no position, which a shape may turn into one.
    const spare = whole(rows) - rows;
    for (let index = 0; index < count; index++) {
      const value =
        (shapedZero(joins[JOIN_WORDS * index + 1]) * shapedZero(joins[JOIN_WORDS * index + 3])) >> FULL_BITS;
      totals[SUMS_PER_ITEM * index + 1] -= spare * value * value;
      totals[SUMS_PER_ITEM * index + 2] -= spare * value;
    }
  }

  /** Sets `products` and `squares` for one of those that were last measured. A join's squares are about its mean. */
  recall(index: number): void {
    const { totals } = this.sums;
    const at = SUMS_PER_ITEM * index;
    const sum = totals[at + 2];
    this.products = totals[at] / (FULL * RESIDUAL_UNITS);
    this.squares = totals[at + 1] / (FULL * FULL) - (sum * sum) / ((this.rows || 1) * FULL * FULL);
  }

  /** Keeps such a product, to be inherited. */
  keepJoin(one: number, oneShape: number, other: number, otherShape: number): void {
    const { kernel, joined, rows } = this;
    kernel.functions.joinColumns(
      this.positionsOf(one),
      oneShape,
      this.positionsOf(other),
      otherShape,
      joined.byteOffset,
      whole(rows),
    );
  }

  /**
   * A quick look at one agent's product with each of `count` others, over the newest `recent` rows or so. For each, it
   * gives Σ product × residual in standard errors, times the root mean square of that other's calls.
   */
  sweep(one: number, first: number, count: number, recent: number): Float64Array {
    const { kernel, rounded, weighted } = this;
    const length = whole(Math.min(recent, this.rows));
    const from = Math.max(0, whole(this.next) - length);
    const to = from + length;
    const squares = kernel.functions.weighResiduals(
      this.callsOf(one),
      rounded.byteOffset,
      weighted.byteOffset,
      from,
      to,
    );
    this.sums.total(Sum.Sweep, this.callsOf(first), count, weighted.byteOffset, from, to);
    const swept = this.sums.totals;
    const scale = squares > 0 ? 1 / (FULL * Math.sqrt(squares)) : 0;
    for (let index = 0; index < count; index++) swept[index] *= scale;
    return swept;
  }

  /** Takes an agent's calls, times a weight, off the residuals. */
  subtract(slot: number, weight: number): void {
    const { residuals, rounded, rows } = this;
    this.kernel.functions.subtractColumn(
      this.callsOf(slot),
      (weight * RESIDUAL_UNITS) / FULL,
      residuals.byteOffset,
      rounded.byteOffset,
      rows,
    );
  }

  forget(slot: number): void {
    this.kernel.functions.clearColumn(this.positionsOf(slot), this.rows);
    this.kernel.functions.clearColumn(this.callsOf(slot), this.rows);
    this.knownRows[slot] = 0;
  }

  /**
   * Gives an agent the past of the join that was last kept. Its calls are its positions less their
   * mean: that of each bar's rows, or with `byBar` false that of all. Returns the last such mean.
   */
  inherit(slot: number, knownRows: number, byBar: boolean): number {
    const { kernel, joined, rows } = this;
    const startsBar = byBar ? this.startsBar.byteOffset : 0;
    this.knownRows[slot] = knownRows;
    return kernel.functions.inheritColumn(
      joined.byteOffset,
      this.positionsOf(slot),
      this.callsOf(slot),
      startsBar,
      rows,
    );
  }

  saveState(): z.infer<typeof trackRecordState> {
    const { limit, next, rows, knownRows } = this;
    const columns = this.columnsOf(this.positions);
    const [positions, calls] = [packPositions(columns), packCalls(this.columnsOf(this.calls), columns)];
    handedOver.add(positions).add(calls);
    const [residuals, startsBar] = [this.residuals.subarray(0, rows), this.startsBar.subarray(0, rows)];
    return { limit, next, isPacked: true, positions, calls, residuals, startsBar, knownRows };
  }

  loadState(state: z.infer<typeof trackRecordState>): void {
    const { limit, next, isPacked, residuals, startsBar, knownRows } = state;
    const { agents } = this;
    const rows = residuals.length;
    const fits = isPacked || [state.positions, state.calls].every(({ length }) => length === agents * rows);
    if (
      !fits ||
      startsBar.length !== rows ||
      knownRows.length !== agents ||
      limit % ROWS_AT_ONCE !== 0 ||
      !(next <= rows && rows <= limit && limit <= this.capacity)
    )
      throw damaged("its agents' track record does not fit its settings");
    Object.assign(this, { limit, next, rows });
    const [positions, calls] = [this.columnsOf(this.positions), this.columnsOf(this.calls)];
    if (isPacked) {
      unpackPositions(state.positions, positions);
      unpackCalls(state.calls, calls, positions);
    }
    for (let slot = 0; !isPacked && slot < agents; slot++) {
      positions[slot].set(state.positions.subarray(slot * rows, (slot + 1) * rows));
      calls[slot].set(state.calls.subarray(slot * rows, (slot + 1) * rows));
    }
    this.residuals.set(residuals);
    this.startsBar.set(startsBar);
    this.knownRows.set(knownRows);
    for (let row = 0; row < rows; row++) this.round(row);
  }

  /** As the kernel rounds: to the nearest, with a tie to the even. */
  private round(row: number): void {
    const magic = 12_582_912;
    this.rounded[row] = clamp(Math.fround(this.residuals[row] + magic) - magic, -32_768, 32_767);
  }

  private columnsOf(cells: Int8Array): Int8Array[] {
    const { agents, stride, rows } = this;
    return Array.from({ length: agents }, (_, slot) => cells.subarray(slot * stride, slot * stride + rows));
  }

  private positionsOf(slot: number): number {
    return this.positions.byteOffset + slot * this.stride;
  }

  private callsOf(slot: number): number {
    return this.calls.byteOffset + slot * this.stride;
  }

  /** Writes `count` of the rows, from `first` on, into the columns from row `start` on. */
  private append(rows: readonly Row[], first: number, count: number, start: number): void {
    const { kernel, stride, agents } = this;
    const list = kernel.reserve('rows', count);
    for (let index = 0; index < count; index++) list[index] = rows[first + index].positions.byteOffset;
    kernel.functions.appendRows(list.byteOffset, count, this.positionsOf(0) + start, stride, agents);
    for (let index = 0; index < count; index++) list[index] = rows[first + index].calls.byteOffset;
    kernel.functions.appendRows(list.byteOffset, count, this.callsOf(0) + start, stride, agents);
  }
}

/** What a shape makes of no position: see `SHARP_CODE`. */
function shapedZero(shape: number): number {
  const isThresholdBelowZero = (shape & 128) !== 0;
  return (shape << (isThresholdBelowZero ? 16 : 8)) >> 24;
}
