import { grown, HEAP } from '../core/array-store.js';
import type { GeneSet } from './gene-set.js';
import { FIRST_ARGUMENT, Form, NODE_SHIFT } from './layout.js';

/**
 * All genomes of a population as one graph, in which equal subtrees are one node. So a genome is a node's number, two
 * genomes are equal when their numbers are, and changing a subtree copies only the path to it.
 *
 * A node is 16 integers, one cache line:
 *
 *   0      gene number
 *   1-4    argument nodes, 0 where unused (a literal keeps its value in the first)
 *   5      size << 8 | depth
 *   6      references, from parent nodes and from holders of genomes
 *   7      the next node in its hash chain, or in the free list
 *   8      hash
 *   9-15   how many nodes of each type the subtree has, two 16-bit counts to an integer
 *
 * Node 0 is "none". Node numbers depend on the order of past work, so no result may depend on them.
 */
const SHAPE = 5;
const REFERENCES = 6;
const NEXT = 7;
const HASH = 8;
const TYPE_COUNTS = 9;
const NODE_WORDS = 1 << NODE_SHIFT;

/** Room that is never written costs no memory, while growing costs a copy. So a graph starts with about what it will need. */
const NODES_PER_GENOME = 6;
const LEAST_CAPACITY = 1 << 10;
const MOST_FIRST_CAPACITY = 1 << 21;

export class GenomeGraph {
  nodes: Int32Array;
  /** Told of each node that is freed. */
  observer: { forget(node: number): void } | undefined;
  /** Live nodes. */
  count = 0;
  private chains: Int32Array;
  private firstUnused = 1;
  private firstFree = 0;
  private readonly arities: Uint8Array;

  constructor(
    readonly geneSet: GeneSet,
    private readonly store = HEAP,
    expectedGenomes = 0,
  ) {
    let capacity = LEAST_CAPACITY;
    while (capacity < Math.min(MOST_FIRST_CAPACITY, NODES_PER_GENOME * expectedGenomes)) capacity *= 2;
    this.nodes = store.allocate(Int32Array, capacity << NODE_SHIFT);
    this.chains = new Int32Array(2 * capacity);
    this.arities = geneSet.arities;
  }

  /** One more than the highest node number that there is room for. */
  get capacity(): number {
    return this.nodes.length >> NODE_SHIFT;
  }

  gene(node: number): number {
    return this.nodes[node << NODE_SHIFT];
  }

  form(node: number): number {
    return this.geneSet.forms[this.gene(node)];
  }

  type(node: number): number {
    return this.geneSet.returnTypes[this.gene(node)];
  }

  arity(node: number): number {
    return this.arities[this.gene(node)];
  }

  argument(node: number, index: number): number {
    return this.nodes[(node << NODE_SHIFT) + FIRST_ARGUMENT + index];
  }

  /** The value of a literal; undefined for any other node. */
  literal(node: number): number | undefined {
    return this.form(node) === Form.Literal ? this.argument(node, 0) : undefined;
  }

  size(node: number): number {
    return this.nodes[(node << NODE_SHIFT) + SHAPE] >> 8;
  }

  depth(node: number): number {
    return this.nodes[(node << NODE_SHIFT) + SHAPE] & 0xff;
  }

  countOfType(node: number, type: number): number {
    return (this.nodes[(node << NODE_SHIFT) + TYPE_COUNTS + (type >> 1)] >>> ((type & 1) << 4)) & 0xffff;
  }

