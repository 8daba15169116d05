import { AdaptiveMarketError } from '../../core/errors.js';
import { RandomStream } from '../../core/random-stream.js';
import type { GeneSet } from '../gene-set.js';
import { GenomeGraph } from '../genome-graph.js';
import type { GenomeSettings } from '../settings.js';
import { Creator } from './creator.js';
import { Crossover } from './crossover.js';
import { GeneSelection } from './gene-selection.js';
import { Mutation } from './mutation.js';

export interface GeneticOperators {
  readonly selection: GeneSelection;
  readonly creator: Creator;
  readonly crossover: Crossover;
  readonly mutation: Mutation;
}

/** The operators for one set of settings. They keep nothing between calls, so they can be made anew at any bar. */
export function geneticOperators(
  graph: GenomeGraph,
  settings: GenomeSettings,
  random: RandomStream,
  customInputs: number,
): GeneticOperators {
  const selection = new GeneSelection(graph.geneSet, settings, customInputs);
  const creator = new Creator(graph, selection, settings, random);
  return {
    selection,
    creator,
    crossover: new Crossover(graph, settings, random),
    mutation: new Mutation(graph, creator, settings, random),
  };
}

/** Throws unless the settings can build `needed` different genomes. It disturbs no model: graph and stream are its own. */
export function assertGenomesCanBeBuilt(geneSet: GeneSet, settings: GenomeSettings, needed: number): void {
  const { selection, creator } = geneticOperators(
    new GenomeGraph(geneSet),
    settings,
    new RandomStream(0, 'selection check'),
    0,
  );
  selection.assertCanBuild(needed);
  if (creator.isDeepEnough(creator.genome())) return;
  throw new AdaptiveMarketError(
    'CONFIG_GENE_SELECTION',
    `The genes selected in "genome.genes" do not reach ${settings.minInitialDepth} levels. Select genes that nest, such as "if_advice", or lower genome.minInitialDepth.`,
  );
}
