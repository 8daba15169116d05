import { pow } from '../../core/portable-math.js';
import type { RandomStream } from '../../core/random-stream.js';
import { ADVICE_TYPE, LITERAL_GENE } from '../gene.js';
import type { GenomeGraph } from '../genome-graph.js';
import { Form } from '../layout.js';
import type { GenomeSettings } from '../settings.js';
import type { GeneSelection } from './gene-selection.js';

/** Genomes that a new one must differ from. */
export interface TakenGenomes {
  has(genome: number): boolean;
}

const CREATION_ATTEMPTS = 100;

/** Grows random subtrees and genomes from the selected genes. */
export class Creator {
  constructor(
    private readonly graph: GenomeGraph,
    private readonly selection: GeneSelection,
    private readonly settings: GenomeSettings,
    private readonly random: RandomStream,
  ) {}

  /** A retained genome. When no attempt is both deep enough and untaken, the last one has to do. */
  genome(taken?: TakenGenomes): number {
    for (let attempt = 1; ; attempt++) {
      const genome = this.attempt();
      if (attempt === CREATION_ATTEMPTS || (this.isDeepEnough(genome) && !taken?.has(genome))) return genome;
      this.graph.release(genome);
    }
  }

  /** A retained genome within the upper limits. */
  attempt(): number {
    return this.graph.retain(this.subtree(ADVICE_TYPE, this.settings.maxDepth, this.settings.maxSize));
  }

  isDeepEnough(genome: number): boolean {
    return this.graph.depth(genome) >= this.settings.minInitialDepth;
  }

  /** A subtree within the limits and the initial depth, not yet retained; 0 when the selection has none. */
  subtree(type: number, depthLimit: number, sizeLimit: number): number {
    const { minInitialDepth, maxInitialDepth } = this.settings;
    const deepest = Math.min(depthLimit, maxInitialDepth);
    let depth = Math.min(deepest, minInitialDepth + this.random.below(maxInitialDepth - minInitialDepth + 1));
    if (depth < 1) return 0;
    while (depth <= deepest && this.selection.smallestSize(type, depth) > sizeLimit) depth++;
    return depth <= deepest ? this.grow(type, depth, sizeLimit) : 0;
  }

  private grow(type: number, depth: number, sizeLimit: number): number {
    const { graph, selection } = this;
    const gene = selection.draw(this.random, type, depth, sizeLimit);
    const lags = selection.lags[gene];
    if (lags) return graph.intern(gene, this.pickLag(lags[0]), lags.length > 1 ? this.pickLag(lags[1]) : 0, 0, 0);
    const types = graph.geneSet.argumentTypes[gene];
    let a = graph.geneSet.forms[gene] === Form.Literal ? this.drawLag() : 0;
    let b = 0;
    let c = 0;
    let d = 0;
    // Each argument may use what is spare once the later ones have their minimum.
    let spare = sizeLimit - selection.smallestSizeFrom(gene, depth);
    for (let index = 0; index < types.length; index++) {
      const least = selection.smallestSize(types[index], depth - 1);
      const argument = this.grow(types[index], depth - 1, least + spare);
      spare -= graph.size(argument) - least;
      if (index === 0) a = argument;
      else if (index === 1) b = argument;
      else if (index === 2) c = argument;
      else d = argument;
    }
    return graph.intern(gene, a, b, c, d);
  }

  private pickLag(lags: readonly number[]): number {
    const literal = this.graph.geneSet.numberOf(LITERAL_GENE) as number;
    return this.graph.intern(literal, lags[this.random.below(lags.length)], 0, 0, 0);
  }

  /** Log-uniform: each doubling of the lag is as likely as the next. */
  private drawLag(): number {
    const { longestDrawnLag } = this.settings;
    return Math.min(longestDrawnLag, Math.floor(pow(longestDrawnLag + 1, this.random.uniform()))) | 0;
  }
}
