import { GUIDE_BITS, TYPE_COUNT } from '../../src/genome/layout';
import { Integers } from '../arrays';
import { randomBelow, randomBits } from '../random';

// Reads the table that src/genome/operators/selection-table.ts writes and describes.

let table = changetype<Integers>(0);
let geneCount = 0;
let candidates = 0;
let sizes = 0;
let lagLists = 0;
let lagLottery = 0;

export function bindSelection(
  words: Integers,
  genes: i32,
  candidatesAt: i32,
  sizesAt: i32,
  lagListsAt: i32,
  lagLotteryAt: i32,
): void {
  table = words;
  geneCount = genes;
  candidates = candidatesAt;
  sizes = sizesAt;
  lagLists = lagListsAt;
  lagLottery = lagLotteryAt;
}

const SMALLEST_SIZE = 0;
const SMALLEST_GENE = 1;
const LOTTERY = 2;

function candidatesWord(type: i32, depth: i32, word: i32): i32 {
  return table[candidates + 3 * (depth * TYPE_COUNT + type) + word];
}

/** @inline */
function drawPrize(lottery: i32): i32 {
  const bits = u32(randomBits());
  let ticket = table[lottery + 1 + (bits >> (32 - GUIDE_BITS))];
  while (u32(table[ticket]) < bits) ticket += 2;
  return table[ticket + 1];
}

export function smallestSize(type: i32, depth: i32): i32 {
  return candidatesWord(type, depth, SMALLEST_SIZE);
}

/** The fewest nodes in a subtree that starts with `gene` and has at most `depth` levels. */
export function smallestSizeFrom(gene: i32, depth: i32): i32 {
  return table[sizes + depth * geneCount + gene];
}

/** A gene that can start a subtree within these limits. There must be one. @inline */
export function drawGene(type: i32, depth: i32, size: i32): i32 {
  const lottery = candidatesWord(type, depth, LOTTERY);
  const smallestGene = candidatesWord(type, depth, SMALLEST_GENE);
  if (table[lottery] === 1) return smallestGene;
  const gene = drawPrize(lottery);
  return smallestSizeFrom(gene, depth) <= size ? gene : smallestGene;
}

/** Log-uniform: each doubling of the lag is as likely as the next. */
export function drawLag(): i32 {
  return drawPrize(lagLottery);
}

/** Whether the gene says which lags its arguments draw from. */
export function hasListedLags(gene: i32): bool {
  return table[lagLists + 2 * gene] !== 0;
}

export function pickListedLag(gene: i32, argument: i32): i32 {
  const list = table[lagLists + 2 * gene + argument];
  return table[list + 1 + randomBelow(table[list])];
}
