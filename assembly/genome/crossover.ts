import { DEEPEST_GENOME, Taken } from '../../src/genome/layout';
import { Integers, integersFrom } from '../arrays';
import { allocate } from '../host';
import { randomBelow } from '../random';
import { Cut } from './cut';
import { depthOf, graph, nodeAt, releaseNode, sizeOf } from './graph';
import { maxDepth, maxSize, preferredCrossoverNodes } from './limits';
import { isAmong } from './taken';

/** This many tries insist on the preferred number of nodes, where one is set, and as many more do not. */
const ATTEMPTS = 20;

/** The children of the last successful crossing, both retained. */
let firstChild = 0;
let secondChild = 0;
let firstCut = changetype<Cut>(0);
let secondCut = changetype<Cut>(0);
/** Of the nodes above both cuts. */
let hashes = changetype<Integers>(0);

export function createCrossover(): void {
  firstCut = Cut.create();
  secondCut = Cut.create();
  hashes = changetype<Integers>(allocate(2 * DEEPEST_GENOME, sizeof<u32>()));
}

/** Sibling 0 or 1 of the last successful crossing. */
export function crossedChild(sibling: i32): i32 {
  return sibling === 0 ? firstChild : secondChild;
}

/**
 * Swaps two subtrees of one type between two genomes, and returns how many nodes they have together. 0 when no attempt
 * gave two children within the limits that differ from their parents and from `taken`.
 */
export function crossGenomes(first: i32, second: i32, taken: Taken): i32 {
  let swapped = 0;
  const choosyAttempts = preferredCrossoverNodes > 2 ? ATTEMPTS : 0;
  for (let attempt = 0; swapped === 0 && attempt < choosyAttempts + ATTEMPTS; attempt++)
    swapped = attemptSwap(first, second, attempt < choosyAttempts ? preferredCrossoverNodes : 0, taken);
  return swapped;
}

function attemptSwap(first: i32, second: i32, leastNodes: i32, taken: Taken): i32 {
  firstCut.moveTo(first, randomBelow(sizeOf(first)));
  const type = nodeAt(firstCut.subtree).type;
  const matches = nodeAt(second).countOfType(type);
  if (matches === 0) return 0;
  secondCut.moveToType(second, type, randomBelow(matches));

  const swapped = sizeOf(firstCut.subtree) + sizeOf(secondCut.subtree);
  if (firstCut.subtree === secondCut.subtree || swapped < leastNodes) return 0;
  if (!fits(firstCut, secondCut.subtree) || !fits(secondCut, firstCut.subtree)) return 0;

  const laterHashes = integersFrom(hashes, firstCut.level);
  firstCut.foresee(secondCut.subtree, hashes);
  secondCut.foresee(firstCut.subtree, laterHashes);
  graph.fetchSearches(hashes, firstCut.level + secondCut.level);
  const one = firstCut.graft(secondCut.subtree, hashes);
  const other = secondCut.graft(firstCut.subtree, laterHashes);
  const areNew = one !== second && other !== first;
  const areUnique = taken === Taken.None || (one !== other && !isAmong(taken, one) && !isAmong(taken, other));
  // A parent may be deeper than the limit, if that was lowered during the run.
  if (!areNew || !areUnique || max(depthOf(one), depthOf(other)) > maxDepth) {
    releaseNode(one);
    releaseNode(other);
    return 0;
  }
  firstChild = one;
  secondChild = other;
  return swapped;
}

function fits(cut: Cut, subtree: i32): bool {
  return cut.sizeOutside() + sizeOf(subtree) <= maxSize && cut.level + depthOf(subtree) <= maxDepth;
}
