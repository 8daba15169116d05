import * as z from 'zod/mini';
import { AdaptiveMarketError, damaged } from '../core/errors.js';
import { handedOver, int32Array } from '../core/state-schema.js';
import type { GenomeGraph } from './genome-graph.js';
import { ADVICE_TYPE, DEEPEST_GENOME, Form, LARGEST_GENOME, MAX_LAG } from './layout.js';

/**
 * Genomes as they are stored. `subtrees` lists each distinct subtree once, after those it is made of: an index into
 * `genes`, then for each argument the subtree's place in this list (from 0), or for a literal its value. `roots` holds
 * such a place for each genome.
 */
export const storedGenomes = z.strictObject({ genes: z.array(z.string()), subtrees: int32Array, roots: int32Array });
type StoredGenomes = z.infer<typeof storedGenomes>;

export function storeGenomes(graph: GenomeGraph, genomes: Int32Array): StoredGenomes {
  const { arities, forms, names } = graph.geneSet;
  /** By node: one more than its place. */
  const places = new Int32Array(graph.capacity);
  const genePlaces = new Int32Array(names.length).fill(-1);
  const genes: string[] = [];
  const subtrees = new Int32Array(5 * graph.count);
  let length = 0;
  let stored = 0;

  const store = (node: number): void => {
    const gene = graph.gene(node);
    const arity = arities[gene];
    for (let index = 0; index < arity; index++)
      if (places[graph.argument(node, index)] === 0) store(graph.argument(node, index));
    if (genePlaces[gene] < 0) genePlaces[gene] = genes.push(names[gene]) - 1;
    subtrees[length++] = genePlaces[gene];
    for (let index = 0; index < arity; index++) subtrees[length++] = places[graph.argument(node, index)] - 1;
    if (forms[gene] === Form.Literal) subtrees[length++] = graph.argument(node, 0);
    places[node] = ++stored;
  };
  const roots = new Int32Array(genomes.length);
  for (let slot = 0; slot < roots.length; slot++) {
    if (places[genomes[slot]] === 0) store(genomes[slot]);
    roots[slot] = places[genomes[slot]] - 1;
  }
  const result = { genes, subtrees: subtrees.subarray(0, length), roots };
  handedOver.add(result.subtrees).add(roots);
  return result;
}

/** Builds the stored genomes in `graph` and retains them. Every subtree is checked for type and size. */
export function loadGenomes(graph: GenomeGraph, { genes, subtrees, roots }: StoredGenomes): Int32Array {
  const { geneSet } = graph;
  const malformed = () => damaged('a rule is not well formed');
  const numbers = genes.map((name) => {
    const number = geneSet.numberOf(name);
    if (number !== undefined) return number;
    throw new AdaptiveMarketError(
      'SNAPSHOT_GENE_MISSING',
      `The saved rules use the gene "${name}". Pass its definition in "genes", or load its plug-in.`,
    );
  });
  const nodes = new Int32Array(subtrees.length);
  const args = new Int32Array(4);
  let loaded = 0;
  const nodeAt = (place: number, type: number) => {
    if (!(place >= 0 && place < loaded) || graph.type(nodes[place]) !== type) throw malformed();
    return nodes[place];
  };

  for (let at = 0; at < subtrees.length; ) {
    const gene = numbers[subtrees[at++]];
    if (gene === undefined) throw malformed();
    const types = geneSet.argumentTypes[gene];
    let size = 1;
    for (let index = 0; index < args.length; index++) {
      args[index] = index < types.length ? nodeAt(subtrees[at++], types[index]) : 0;
      size += graph.size(args[index]);
    }
    if (geneSet.forms[gene] === Form.Literal) {
      args[0] = subtrees[at++];
      if (args[0] < 1 || args[0] > MAX_LAG) throw malformed();
    }
    const node = graph.intern(gene, args[0], args[1], args[2], args[3]);
    if (size > LARGEST_GENOME || graph.depth(node) > DEEPEST_GENOME) throw malformed();
    nodes[loaded++] = node;
  }
  return roots.map((place) => graph.retain(nodeAt(place, ADVICE_TYPE)));
}
