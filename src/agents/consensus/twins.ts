import * as z from 'zod/mini';
import { scramble } from '../../core/chance.js';
import { float32Array, int32Array } from '../../core/state-schema.js';
import type { Population } from '../population.js';

/** A signature covers 32 moves, and an agent's first is from a position that was not its own. */
const LEAST_CALLS = 34;

export const twinsState = z.strictObject({ signatures: int32Array, lastPositions: float32Array });

/**
 * Finds agents that behave alike, whatever their rules look like. An agent's signature is a hash of the sizes of its last
 * 32 moves, in eighths of its largest position. So a rule is also the twin of its opposite, and of a bolder copy.
 */
export class Twins {
  readonly signatures: Int32Array;
  readonly lastPositions: Float32Array;
  /** Open addressing, from a signature to one more than the slot that leads its group. */
  private readonly leaders: Int32Array;

  constructor(private readonly population: Population) {
    const { kernel, size } = population;
    this.signatures = kernel.allocate(Int32Array, size);
    this.lastPositions = kernel.allocate(Float32Array, size);
    this.leaders = new Int32Array(4 << (31 - Math.clz32(size)));
  }

  /** Adds this bar's moves to the signatures. */
  observe(peaks: Float32Array): void {
    const { kernel, columns, size } = this.population;
    kernel.functions.signMoves(
      columns.desiredPosition.byteOffset,
      this.lastPositions.byteOffset,
      peaks.byteOffset,
      this.signatures.byteOffset,
      size,
    );
  }

  /** Calls `merge` for pairs of twins until each group has one left. It returns the one that goes on. */
  reduce(callCounts: Float32Array, merge: (one: number, other: number) => number): void {
    const { signatures, leaders } = this;
    const mask = leaders.length - 1;
    leaders.fill(0);
    for (let slot = 0; slot < signatures.length; slot++) {
      // Slow rules that have not moved lately are not alike for that.
      if (signatures[slot] === 0 || callCounts[slot] < LEAST_CALLS) continue;
      let at = scramble(signatures[slot]) & mask;
      while (leaders[at] !== 0 && signatures[leaders[at] - 1] !== signatures[slot]) at = (at + 1) & mask;
      leaders[at] = 1 + (leaders[at] === 0 ? slot : merge(leaders[at] - 1, slot));
    }
  }
}