  /** The node for this gene and these arguments. A new one lives on only if it is retained or becomes an argument. */
  intern(gene: number, a: number, b: number, c: number, d: number): number {
    let hash = Math.imul(Math.imul(gene + 1, 0x9e3779b1) ^ a, 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15) ^ b, 0xc2b2ae35);
    hash = Math.imul(hash ^ (hash >>> 13) ^ c ^ (d << 11), 0x27d4eb2f);
    hash ^= hash >>> 16;
    const { nodes, chains } = this;
    for (let node = chains[hash & (chains.length - 1)]; node !== 0; node = nodes[(node << NODE_SHIFT) + NEXT]) {
      const at = node << NODE_SHIFT;
      if (
        nodes[at + 1] === a &&
        nodes[at + 2] === b &&
        nodes[at + 3] === c &&
        nodes[at + 4] === d &&
        nodes[at] === gene
      ) {
        return node;
      }
    }
    return this.create(hash, gene, a, b, c, d);
  }

  /** The node like `node`, but with another argument at `index`. */
  withArgument(node: number, index: number, argument: number): number {
    const { nodes } = this;
    const at = node << NODE_SHIFT;
    return this.intern(
      nodes[at],
      index === 0 ? argument : nodes[at + 1],
      index === 1 ? argument : nodes[at + 2],
      index === 2 ? argument : nodes[at + 3],
      index === 3 ? argument : nodes[at + 4],
    );
  }

  retain(node: number): number {
    this.nodes[(node << NODE_SHIFT) + REFERENCES]++;
    return node;
  }

  release(node: number): void {
    if (--this.nodes[(node << NODE_SHIFT) + REFERENCES] === 0) this.free(node);
  }

  private create(hash: number, gene: number, a: number, b: number, c: number, d: number): number {
    const node = this.allocate();
    const { nodes } = this;
    const at = node << NODE_SHIFT;
    nodes[at] = gene;
    nodes[at + 1] = a;
    nodes[at + 2] = b;
    nodes[at + 3] = c;
    nodes[at + 4] = d;
    nodes[at + REFERENCES] = 0;
    nodes[at + HASH] = hash;
    let size = 1;
    let depth = 0;
    const arity = this.arities[gene];
    for (let index = 0; index < arity; index++) {
      const child = nodes[at + FIRST_ARGUMENT + index] << NODE_SHIFT;
      nodes[child + REFERENCES]++;
      size += nodes[child + SHAPE] >> 8;
      depth = Math.max(depth, nodes[child + SHAPE] & 0xff);
    }
    nodes[at + SHAPE] = (size << 8) | (depth + 1);
    // Unused arguments are node 0, whose counts are all 0.
    const first = arity > 0 ? a << NODE_SHIFT : 0;
    for (let word = TYPE_COUNTS; word < NODE_WORDS; word++) {
      nodes[at + word] =
        nodes[first + word] +
        nodes[(b << NODE_SHIFT) + word] +
        nodes[(c << NODE_SHIFT) + word] +
        nodes[(d << NODE_SHIFT) + word];
    }
    const type = this.geneSet.returnTypes[gene];
    nodes[at + TYPE_COUNTS + (type >> 1)] += 1 << ((type & 1) << 4);
    this.link(node);
    return node;
  }

  private allocate(): number {
    this.count++;
    const node = this.firstFree;
    if (node !== 0) {
      this.firstFree = this.nodes[(node << NODE_SHIFT) + NEXT];
      return node;
    }
    if (this.firstUnused === this.capacity) this.grow();
    return this.firstUnused++;
  }

  /** Only runs with the free list empty, so every node below `firstUnused` is live. */
  private grow(): void {
    this.nodes = grown(this.nodes, 2 * this.nodes.length, this.store);
    this.chains = new Int32Array(2 * this.capacity);
    for (let node = 1; node < this.firstUnused; node++) this.link(node);
  }

  private link(node: number): void {
    const { nodes, chains } = this;
    const chain = nodes[(node << NODE_SHIFT) + HASH] & (chains.length - 1);
    nodes[(node << NODE_SHIFT) + NEXT] = chains[chain];
    chains[chain] = node;
  }

  private free(node: number): void {
    const { nodes, chains } = this;
    const at = node << NODE_SHIFT;
    const chain = nodes[at + HASH] & (chains.length - 1);
    let before = chains[chain];
    if (before === node) {
      chains[chain] = nodes[at + NEXT];
    } else {
      while (nodes[(before << NODE_SHIFT) + NEXT] !== node) before = nodes[(before << NODE_SHIFT) + NEXT];
      nodes[(before << NODE_SHIFT) + NEXT] = nodes[at + NEXT];
    }
    this.observer?.forget(node);
    nodes[at + NEXT] = this.firstFree;
    this.firstFree = node;
    this.count--;
    for (let index = this.arities[nodes[at]] - 1; index >= 0; index--) this.release(nodes[at + FIRST_ARGUMENT + index]);
  }
}
