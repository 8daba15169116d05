import { Form, TYPE_COUNT } from '../../src/genome/layout';
import { Integers, integersFrom } from '../arrays';
import { fetch } from '../fetch';
import { termAt, terms } from '../rules/terms';
import { Entry, FETCHED_TOGETHER, Table } from '../table';
import { geneAt } from './genes';
import { hashOf } from './node-hash';

/**
 * A node of the graph that src/genome/genome-graph.ts describes, in one cache line. Its kind is its gene's number, and
 * its height its depth. Its arguments are nodes, 0 where unused; the first of a literal is minus its value.
 */
export class Node extends Entry {
  /** What it means, once a rule has needed that, and otherwise 0: see assembly/rules/terms.ts. */
  term: i32;
  /** See node-hash.ts. */
  hash: u32;
  /** In 16 bits each: its nodes of each type, and then their sum. */
  earlyCounts: v128;
  lateCounts: v128;

  countOfType(type: i32): i32 {
    return load<u16>(changetype<usize>(this) + (type << 1), offsetof<Node>('earlyCounts'));
  }

  /** It stops at `LARGEST_GENOME`. */
  get size(): i32 {
    return load<u16>(changetype<usize>(this), offsetof<Node>('earlyCounts') + 2 * TYPE_COUNT);
  }

  get type(): i32 {
    return geneAt(this.kind).type;
  }
}

export let graph = changetype<Table<Node>>(0);

export function createGraph(capacity: i32): Table<Node> {
  graph = Table.create<Node>(capacity);
  return graph;
}

export function nodeAt(number: i32): Node {
  return graph.at(number);
}

/** The node for this gene and these arguments. A new one lives on only if it is retained or becomes an argument. */
export function internHashed(hash: u32, gene: i32, args: v128): i32 {
  const number = graph.intern(hash, gene, args);
  if (graph.isNew) fillIn(nodeAt(number), hash);
  return number;
}

/** A literal's value is given as its first argument. */
export function internNode(gene: i32, a: i32, b: i32, c: i32, d: i32): i32 {
  const isLiteral = i32(geneAt(gene).form) === Form.Literal;
  const hashes = i32x4(isLiteral ? -a : nodeAt(a).hash, nodeAt(b).hash, nodeAt(c).hash, nodeAt(d).hash);
  return internHashed(hashOf(gene, hashes), gene, i32x4(isLiteral ? -a : a, b, c, d));
}

/** @inline */
function summed(own: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return i16x8.add_sat_u(own, i16x8.add_sat_u(i16x8.add_sat_u(a, b), i16x8.add_sat_u(c, d)));
}

function fillIn(node: Node, hash: u32): void {
  const a = nodeAt(node.child(0));
  const b = nodeAt(node.b);
  const c = nodeAt(node.c);
  const d = nodeAt(node.d);
  const gene = geneAt(node.kind);
  node.earlyCounts = summed(gene.earlyCounts, a.earlyCounts, b.earlyCounts, c.earlyCounts, d.earlyCounts);
  node.lateCounts = summed(gene.lateCounts, a.lateCounts, b.lateCounts, c.lateCounts, d.lateCounts);
  node.term = 0;
  node.hash = hash;
  node.height = i8(1 + max(max<i32>(a.height, b.height), max<i32>(c.height, d.height)));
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
  for (let first = 0; first < count; first += FETCHED_TOGETHER) {
    const end = min(count, first + FETCHED_TOGETHER);
    for (let index = first; index < end; index++) fetch(changetype<usize>(nodeAt(genomes[slots[index]])));
    for (let index = first; index < end; index++) graph.release(genomes[slots[index]]);
    sweepNodes();
  }
}

/** Frees the nodes that nothing refers to, and the terms that only they did. */
export function sweepNodes(): void {
  const count = graph.sweep();
  // Without a program there are no terms.
  if (count === 0 || !terms) return;
  const freed = integersFrom(graph.queue, -count);
  for (let index = 0; index < count; index++) fetch(changetype<usize>(termAt(nodeAt(freed[index]).term)));
  for (let index = 0; index < count; index++) {
    const node = nodeAt(freed[index]);
    if (node.term !== 0) terms.release(node.term);
    node.term = 0;
  }
  terms.sweep();
}

/** Fetches the first `roots` nodes of the graph's queue, and then breadth first the arguments of `most` nodes in all. */
export function fetchTops(roots: i32, most: i32): void {
  const queue = graph.queue;
  let listed = roots;
  for (let index = 0; index < roots; index++) fetch(changetype<usize>(nodeAt(queue[index])));
  for (let done = 0; done < min(listed, most); ) {
    const end = min(listed, most);
    graph.fetchArguments(queue, done, end);
    for (; done < end; done++) {
      const node = nodeAt(queue[done]);
      listed = listIfLarge(queue, listed, node.child(0));
      listed = listIfLarge(queue, listed, node.b);
      listed = listIfLarge(queue, listed, node.c);
      listed = listIfLarge(queue, listed, node.d);
    }
  }
}

/** The arguments of a small node are common, and in the cache already. @inline */
function listIfLarge(queue: Integers, listed: i32, number: i32): i32 {
  queue[listed] = number;
  return listed + i32(sizeOf(number) > 5);
}
