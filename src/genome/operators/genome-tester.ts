import { RandomStream } from '../../core/random-stream.js';
import type { GeneSet } from '../gene-set.js';
import { GenomeGraph } from '../genome-graph.js';
import type { GenomeSettings } from '../settings.js';
import { geneticOperators } from './genetic-operators.js';

/** How well a gene selection creates and mutates rules. */
export interface GenomeTest {
  /** The random rules that were made. */
  created: {
    /** Valid, and unlike any made before. */
    unique: number;
    /** Valid, but made before. */
    duplicate: number;
    /** Below the minimum initial depth. */
    invalid: number;
    /** Of all three kinds. Useful only to compare settings on one machine. */
    perSecond: number;
  };
  /** One mutation of each unique rule. */
  mutated: {
    /** Gave a different rule within the limits. */
    succeeded: number;
    /** Gave none, in a fixed number of tries. */
    failed: number;
    /** Of both kinds. */
    perSecond: number;
  };
  /** The mean number of nodes in the unique rules. */
  averageSize: number;
  /** Their mean number of levels. */
  averageDepth: number;
  /** Selected genes that appear in none of them, often for want of genes for their arguments. */
  unusedGenes: string[];
}

function perSecond(times: number, work: () => void): number {
  const start = performance.now();
  work();
  return Math.round((1000 * times) / Math.max(0.001, performance.now() - start));
}

export function runGenomeTest(
  geneSet: GeneSet,
  settings: GenomeSettings,
  { count, seed, customInputs }: { count: number; seed: number; customInputs: boolean },
): GenomeTest {
  const graph = new GenomeGraph(geneSet);
  new RandomStream(seed, 'genome tester').serve(graph.kernel);
  const { selection, creator, mutation } = geneticOperators(graph, settings, Number(customInputs));
  selection.assertCanBuild(1);

  const unique = new Set<number>();
  let invalid = 0;
  const creationRate = perSecond(count, () => {
    for (let attempt = 0; attempt < count; attempt++) {
      const genome = creator.attempt();
      if (creator.isDeepEnough(genome)) unique.add(genome);
      else invalid++;
    }
  });
  let succeeded = 0;
  const mutationRate = perSecond(unique.size, () => {
    for (const genome of unique) {
      const mutant = mutation.mutate(genome);
      if (mutant === 0) continue;
      succeeded++;
      graph.release(mutant);
    }
  });

  // A set visits what is added during its own iteration, so this reaches every node once.
  const nodes = new Set(unique);
  for (const node of nodes)
    for (let index = 0; index < graph.arity(node); index++) nodes.add(graph.argument(node, index));
  const used = new Set(Array.from(nodes, (node) => graph.gene(node)));
  const average = (measure: (genome: number) => number) =>
    [...unique].reduce((sum, genome) => sum + measure(genome), 0) / (unique.size || 1);
  return {
    created: { unique: unique.size, duplicate: count - invalid - unique.size, invalid, perSecond: creationRate },
    mutated: { succeeded, failed: unique.size - succeeded, perSecond: mutationRate },
    averageSize: average((genome) => graph.size(genome)),
    averageDepth: average((genome) => graph.depth(genome)),
    unusedGenes: geneSet.names.filter((_, gene) => selection.weights[gene] > 0 && !used.has(gene)),
  };
}
