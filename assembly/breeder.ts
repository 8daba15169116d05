import { Tally } from '../src/agents/tally';
import { Taken } from '../src/genome/layout';
import { Integers, integersFrom } from './arrays';
import { fetch, fetchInteger } from './fetch';
import { createGenome } from './genome/creator';
import { crossedChild, crossGenomes } from './genome/crossover';
import { fetchTops, graph, nodeAt, releaseNode, sizeOf } from './genome/graph';
import { mutateGenome, nodesInserted } from './genome/mutation';
import { clearTaken, takeGenome } from './genome/taken';
import { randomUniform } from './random';
import { partOf } from './rules/compiler';
import { terms } from './rules/terms';

/** So many parents breed at a time. */
const BROOD = 32;
/** Each has the arguments of about so many of its nodes fetched beforehand. */
const FETCHED_NODES = 2;
/** A child takes about so many new nodes, and one new term. */
const NEW_NODES = 3;

function fetchBrood(
  genomes: Integers,
  generations: Integers,
  offspring: Integers,
  parents: Integers,
  count: i32,
): void {
  graph.fetchVacancies(count * NEW_NODES);
  if (terms) terms.fetchVacancies(count);
  if (!graph.isLarge) return;
  for (let index = 0; index < count; index++) {
    graph.queue[index] = genomes[parents[index]];
    fetchInteger(generations, parents[index]);
    fetchInteger(offspring, parents[index]);
  }
  fetchTops(count, count * FETCHED_NODES);
}

function takeParents(genomes: Integers, parents: Integers, count: i32): void {
  for (let first = 0; first < count; first += BROOD) {
    const end = min(count, first + BROOD);
    for (let index = first; index < end; index++) fetch(changetype<usize>(nodeAt(genomes[parents[index]])));
    for (let index = first; index < end; index++) takeGenome(genomes[parents[index]]);
  }
}

function take(taken: Taken, genome: i32): void {
  if (taken === Taken.Marked) takeGenome(genome);
}

function inPlaceOf(child: i32, substitute: i32, taken: Taken): i32 {
  take(taken, substitute);
  releaseNode(child);
  return substitute;
}

/** Crosses neighbours among the `parents`, which are slots. See src/agents/breeder.ts for what it writes. */
export function breed(
  genomes: Integers,
  generations: Integers,
  offspring: Integers,
  parents: Integers,
  parentCount: i32,
  randomShare: f64,
  mutationProbability: f64,
  taken: Taken,
  bornGenomes: Integers,
  bornGenerations: Integers,
  bornSizes: Integers,
  bornTerms: Integers,
  tally: StaticArray<f64>,
): void {
  let born = 0;
  for (let index = 0; index < Tally.Length; index++) tally[index] = 0;
  if (taken === Taken.Marked) takeParents(genomes, parents, parentCount);

  for (let index = 0; index < parentCount; index += 2) {
    if (index % BROOD === 0)
      fetchBrood(genomes, generations, offspring, integersFrom(parents, index), min(BROOD, parentCount - index));
    const first = parents[index];
    const second = parents[index + 1];
    const swapped = crossGenomes(genomes[first], genomes[second], taken);
    if (swapped === 0) continue;
    take(taken, crossedChild(0));
    take(taken, crossedChild(1));
    tally[Tally.NodesCrossed] += swapped;
    for (let sibling = 0; sibling < 2; sibling++, born++) {
      const child = crossedChild(sibling);
      if (randomShare > 0 && randomUniform() < randomShare) {
        bornGenomes[born] = inPlaceOf(child, createGenome(taken), taken);
        bornGenerations[born] = 0;
        continue;
      }
      const mutant = randomUniform() < mutationProbability ? mutateGenome(child, taken) : 0;
      if (mutant !== 0) {
        tally[Tally.Mutations] += 1;
        tally[Tally.NodesMutated] += nodesInserted();
      }
      offspring[first] += 1;
      offspring[second] += i32(second !== first);
      bornGenomes[born] = mutant === 0 ? child : inPlaceOf(child, mutant, taken);
      bornGenerations[born] = 1 + max(generations[first], generations[second]);
    }
    // While their nodes are in the cache. Without a program there are no terms.
    for (let sibling = born - 2; sibling < born; sibling++) {
      bornSizes[sibling] = sizeOf(bornGenomes[sibling]);
      if (!terms) continue;
      bornTerms[2 * sibling] = partOf(bornGenomes[sibling], 0);
      bornTerms[2 * sibling + 1] = partOf(bornGenomes[sibling], 1);
    }
  }
  tally[Tally.Births] = born;
  clearTaken();
}
