import type { RandomStream } from '../core/random-stream.js';
import type { Population } from './population.js';
import { Ranking } from './ranking.js';
import type { EvolutionSettings } from './settings.js';

/** The two measures that agents are ranked by. Higher is better in both. */
export interface Fitness {
  forBreeding(slot: number): number;
  forReplacement(slot: number): number;
}

export function wealthFitness(population: Population): Fitness {
  return {
    forBreeding: (slot) => population.breedingFitness(slot),
    forReplacement: (slot) => population.growthRate(slot),
  };
}

/** Picks, among the agents of breeding age, the best agents, the parents, and those to be replaced. */
export class Selection {
  /** Only the first `bestCount` entries. */
  readonly best: Int32Array;
  bestCount = 0;
  /** Only the first `parentCount` entries. Neighbours form a pair. */
  readonly parents: Int32Array;
  parentCount = 0;
  private readonly adults: Ranking;

  constructor(
    private readonly population: Population,
    private readonly random: RandomStream,
  ) {
    this.adults = new Ranking(population.size);
    this.best = new Int32Array(population.size);
    this.parents = new Int32Array(population.size);
  }

  /** Comes first at each bar. */
  pickBest(fitness: Fitness, minAge: number, wanted: number): void {
    const { adults, population } = this;
    const { slots, scores } = adults;
    const { birthBar } = population.columns;
    const latestBirth = population.bar - minAge;
    let count = 0;
    for (let slot = 0; slot < birthBar.length; slot++) {
      slots[count] = slot;
      count += Number(birthBar[slot] <= latestBirth);
    }
    for (let index = 0; index < count; index++) scores[index] = fitness.forBreeding(slots[index]);
    adults.count = count;
    this.bestCount = Math.min(wanted, count);
    adults.bringBestToFront(this.bestCount);
    for (let index = 0; index < this.bestCount; index++) this.best[index] = slots[index];
  }

  /** Comes second, and narrows the adults to the eligible ones. */
  pickParents({ eligibleShare, parentShare, selection, tournamentSize }: EvolutionSettings): void {
    const { adults, parents, random } = this;
    const eligible = Math.round(adults.count * eligibleShare);
    const isEveryoneEligible = eligible === adults.count;
    if (!isEveryoneEligible) adults.bringRandomToFront(eligible, adults.count, random);
    adults.count = eligible;
    // The slack keeps a product such as 100 × 0.58 from falling just short of its whole value.
    const count = 2 * Math.floor((eligible * parentShare) / 2 + 1e-9);
    this.parentCount = count;
    if (selection === 'tournament') {
      for (let index = 0; index < count; index++) parents[index] = this.tournamentWinner(tournamentSize);
      return;
    }
    adults.bringBestToFront(count, isEveryoneEligible && count <= this.bestCount ? this.bestCount : eligible);
    adults.bringRandomToFront(count, count, random);
    for (let index = 0; index < count; index++) parents[index] = adults.slots[index];
  }

  /** Comes last. The first `wanted` entries of the result are the slots of the worst eligible agents. */
  pickWorst(fitness: Fitness, wanted: number): Int32Array {
    const { adults } = this;
    const { slots, scores, count } = adults;
    for (let index = 0; wanted > 0 && index < count; index++) scores[index] = -fitness.forReplacement(slots[index]);
    adults.bringBestToFront(wanted);
    return slots;
  }

  private tournamentWinner(entrants: number): number {
    const { slots, scores, count } = this.adults;
    let winner = this.random.below(count);
    for (let entrant = 1; entrant < entrants; entrant++) {
      const rival = this.random.below(count);
      if (scores[rival] > scores[winner]) winner = rival;
    }
    return slots[winner];
  }
}
