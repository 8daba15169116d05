import { ADVICE_TYPE, Form, Taken } from '../../src/genome/layout';
import { Integers, integersFrom } from '../arrays';
import { randomBelow } from '../random';
import { drawGene, drawLag, hasListedLags, pickListedLag, smallestSize, smallestSizeFrom } from './gene-selection';
import { geneAt } from './genes';
import { graph, internHashed, releaseNode, retainNode } from './graph';
import { maxDepth, maxInitialDepth, maxSize, minInitialDepth } from './limits';
import { hashOf } from './node-hash';
import { isAmong } from './taken';

const CREATION_ATTEMPTS = 100;
const LAG_BITS = 8;

/**
 * A random subtree is drafted first, since many turn out too shallow to keep. The draft lists each node after its
 * arguments, as gene << LAG_BITS | a literal's value.
 */
let draft = changetype<Integers>(0);
let draftSize = 0;
let literalGene = 0;

/** `room` holds three times `maxSize` integers. */
export function bindCreator(room: Integers, literal: i32): void {
  draft = room;
  literalGene = literal;
}

function write(gene: i32, lag: i32): void {
  draft[draftSize++] = (gene << LAG_BITS) | lag;
}

/** Adds a subtree to the draft, and returns its depth. */
function grow(type: i32, depth: i32, sizeLimit: i32): i32 {
  const number = drawGene(type, depth, sizeLimit);
  const gene = geneAt(number);
  const arity = i32(gene.arity);
  let deepest = 0;
  if (hasListedLags(number)) {
    for (let index = 0; index < arity; index++) write(literalGene, pickListedLag(number, index));
    deepest = 1;
  } else {
    // Each argument may use what is spare once the later ones have their minimum.
    let spare = sizeLimit - smallestSizeFrom(number, depth);
    for (let index = 0; index < arity; index++) {
      const least = smallestSize(gene.argumentType(index), depth - 1);
      const sizeBefore = draftSize;
      deepest = max(deepest, grow(gene.argumentType(index), depth - 1, least + spare));
      spare -= draftSize - sizeBefore - least;
    }
  }
  write(number, i32(gene.form) === Form.Literal ? drawLag() : 0);
  return deepest + 1;
}

/** Drafts a subtree within the limits and the initial depth, and returns its depth; 0 when the selection has none. */
function draftSubtree(type: i32, depthLimit: i32, sizeLimit: i32): i32 {
  const deepest = min(depthLimit, maxInitialDepth);
  let depth = min(deepest, minInitialDepth + randomBelow(maxInitialDepth - minInitialDepth + 1));
  draftSize = 0;
  if (depth < 1) return 0;
  while (depth <= deepest && smallestSize(type, depth) > sizeLimit) depth++;
  return depth <= deepest ? grow(type, depth, sizeLimit) : 0;
}

/** The arguments of the draft's node, from the top of a stack that has been cut back to `height`. @inline */
function argsFrom(stack: Integers, height: i32, node: i32): v128 {
  const top = i32x4(stack[height], stack[height + 1], stack[height + 2], stack[height + 3]);
  const args = v128.and(top, i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(arityOf(node))));
  return v128.or(args, i32x4(-(node & ((1 << LAG_BITS) - 1)), 0, 0, 0));
}

function arityOf(node: i32): i32 {
  return geneAt(node >> LAG_BITS).arity;
}

/** Builds the draft in the graph; 0 for an empty one. */
function buildDraft(): i32 {
  const hashes = integersFrom(draft, draftSize);
  const stack = integersFrom(hashes, draftSize);
  let height = 0;
  for (let index = 0; index < draftSize; index++) {
    height -= arityOf(draft[index]);
    const hash = hashOf(draft[index] >> LAG_BITS, argsFrom(stack, height, draft[index]));
    stack[height++] = hashes[index] = hash;
  }
  if (graph.isLarge) graph.fetchSearches(hashes, draftSize);
  height = 0;
  for (let index = 0; index < draftSize; index++) {
    height -= arityOf(draft[index]);
    const node = internHashed(hashes[index], draft[index] >> LAG_BITS, argsFrom(stack, height, draft[index]));
    stack[height++] = node;
  }
  return height === 0 ? 0 : stack[0];
}

/** Not yet retained; 0 when the selection has none within the limits. */
export function createSubtree(type: i32, depthLimit: i32, sizeLimit: i32): i32 {
  draftSubtree(type, depthLimit, sizeLimit);
  return buildDraft();
}

/** A retained genome within the upper limits. */
export function attemptGenome(): i32 {
  return retainNode(createSubtree(ADVICE_TYPE, maxDepth, maxSize));
}

/** A retained genome. When no attempt is both deep enough and untaken, the last one has to do. */
export function createGenome(taken: Taken): i32 {
  for (let attempt = 1; attempt < CREATION_ATTEMPTS; attempt++) {
    if (draftSubtree(ADVICE_TYPE, maxDepth, maxSize) < minInitialDepth) continue;
    const genome = retainNode(buildDraft());
    if (!isAmong(taken, genome)) return genome;
    releaseNode(genome);
  }
  return attemptGenome();
}
