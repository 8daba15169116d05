import type { GenomeGraph } from '../genome-graph.js';
import { DEEPEST_GENOME } from '../settings.js';

/** A place in a genome, with the path that leads to it. One object is moved from place to place. */
export class Cut {
  /** The subtree at the cut. */
  subtree = 0;
  /** How many nodes lie above it. */
  level = 0;
  private genome = 0;
  private readonly ancestors = new Int32Array(DEEPEST_GENOME);
  private readonly turns = new Int32Array(DEEPEST_GENOME);

  constructor(private readonly graph: GenomeGraph) {}

  /** Moves to the node with this place in prefix order, from 0. */
  moveTo(genome: number, place: number): void {
    const { graph } = this;
    this.begin(genome);
    for (let left = place; left > 0; ) {
      left--;
      let turn = 0;
      while (left >= graph.size(graph.argument(this.subtree, turn)))
        left -= graph.size(graph.argument(this.subtree, turn++));
      this.descend(turn);
    }
  }

  /** Moves to the node with this place among those of one type. */
  moveToType(genome: number, type: number, place: number): void {
    const { graph } = this;
    this.begin(genome);
    for (let left = place; !(graph.type(this.subtree) === type && left-- === 0); ) {
      let turn = 0;
      while (left >= graph.countOfType(graph.argument(this.subtree, turn), type)) {
        left -= graph.countOfType(graph.argument(this.subtree, turn++), type);
      }
      this.descend(turn);
    }
  }

  /** The nodes of the genome outside the cut. */
  sizeOutside(): number {
    return this.graph.size(this.genome) - this.graph.size(this.subtree);
  }

  /** The genome with `replacement` at the cut, retained. */
  graft(replacement: number): number {
    let node = replacement;
    for (let level = this.level - 1; level >= 0; level--)
      node = this.graph.withArgument(this.ancestors[level], this.turns[level], node);
    return this.graph.retain(node);
  }

  private begin(genome: number): void {
    this.genome = genome;
    this.subtree = genome;
    this.level = 0;
  }

  private descend(turn: number): void {
    this.ancestors[this.level] = this.subtree;
    this.turns[this.level++] = turn;
    this.subtree = this.graph.argument(this.subtree, turn);
  }
}
