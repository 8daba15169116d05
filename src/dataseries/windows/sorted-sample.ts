import { ExactSum } from './exact-sum.js';
import { NumberQueue } from './number-queue.js';
import type { Term } from './sums.js';
import type { Accumulator } from './window.js';

/** After more changes than this between two readings, sorting afresh beats moving the sorted values for each. */
const MOST_CHANGES = 64;

/** How many of the first `count` sorted values are below `limit`. */
export function countBelow(ascending: ArrayLike<number>, count: number, limit: number): number {
  let low = 0;
  let high = count;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (ascending[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The finite terms of some bars, by rank. */
export class SortedSample implements Accumulator {
  count = 0;
  /** How many of them are not whole numbers. */
  fractions = 0;
  private readonly held = new NumberQueue();
  private readonly total = new ExactSum();
  private sorted = new Float64Array(0);
  private changes = Infinity;

  constructor(private readonly term: Term) {}

  add(bar: number): void {
    const value = this.term(bar);
    this.held.push(value);
    if (!Number.isFinite(value)) return;
    if (this.count === this.sorted.length) this.changes = Infinity;
    if (++this.changes <= MOST_CHANGES) {
      const rank = countBelow(this.sorted, this.count, value);
      this.sorted.copyWithin(rank + 1, rank, this.count)[rank] = value;
    }
    this.total.add(value);
    this.count++;
    if (!Number.isInteger(value)) this.fractions++;
  }

  dropOldest(): void {
    const value = this.held.shift();
    if (!Number.isFinite(value)) return;
    if (++this.changes <= MOST_CHANGES) {
      const rank = countBelow(this.sorted, this.count, value);
      this.sorted.copyWithin(rank, rank + 1, this.count);
    }
    this.total.add(-value);
    this.count--;
    if (!Number.isInteger(value)) this.fractions--;
  }

  get mean(): number {
    return this.total.value / this.count;
  }

  /** Lowest first. Only the first `count` belong to the sample. */
  get ascending(): Float64Array {
    if (this.changes > MOST_CHANGES) {
      this.sorted = new Float64Array(2 * this.count);
      const terms = this.held.toArray();
      this.sorted.set((terms.length === this.count ? terms : terms.filter(Number.isFinite)).sort());
    }
    this.changes = 0;
    return this.sorted;
  }
}
