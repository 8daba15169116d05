import type { GenomeGraph } from '../genome-graph.js';
import type { GeneInputs } from '../inputs/gene-inputs.js';
import { ADVICE_BITS, Form, MAX_LAG } from '../layout.js';

const TWO_TO_THE_52 = 4_503_599_627_370_496;

/**
 * A node's value if it is the same at every bar and for every agent, and otherwise NaN. The numbers are the same for its
 * arguments. Evolution fills rules with parts that cannot matter, and what is folded here is never evaluated again.
 */
export function constantValue(
  graph: GenomeGraph,
  node: number,
  a: number,
  b: number,
  c: number,
  d: number,
  inputs: GeneInputs,
): number {
  const { form, scope, evaluate } = graph.geneSet.genes[graph.gene(node)];
  switch (form) {
    case Form.Advice:
      return TWO_TO_THE_52 + graph.argument(node, 0) * (1 << ADVICE_BITS) + graph.argument(node, 1);
    case Form.Literal:
      return graph.argument(node, 0);
    case Form.Choice:
      return b === c || a === 1 ? b : a === 0 ? c : Number.NaN;
    case Form.Greater:
    case Form.Change:
      if (graph.argument(node, 0) === graph.argument(node, 1)) return 0;
      break;
    case Form.And:
    case Form.Product:
    case Form.ScaledChange:
      if (a === 0 || b === 0 || (form === Form.ScaledChange && c === 0)) return 0;
      break;
    case Form.Or:
    case Form.LeverageSum:
      if (a === 1 || b === 1) return 1;
      break;
    case Form.LagSum:
      if (a === MAX_LAG || b === MAX_LAG) return MAX_LAG;
  }
  return scope === 'settings' && !Number.isNaN(a + b + c + d) ? evaluate(inputs, a, b, c, d) : Number.NaN;
}

/** The one argument whose value a node always has, or 0 when there is none. The numbers are those arguments' constant values. */
export function soleSource(graph: GenomeGraph, node: number, first: number, fourth: number): number {
  const form = graph.form(node);
  const a = graph.argument(node, 0);
  const b = graph.argument(node, 1);
  if (form === Form.Choice) {
    if (first === 1 || b === graph.argument(node, 2)) return b;
    return first === 0 ? graph.argument(node, 2) : 0;
  }
  return form === Form.Limit && (a === b || fourth === 0) ? a : 0;
}
