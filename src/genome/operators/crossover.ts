import type { RandomStream } from '../../core/random-stream.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GenomeSettings } from '../settings.js';
import type { TakenGenomes } from './creator.js';
import { Cut } from './cut.js';

/** This many tries insist on the preferred number of nodes, where one is set, and as many more do not. */
const ATTEMPTS = 20;

/** Swaps two subtrees of one type between two genomes. */
export class Crossover {
  /** The children of the last successful crossing, both retained, and the nodes that were swapped in all. */
  firstChild = 0;
  secondChild = 0;
  nodesSwapped = 0;
  private readonly firstCut: Cut;
  private readonly secondCut: Cut;

  constructor(
    private readonly graph: GenomeGraph,
    private readonly settings: GenomeSettings,
    private readonly random: RandomStream,
  ) {
    this.firstCut = new Cut(graph);
    this.secondCut = new Cut(graph);
  }

  /** False when no attempt gave two children within the limits that differ from their parents and from `taken`. */
  cross(first: number, second: number, taken?: TakenGenomes): boolean {
    const { preferredCrossoverNodes } = this.settings;
    for (let attempt = 0; preferredCrossoverNodes > 2 && attempt < ATTEMPTS; attempt++) {
      if (this.attempt(first, second, preferredCrossoverNodes, taken)) return true;
    }
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) if (this.attempt(first, second, 0, taken)) return true;
    return false;
  }

  private attempt(first: number, second: number, leastNodes: number, taken: TakenGenomes | undefined): boolean {
    const { graph, random, firstCut, secondCut } = this;
    firstCut.moveTo(first, random.below(graph.size(first)));
    const type = graph.type(firstCut.subtree);
    const matches = graph.countOfType(second, type);
    if (matches === 0) return false;
    secondCut.moveToType(second, type, random.below(matches));

    const nodesSwapped = graph.size(firstCut.subtree) + graph.size(secondCut.subtree);
    if (firstCut.subtree === secondCut.subtree || nodesSwapped < leastNodes) return false;
    if (!this.fits(firstCut, secondCut.subtree) || !this.fits(secondCut, firstCut.subtree)) return false;

    const firstChild = firstCut.graft(secondCut.subtree);
    const secondChild = secondCut.graft(firstCut.subtree);
    const areNew = firstChild !== second && secondChild !== first;
    const areUnique = !taken || (firstChild !== secondChild && !taken.has(firstChild) && !taken.has(secondChild));
    // A parent may be deeper than the limit, if that was lowered during the run.
    const depth = Math.max(graph.depth(firstChild), graph.depth(secondChild));
    if (!areNew || !areUnique || depth > this.settings.maxDepth) {
      graph.release(firstChild);
      graph.release(secondChild);
      return false;
    }
    this.firstChild = firstChild;
    this.secondChild = secondChild;
    this.nodesSwapped = nodesSwapped;
    return true;
  }

  private fits(cut: Cut, subtree: number): boolean {
    const { graph, settings } = this;
    return (
      cut.sizeOutside() + graph.size(subtree) <= settings.maxSize &&
      cut.level + graph.depth(subtree) <= settings.maxDepth
    );
  }
}
