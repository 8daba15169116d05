import { grown } from '../core/array-store.js';
import type { RandomStream } from '../core/random-stream.js';
import type { GenomeGraph } from '../genome/genome-graph.js';
import type { GeneticOperators } from '../genome/operators/genetic-operators.js';
import type { AgentColumns } from './agent-columns.js';
import type { EvolutionSettings } from './settings.js';

/** What a mutation gives when it fails. */
const NO_GENOME = 0;

/** A set of genomes. It retains its members, so that a number cannot come to mean another genome while it is in it. */
export class GenomeSet {
  private marks = new Uint8Array(0);
  private members = new Int32Array(64);
  private count = 0;

  constructor(private readonly graph: GenomeGraph) {}

  has(genome: number): boolean {
    return genome < this.marks.length && this.marks[genome] === 1;
  }

  add(genome: number): void {
    if (genome >= this.marks.length) this.marks = grown(this.marks, this.graph.capacity);
    if (this.count === this.members.length) this.members = grown(this.members, 2 * this.count);
    this.marks[genome] = 1;
    this.members[this.count++] = this.graph.retain(genome);
  }

  clear(): void {
    while (this.count > 0) {
      const genome = this.members[--this.count];
      this.marks[genome] = 0;
      this.graph.release(genome);
    }
  }
}

/** Makes the genomes of one cycle's newborns. It changes no agent but for the parents' count of offspring. */
export class Breeder {
  /** The first `count` entries are the newborns' genomes, retained, and their generations. */
  readonly genomes: Int32Array;
  readonly generations: Int32Array;
  count = 0;
  crossed = 0;
  nodesCrossed = 0;
  mutations = 0;
  nodesMutated = 0;
  private readonly taken: GenomeSet;

  constructor(
    private readonly graph: GenomeGraph,
    private readonly random: RandomStream,
    capacity: number,
  ) {
    this.genomes = new Int32Array(capacity);
    this.generations = new Int32Array(capacity);
    this.taken = new GenomeSet(graph);
  }

  breed(
    columns: AgentColumns,
    parents: Int32Array,
    parentCount: number,
    operators: GeneticOperators,
    settings: EvolutionSettings,
    unique: boolean,
  ): void {
    const { genome, generation, offspring } = columns;
    const { creator, crossover, mutation } = operators;
    const { random } = this;
    const taken = unique ? this.taken : undefined;
    this.count = this.crossed = this.nodesCrossed = this.mutations = this.nodesMutated = 0;
    for (let index = 0; index < parentCount; index++) taken?.add(genome[parents[index]]);

    for (let index = 0; index < parentCount; index += 2) {
      const first = parents[index];
      const second = parents[index + 1];
      if (!crossover.cross(genome[first], genome[second], taken)) continue;
      taken?.add(crossover.firstChild);
      taken?.add(crossover.secondChild);
      this.crossed += 2;
      this.nodesCrossed += crossover.nodesSwapped;
      for (let sibling = 0; sibling < 2; sibling++) {
        const child = sibling === 0 ? crossover.firstChild : crossover.secondChild;
        if (settings.randomShare > 0 && random.uniform() < settings.randomShare) {
          this.add(this.inPlaceOf(child, creator.genome(taken), taken), 0);
          continue;
        }
        const mutant = random.uniform() < settings.mutationProbability ? mutation.mutate(child, taken) : NO_GENOME;
        if (mutant !== NO_GENOME) {
          this.mutations++;
          this.nodesMutated += mutation.nodesInserted;
        }
        offspring[first]++;
        if (second !== first) offspring[second]++;
        const born = mutant === NO_GENOME ? child : this.inPlaceOf(child, mutant, taken);
        this.add(born, 1 + Math.max(generation[first], generation[second]));
      }
    }
    taken?.clear();
  }

  private inPlaceOf(child: number, substitute: number, taken: GenomeSet | undefined): number {
    taken?.add(substitute);
    this.graph.release(child);
    return substitute;
  }

  private add(genome: number, generation: number): void {
    this.generations[this.count] = generation;
    this.genomes[this.count++] = genome;
  }
}
