import type { Kernel } from '../core/kernel/kernel.js';
import { Taken } from '../genome/layout.js';
import type { AgentColumns } from './agent-columns.js';
import type { EvolutionSettings } from './settings.js';
import { Tally } from './tally.js';

/**
 * Makes the genomes of one cycle's newborns, with the kernel's genetic operators (assembly/breeder.ts). It changes no
 * agent but for the parents' count of offspring.
 */
export class Breeder {
  /** The first `count` entries are the newborns' genomes, retained, and their generations and sizes. */
  readonly genomes: Int32Array;
  readonly generations: Int32Array;
  readonly sizes: Int32Array;
  /** For each, the terms of its position and its limit. These hold until the evaluator's next `assignMany` or `reset`. */
  readonly terms: Int32Array;
  count = 0;
  private readonly tally: Float64Array;

  constructor(
    private readonly kernel: Kernel,
    capacity: number,
  ) {
    this.genomes = kernel.allocate(Int32Array, capacity);
    this.generations = kernel.allocate(Int32Array, capacity);
    this.sizes = kernel.allocate(Int32Array, capacity);
    this.terms = kernel.allocate(Int32Array, 2 * capacity);
    this.tally = kernel.allocate(Float64Array, Tally.Length);
  }

  get mutations(): number {
    return this.tally[Tally.Mutations] | 0;
  }

  /** Of the subtrees that were swapped, and of those that mutation put in. NaN when there were none. */
  get averageNodesCrossed(): number {
    return this.tally[Tally.NodesCrossed] / this.count;
  }

  get averageNodesMutated(): number {
    return this.tally[Tally.NodesMutated] / this.mutations;
  }

  /** The columns and the parents' slots must live in the kernel's memory. */
  breed(
    { genome, generation, offspring }: AgentColumns,
    parents: Int32Array,
    parentCount: number,
    { randomShare, mutationProbability }: EvolutionSettings,
    unique: boolean,
  ): void {
    this.kernel.functions.breed(
      genome.byteOffset,
      generation.byteOffset,
      offspring.byteOffset,
      parents.byteOffset,
      parentCount,
      randomShare,
      mutationProbability,
      unique ? Taken.Marked : Taken.None,
      this.genomes.byteOffset,
      this.generations.byteOffset,
      this.sizes.byteOffset,
      this.terms.byteOffset,
      this.tally.byteOffset,
    );
    this.count = this.tally[Tally.Births] | 0;
  }
}
