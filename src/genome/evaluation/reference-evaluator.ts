import { withoutNegativeZero } from '../../core/numbers.js';
import { clamp } from '../../core/portable-math.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { Form } from '../layout.js';
import type { AdviceColumns, RuleEvaluator } from './rule-evaluator.js';

/** A plain recursive walk over the genes' definitions. It says what a rule means; the fast evaluator must equal it. */
export class ReferenceEvaluator implements RuleEvaluator {
  /** Told of each gene that is evaluated. */
  onEvaluation: ((gene: number) => void) | undefined;

  constructor(
    private readonly graph: GenomeGraph,
    private readonly inputs: GeneInputs,
  ) {}

  // It keeps nothing between bars.
  assign(): void {}
  assignMany(): void {}
  reset(): void {}
  dismiss(): void {}

  advise({ genome, desiredPosition, advisedLimit }: AdviceColumns): void {
    for (let slot = 0; slot < genome.length; slot++) {
      this.inputs.agent.slot = slot;
      const advice = this.advice(genome[slot]);
      // Adding 0 turns −0 into 0.
      desiredPosition[slot] = withoutNegativeZero(clamp(this.argument(advice, 0), -1, 1));
      advisedLimit[slot] = this.argument(advice, 1);
    }
  }

  value(node: number): number {
    const { graph, inputs } = this;
    this.onEvaluation?.(graph.gene(node));
    const { form, evaluate } = graph.geneSet.genes[graph.gene(node)];
    const first = graph.literal(node) ?? this.argument(node, 0);
    if (form === Form.Choice) return this.argument(node, first ? 1 : 2);
    if ((form === Form.And && !first) || (form === Form.Or && first)) return first;
    return evaluate(inputs, first, this.argument(node, 1), this.argument(node, 2), this.argument(node, 3));
  }

  /** The `advice` node that a genome's conditions lead to. */
  private advice(node: number): number {
    this.onEvaluation?.(this.graph.gene(node));
    if (this.graph.form(node) === Form.Advice) return node;
    return this.advice(this.graph.argument(node, this.argument(node, 0) ? 1 : 2));
  }

  private argument(node: number, index: number): number {
    return index < this.graph.arity(node) ? this.value(this.graph.argument(node, index)) : 0;
  }
}
