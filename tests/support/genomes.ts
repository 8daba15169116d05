import { RandomStream } from '../../src/core/random-stream.js';
import { GeneSet } from '../../src/genome/gene-set.js';
import { GenomeGraph } from '../../src/genome/genome-graph.js';
import { Taken } from '../../src/genome/layout.js';
import { geneticOperators } from '../../src/genome/operators/genetic-operators.js';
import { internRule, printRule, readRule, ruleOf } from '../../src/genome/rule.js';
import { genomeSettings } from '../../src/genome/settings.js';
import { sum } from './engine.js';

const geneSet = new GeneSet();

/** A graph with its operators, and ways between its nodes and their text. */
export function genomeRig(chosen = {}, seed = 1) {
  const graph = new GenomeGraph(geneSet);
  const random = new RandomStream(seed, 'test genomes').serve(graph.kernel);
  const operators = geneticOperators(graph, genomeSettings.parse(chosen), 0);
  const { functions } = graph.kernel;
  return {
    graph,
    random,
    ...operators,
    /** The two children and the nodes that were swapped; undefined when there are none. */
    cross(first, second, taken = Taken.None) {
      const swapped = functions.crossGenomes(first, second, taken);
      return swapped > 0 ? { children: [0, 1].map((sibling) => functions.crossedChild(sibling)), swapped } : undefined;
    },
    nodeOf: (text, type = 'Advice') => graph.retain(internRule(graph, readRule(text, geneSet, type))),
    textOf: (node) => printRule(ruleOf(graph, node)),
  };
}

export const sizeOf = ({ args }) => 1 + sum(args.map(sizeOf));
export const depthOf = ({ args }) => 1 + Math.max(0, ...args.map(depthOf));
export const partsOf = (rule) => [rule, ...rule.args.flatMap(partsOf)];

export function isWellTyped({ gene, args }, type = 'Advice') {
  const definition = geneSet.genes[geneSet.numberOf(gene)];
  return (
    definition.returns === type &&
    args.length === definition.args.length &&
    args.every((argument, index) => isWellTyped(argument, definition.args[index]))
  );
}

/** How many nodes of the graph the roots reach. */
export function reachableNodes(graph, roots) {
  const nodes = new Set(roots);
  for (const node of nodes)
    for (let index = 0; index < graph.arity(node); index++) nodes.add(graph.argument(node, index));
  return nodes.size;
}
