import type { GeneCounts, GeneView } from '../../forecast/engine-view.js';
import { ReferenceEvaluator } from '../../genome/evaluation/reference-evaluator.js';
import type { GeneInputs } from '../../genome/inputs/gene-inputs.js';
import type { Evolution } from '../evolution.js';

/** Totals the genes that `walk` reports, each for the agent that the population points to. */
function tally({ graph, population }: Evolution, walk: (report: (gene: number) => void) => void): GeneCounts {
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

function countOccurrences(evolution: Evolution): GeneCounts {
  const { graph, population } = evolution;
  return tally(evolution, (report) => {
    const visit = (node: number) => {
      report(graph.gene(node));
      for (let index = 0; index < graph.arity(node); index++) visit(graph.argument(node, index));
    };
    for (population.slot = 0; population.slot < population.size; population.slot++)
      visit(population.columns.genome[population.slot]);
  });
}

/** Counts how often each gene stands in the agents' rules and, while anyone asks, how often it is evaluated. */
export class GeneCounter {
  private trackers = 0;
  private evaluations: GeneCounts | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly inputs: GeneInputs,
  ) {}

  get isTracking(): boolean {
    return this.trackers > 0;
  }

  /**
   * The fast evaluator shares work between agents, so counting needs a real walk of each rule. That writes the advice
   * which the fast evaluator is about to write too.
   */
  countEvaluations(evolution: Evolution): void {
    this.evaluations = undefined;
    if (this.trackers === 0) return;
    this.evaluations = tally(evolution, (report) => {
      const evaluator = new ReferenceEvaluator(evolution.graph, this.inputs);
      evaluator.onEvaluation = report;
      evaluator.advise(evolution.population.columns);
    });
  }

  viewOf(evolution: Evolution): GeneView {
    let counted: { bar: number; counts: GeneCounts } | undefined;
    return {
      names: this.names,
      occurrences: () => {
        const { bar } = this.inputs;
        if (counted?.bar !== bar) counted = { bar, counts: countOccurrences(evolution) };
        return counted.counts;
      },
      trackEvaluations: () => {
        let isTracking = true;
        this.trackers++;
        return () => {
          if (isTracking) this.trackers--;
          isTracking = false;
        };
      },
      evaluations: () => this.evaluations,
    };
  }
}
