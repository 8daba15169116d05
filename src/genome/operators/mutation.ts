import type { RandomStream } from '../../core/random-stream.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GenomeSettings } from '../settings.js';
import type { Creator, TakenGenomes } from './creator.js';
import { Cut } from './cut.js';

const ATTEMPTS = 20;

/** Replaces one random subtree by a new one of its type. */
export class Mutation {
  /** The size of the subtree that the last successful mutation put in. */
  nodesInserted = 0;
  private readonly cut: Cut;

  constructor(
    private readonly graph: GenomeGraph,
    private readonly creator: Creator,
    private readonly settings: GenomeSettings,
    private readonly random: RandomStream,
  ) {
    this.cut = new Cut(graph);
  }

  /** A retained mutant that differs from `genome` and from `taken`; 0 when no attempt gave one. */
  mutate(genome: number, taken?: TakenGenomes): number {
    const { graph, cut, settings } = this;
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      cut.moveTo(genome, this.random.below(graph.size(genome)));
      const subtree = this.creator.subtree(
        graph.type(cut.subtree),
        settings.maxDepth - cut.level,
        settings.maxSize - cut.sizeOutside(),
      );
      if (subtree === 0 || subtree === cut.subtree) continue;
      const mutant = cut.graft(subtree);
      this.nodesInserted = graph.size(subtree);
      if (!taken?.has(mutant)) return mutant;
      graph.release(mutant);
    }
    return 0;
  }
}
