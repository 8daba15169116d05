import { Kernel } from '../core/kernel/kernel.js';
import type { GeneSet } from './gene-set.js';
import { Form, NODE_GENE, NODE_SIZE, NODE_WORDS, Scope, TableWord } from './layout.js';

/** Room that is never written costs no memory, while growing costs a copy. So a graph starts with about what it will need. */
const NODES_PER_GENOME = 4;
const LEAST_CAPACITY = 1 << 10;

const SCOPES = { settings: Scope.Settings, bar: Scope.Bar, agent: Scope.Agent };

/**
 * All genomes of a population as one graph, in which equal subtrees are one node. So a genome is a node's number, two
 * genomes are equal when their numbers are, and changing a subtree copies only the path to it. Node 0 is "none". Node
 * numbers depend on the order of past work, so no result may depend on them.
 *
 * The graph lives in a kernel, which has room for one, and is changed only there (assembly/genome/).
 */
export class GenomeGraph {
  /** Where the kernel's table of nodes is described, in `kernel.words`. */
  private readonly table: number;

  constructor(
    readonly geneSet: GeneSet,
    readonly kernel = new Kernel(),
    expectedGenomes = 0,
  ) {
    const { genes, returnTypes, argumentTypes } = geneSet;
    let capacity = LEAST_CAPACITY;
    while (capacity < NODES_PER_GENOME * expectedGenomes) capacity *= 2;
    this.table = kernel.functions.setUpGenomes(genes.length, capacity) >>> 2;
    for (const [number, { form, scope, args }] of genes.entries()) {
      const types = argumentTypes[number].reduce((bytes, type, index) => bytes | (type << (8 * index)), 0);
      kernel.functions.describeGene(number, form, SCOPES[scope], returnTypes[number], args.length, types);
    }
  }

  /** One more than the highest node number that there is room for. */
  get capacity(): number {
    return this.kernel.words[this.table + TableWord.Capacity];
  }

  /** Live nodes. */
  get count(): number {
    return this.kernel.words[this.table + TableWord.Count];
  }

  gene(node: number): number {
    return this.word(node, NODE_GENE) & 0xffff;
  }

  form(node: number): number {
    return this.geneSet.forms[this.gene(node)];
  }

  type(node: number): number {
    return this.geneSet.returnTypes[this.gene(node)];
  }

  arity(node: number): number {
    return this.geneSet.arities[this.gene(node)];
  }

  /** 0 where there is none. A literal keeps its value in the first. */
  argument(node: number, index: number): number {
    return Math.abs(this.word(node, index));
  }

  /** The value of a literal; undefined for any other node. */
  literal(node: number): number | undefined {
    return this.form(node) === Form.Literal ? this.argument(node, 0) : undefined;
  }

  /** It stops at `LARGEST_GENOME`. */
  size(node: number): number {
    return this.word(node, NODE_SIZE) >>> 16;
  }

  depth(node: number): number {
    return (this.word(node, NODE_GENE) >> 16) & 0xff;
  }

  /** The node for this gene and these arguments. A new one lives on only if it is retained or becomes an argument. */
  intern(gene: number, a: number, b: number, c: number, d: number): number {
    return this.kernel.functions.internNode(gene, a, b, c, d);
  }

  retain(node: number): number {
    return this.kernel.functions.retainNode(node);
  }

  release(node: number): void {
    this.kernel.functions.releaseNode(node);
  }

  private word(node: number, index: number): number {
    const { words } = this.kernel;
    return words[(words[this.table + TableWord.Entries] >>> 2) + node * NODE_WORDS + index];
  }
}
