import type { GeneCounts } from '../dataseries/engine-view.js';
import { ReferenceEvaluator } from '../genome/evaluation/reference-evaluator.js';
import type { GeneInputs } from '../genome/inputs/gene-inputs.js';
import type { AgentMarket } from './agent-market.js';

/** Totals the genes that `walk` reports, each for the agent that the population points to. */
function tally({ graph, population }: AgentMarket, walk: (report: (gene: number) => void) => void): GeneCounts {
  const genes = graph.geneSet.names.length;
  const counts = { total: new Float64Array(genes), genomes: new Float64Array(genes) };
  const lastSeenIn = new Int32Array(genes).fill(-1);
  walk((gene) => {
    counts.total[gene]++;
    if (lastSeenIn[gene] !== population.slot) counts.genomes[gene]++;
    lastSeenIn[gene] = population.slot;
  });
  return counts;
}

export function countOccurrences(market: AgentMarket): GeneCounts {
  const { graph, population } = market;
  return tally(market, (report) => {
    const visit = (node: number) => {
      report(graph.gene(node));
      for (let index = 0; index < graph.arity(node); index++) visit(graph.argument(node, index));
    };
    for (population.slot = 0; population.slot < population.size; population.slot++)
      visit(population.columns.genome[population.slot]);
  });
}

/**
 * The fast evaluator shares work between agents, so counting needs a real walk of each rule. That writes the advice
 * which the fast evaluator is about to write too.
 */
export function countEvaluations(market: AgentMarket, inputs: GeneInputs): GeneCounts {
  return tally(market, (report) => {
    const evaluator = new ReferenceEvaluator(market.graph, inputs);
    evaluator.onEvaluation = report;
    evaluator.advise(market.population.columns);
  });
}
