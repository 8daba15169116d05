import { DEEPEST_GENOME, Taken } from '../../src/genome/layout';
import { Integers } from '../arrays';
import { allocate } from '../host';
import { randomBelow } from '../random';
import { createSubtree } from './creator';
import { Cut } from './cut';
import { graph, nodeAt, releaseNode, sizeOf } from './graph';
import { maxDepth, maxSize } from './limits';
import { isAmong } from './taken';

const ATTEMPTS = 20;

let cut = changetype<Cut>(0);
/** Of the nodes above the cut. */
let hashes = changetype<Integers>(0);
let inserted = 0;

export function createMutation(): void {
  cut = Cut.create();
  hashes = changetype<Integers>(allocate(DEEPEST_GENOME, sizeof<u32>()));
}

/** The size of the subtree that the last successful mutation put in. */
export function nodesInserted(): i32 {
  return inserted;
}

/**
 * Replaces one random subtree by a new one of its type. Returns a retained mutant that differs from `genome` and from
 * `taken`; 0 when no attempt gave one.
 */
export function mutateGenome(genome: i32, taken: Taken): i32 {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    cut.moveTo(genome, randomBelow(sizeOf(genome)));
    const subtree = createSubtree(nodeAt(cut.subtree).type, maxDepth - cut.level, maxSize - cut.sizeOutside());
    if (subtree === 0 || subtree === cut.subtree) continue;
    cut.foresee(subtree, hashes);
    graph.fetchSearches(hashes, cut.level);
    const mutant = cut.graft(subtree, hashes);
    inserted = sizeOf(subtree);
    if (!isAmong(taken, mutant)) return mutant;
    releaseNode(mutant);
  }
  return 0;
}
