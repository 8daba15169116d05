import { Form, NODE_WORDS, TYPE_COUNT } from '../../src/genome/layout';
import { Integers } from '../arrays';
import { terms } from '../rules/terms';
import { Entry, Table } from '../table';
import { geneAt } from './genes';

const NODE_BYTES = 4 * NODE_WORDS;
/** Where a node's 16-bit counts start: one for each type, and then their sum. */
const COUNTS = 32;
const TERM = NODE_BYTES - 4;

/**
 * A node of the graph that src/genome/genome-graph.ts describes, in one cache line. Its kind is its gene's number, and
 * its height its depth. Its arguments are nodes, 0 where unused; the first of a literal is minus its value.
 */
export class Node extends Entry {
  countOfType(type: i32): i32 {
    return load<u16>(changetype<usize>(this) + (type << 1), COUNTS);
  }

  /** It stops at `LARGEST_GENOME`. */
  get size(): i32 {
    return load<u16>(changetype<usize>(this), COUNTS + 2 * TYPE_COUNT);
  }

  get type(): i32 {
    return geneAt(this.kind).type;
  }

  /** What it means, once a rule has needed that, and otherwise 0: see assembly/rules/terms.ts. */
  get term(): i32 {
    return load<i32>(changetype<usize>(this), TERM);
  }

  set term(term: i32) {
    store<i32>(changetype<usize>(this), term, TERM);
  }
}

export let graph = changetype<Table>(0);

export function createGraph(capacity: i32): Table {
  graph = Table.create(capacity, NODE_BYTES);
  return graph;
}

export function nodeAt(number: i32): Node {
  return changetype<Node>(graph.entries + number * NODE_BYTES);
}

/** The node for this gene and these arguments. A new one lives on only if it is retained or becomes an argument. */
export function internArgs(gene: i32, args: v128): i32 {
  const number = graph.intern(gene, args);
  if (graph.isNew) fillIn(nodeAt(number));
  return number;
}

/** A literal's value is given as its first argument. */
export function internNode(gene: i32, a: i32, b: i32, c: i32, d: i32): i32 {
  return internArgs(gene, i32x4(i32(geneAt(gene).form) === Form.Literal ? -a : a, b, c, d));
}

/** @inline */
function summedCounts(a: Node, b: Node, c: Node, d: Node, offset: usize): v128 {
  return i16x8.add_sat_u(
    i16x8.add_sat_u(v128.load(changetype<usize>(a) + offset), v128.load(changetype<usize>(b) + offset)),
    i16x8.add_sat_u(v128.load(changetype<usize>(c) + offset), v128.load(changetype<usize>(d) + offset)),
  );
}

function fillIn(node: Node): void {
  const a = nodeAt(node.child(0));
  const b = nodeAt(node.b);
  const c = nodeAt(node.c);
  const d = nodeAt(node.d);
  const type = i16x8.splat(i16(node.type));
  // A comparison gives −1 in the lane of the node's own type.
  const early = i16x8.neg(i16x8.eq(type, i16x8(0, 1, 2, 3, 4, 5, 6, 7)));
  const late = i16x8.sub(i16x8(0, 0, 0, 0, 0, 1, 0, 0), i16x8.eq(type, i16x8(8, 9, 10, 11, 12, -1, -1, -1)));
  v128.store(changetype<usize>(node), i16x8.add_sat_u(early, summedCounts(a, b, c, d, COUNTS)), COUNTS);
  v128.store(changetype<usize>(node), i16x8.add_sat_u(late, summedCounts(a, b, c, d, COUNTS + 16)), COUNTS + 16);
  node.term = 0;
  node.height = i8(1 + max(max<i32>(a.height, b.height), max<i32>(c.height, d.height)));
  node.isMarked = false;
}

export function sizeOf(number: i32): i32 {
  return nodeAt(number).size;
}

export function depthOf(number: i32): i32 {
  return nodeAt(number).height;
}

export function retainNode(number: i32): i32 {
  nodeAt(number).references++;
  return number;
}

export function releaseNode(number: i32): void {
  graph.release(number);
  sweepNodes();
}

/** Releases the genomes of the agents in these slots. */
export function releaseGenomes(genomes: Integers, slots: Integers, count: i32): void {
  for (let index = 0; index < count; index++) graph.release(genomes[slots[index]]);
  sweepNodes();
}

/** Frees the nodes that nothing refers to, and the terms that only they did. */
export function sweepNodes(): void {
  const freed = graph.sweep();
  let hadTerms = false;
  for (let index = 0; index < freed; index++) {
    const node = nodeAt(graph.queue[index]);
    if (node.term === 0) continue;
    terms.release(node.term);
    node.term = 0;
    hadTerms = true;
  }
  if (hadTerms) terms.sweep();
}
