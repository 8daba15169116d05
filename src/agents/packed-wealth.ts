import { WEALTH_ROWS, wealthRow } from './agent-columns.js';

/** How many entries the packed wealth of agents born at these bars has. */
export function packedLength(birthBars: Int32Array, bar: number): number {
  let entries = 0;
  for (let slot = 0; slot < birthBars.length; slot++) entries += Math.min(WEALTH_ROWS, bar - birthBars[slot] + 1);
  return entries;
}

/**
 * Smoothed wealth as it is stored: bar by bar from the newest, and in each bar only the agents that were alive, by slot.
 * Most agents are young, so most of the ring is not worth storing. This walks through it once, copying to or from the ring.
 */
export class PackedWealth {
  /** The rows that have been walked through. */
  rows = 0;
  private position = 0;
  /** The first `count` entries are the slots in the next row. */
  private readonly alive: Int32Array;
  private count: number;

  constructor(
    private readonly packed: Float64Array,
    private readonly birthBars: Int32Array,
    readonly bar: number,
  ) {
    this.count = birthBars.length;
    this.alive = new Int32Array(this.count);
    for (let slot = 0; slot < this.count; slot++) this.alive[slot] = slot;
  }

  packFrom(ring: Float64Array): void {
    const { packed, alive } = this;
    for (; this.rows < WEALTH_ROWS; this.nextRow()) {
      const { row, position, count } = this;
      for (let index = 0; index < count; index++) packed[position + index] = ring[row + alive[index]];
    }
  }

  /** Goes on until `rows` rows in all are done. */
  unpackInto(ring: Float64Array, rows: number): void {
    const { packed, alive } = this;
    for (; this.rows < rows; this.nextRow()) {
      const { row, position, count } = this;
      for (let index = 0; index < count; index++) ring[row + alive[index]] = packed[position + index];
    }
  }

  private get row(): number {
    return wealthRow(this.bar - this.rows, this.alive.length);
  }

  private nextRow(): void {
    const { alive, birthBars, count } = this;
    const bar = this.bar - this.rows++;
    this.position += count;
    let older = 0;
    for (let index = 0; index < count; index++) {
      alive[older] = alive[index];
      older += (birthBars[alive[index]] - bar) >>> 31;
    }
    this.count = older;
  }
}
