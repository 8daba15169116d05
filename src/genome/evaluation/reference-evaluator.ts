import { Form } from '../gene.js';
import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import type { AdviceReader, RuleEvaluator } from './rule-evaluator.js';

/** A plain recursive walk over the genes' definitions. It says what a rule means; the fast evaluator must equal it. */
export class ReferenceEvaluator implements RuleEvaluator, AdviceReader {
  readonly reader = this;

  constructor(
    private readonly graph: GenomeGraph,
    private readonly inputs: GeneInputs,
    private readonly onEvaluation?: (gene: number) => void,
  ) {}

  adopt(): void {}

  evaluateShared(): void {}

  advice(node: number): number {
    this.onEvaluation?.(this.graph.gene(node));
    if (this.graph.form(node) === Form.Advice) return node;
    return this.advice(this.graph.argument(node, this.argument(node, 0) ? 1 : 2));
  }

  position(advice: number): number {
    return this.argument(advice, 0);
  }

  limit(advice: number): number {
    return this.argument(advice, 1);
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

  private argument(node: number, index: number): number {
    return index < this.graph.arity(node) ? this.value(this.graph.argument(node, index)) : 0;
  }
}
