import type { Kernel } from '../core/kernel/kernel.js';
import type { RandomStream } from '../core/random-stream.js';

/** A list of agents with a score each. Only the first `count` entries mean anything. */
export class Ranking {
  count = 0;
  readonly slots: Int32Array;
  readonly scores: Float64Array;
  readonly scratch: Float64Array;

  constructor(
    private readonly kernel: Kernel,
    capacity: number,
  ) {
    this.slots = kernel.allocate(Int32Array, capacity);
    this.scores = kernel.allocate(Float64Array, capacity);
    this.scratch = kernel.allocate(Float64Array, 2 * (capacity + 1));
  }

  /** Becomes the `wanted` highest entries of another ranking, or all of them, without sorting either. */
  takeHighest({ slots, scores, count, scratch }: Ranking, wanted: number): void {
    this.count = Math.min(wanted, count);
    this.kernel.functions.pickHighest(
      slots.byteOffset,
      scores.byteOffset,
      count,
      this.count,
      this.slots.byteOffset,
      this.scores.byteOffset,
      scratch.byteOffset,
    );
  }

  /** Becomes the winners of `wanted` tournaments among another ranking's entries, without their scores. */
  takeWinners({ slots, scores, count }: Ranking, wanted: number, entrants: number): void {
    this.count = wanted;
    const winners = this.slots.byteOffset;
    this.kernel.functions.holdTournaments(slots.byteOffset, scores.byteOffset, count, entrants, winners, wanted);
  }

  /** Keeps `wanted` random entries, in random order. */
  keepRandom(wanted: number, random: RandomStream): void {
    const { slots, scores } = this;
    for (let index = 0; index < wanted; index++) {
      const drawn = index + random.below(this.count - index);
      const slot = slots[drawn];
      const score = scores[drawn];
      slots[drawn] = slots[index];
      scores[drawn] = scores[index];
      slots[index] = slot;
      scores[index] = score;
    }
    this.count = wanted;
  }
}
