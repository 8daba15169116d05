import type { OrderList } from './order-list.js';

/**
 * Orders summed by limit price, so that only the distinct prices need sorting. Level 0 holds the market orders. A
 * level has two cells, 2 × level for buys and 2 × level + 1 for sells.
 */
export class PriceLevels {
  /** Levels in use, level 0 included. */
  count = 1;
  /** By level. */
  readonly ticks: Float64Array;
  /** By cell: shares, as a positive number. */
  readonly volumes: Float64Array;
  /** By order. */
  readonly cells: Int32Array;
  /** Levels 1 and up, by rising price. */
  readonly ranked: Int32Array;
  /** Open addressing, from a price's hash to its level + 1. */
  private readonly table: Int32Array;
  private readonly tableSlots: Int32Array;
  private readonly sorter: Float64Array;
  private hashShift = 32;

  constructor(capacity: number) {
    this.ticks = new Float64Array(capacity + 1);
    this.volumes = new Float64Array(2 * (capacity + 1));
    this.cells = new Int32Array(capacity);
    this.ranked = new Int32Array(capacity);
    this.tableSlots = new Int32Array(capacity + 1);
    this.sorter = new Float64Array(capacity);
    this.hashShift = Math.clz32(2 * capacity + 2);
    this.table = new Int32Array(1 << (32 - this.hashShift));
  }

  collect({ count, quantities, limits }: OrderList): void {
    const { volumes, cells, table, tableSlots } = this;
    for (let level = 0; level < this.count; level++) table[tableSlots[level]] = 0;
    this.count = 0;
    this.levelOf(0);
    for (let order = 0; order < count; order++) {
      const quantity = quantities[order];
      const cell = 2 * this.levelOf(limits[order]) + Number(quantity < 0);
      volumes[cell] += Math.abs(quantity);
      cells[order] = cell;
    }
    this.rank();
  }

  private levelOf(limit: number): number {
    const { table, ticks } = this;
    let slot = Math.imul(limit | 0, 0x9e3779b1) >>> this.hashShift;
    for (; table[slot] !== 0; slot = (slot + 1) & (table.length - 1)) {
      if (ticks[table[slot] - 1] === limit) return table[slot] - 1;
    }
    const level = this.count++;
    table[slot] = level + 1;
    this.tableSlots[level] = slot;
    ticks[level] = limit;
    this.volumes[2 * level] = 0;
    this.volumes[2 * level + 1] = 0;
    return level;
  }

  private rank(): void {
    const sorted = this.sorter.subarray(0, this.count - 1);
    sorted.set(this.ticks.subarray(1, this.count));
    sorted.sort();
    for (let rank = 0; rank < sorted.length; rank++) this.ranked[rank] = this.levelOf(sorted[rank]);
  }
}
