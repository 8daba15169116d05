import type { Kernel } from '../../core/kernel/kernel.js';

/** The best of a bar's securities counts as so many standard deviations ahead, which is about true of a typical bar. */
const RANK_DEVIATIONS = 1.3;

/** What the rules are judged by: the ranks of a bar's moves, so that one security's news cannot outweigh all the others. */
export class Outcomes {
  private moves: Float64Array = new Float64Array(0);
  private ranks: Float64Array = new Float64Array(0);

  constructor(private readonly kernel: Kernel) {}

  /** Where the caller writes the moves of at most so many securities. */
  movesFor(securities: number): Float64Array {
    if (this.moves.length < securities) {
      this.moves = this.kernel.allocate(Float64Array, 2 * securities);
      this.ranks = this.kernel.allocate(Float64Array, 2 * securities);
    }
    return this.moves;
  }

  /** In standard deviations, for the first so many moves. */
  ofMoves(count: number): Float64Array {
    const { kernel, moves, ranks } = this;
    const scratch = kernel.reserve('order of moves', 2 * count);
    kernel.functions.rankValues(moves.byteOffset, count, ranks.byteOffset, scratch.byteOffset);
    for (let index = 0; index < count; index++) ranks[index] *= RANK_DEVIATIONS;
    return ranks;
  }
}
