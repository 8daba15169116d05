import type { GeneCounts } from '../dataseries/engine-view.js';
import { ReferenceEvaluator } from '../genome/evaluation/reference-evaluator.js';
import type { GeneInputs } from '../genome/inputs/gene-inputs.js';
import type { AgentMarket } from './agent-market.js';

/** Calls `walk` for each agent, and totals the genes that it reports. */
function tally(
  { graph, population }: AgentMarket,
  createWalk: (report: (gene: number) => void) => (genome: number) => void,
): GeneCounts {
  const genes = graph.geneSet.names.length;
  const counts = { total: new Float64Array(genes), genomes: new Float64Array(genes) };
  const lastSeenIn = new Int32Array(genes).fill(-1);
  const walk = createWalk((gene) => {
    counts.total[gene]++;
    if (lastSeenIn[gene] !== population.slot) counts.genomes[gene]++;
    lastSeenIn[gene] = population.slot;
  });
  for (let slot = 0; slot < population.size; slot++) {
    population.slot = slot;
    walk(population.columns.genome[slot]);
  }
  return counts;
}

export function countOccurrences(market: AgentMarket): GeneCounts {
  const { graph } = market;
  return tally(market, (report) => {
    const walk = (node: number) => {
      report(graph.gene(node));
      for (let index = 0; index < graph.arity(node); index++) walk(graph.argument(node, index));
    };
    return walk;
  });
}

/** The fast evaluator shares work between agents, so counting needs a real walk of each rule. */
export function countEvaluations(market: AgentMarket, inputs: GeneInputs): GeneCounts {
  return tally(market, (report) => {
    const evaluator = new ReferenceEvaluator(market.graph, inputs, report);
    return (genome) => {
      const advice = evaluator.advice(genome);
      evaluator.position(advice);
      evaluator.limit(advice);
    };
  });
}
