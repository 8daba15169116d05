import type { RandomStream } from '../core/random-stream.js';
import type { Population } from './population.js';
import { Ranking } from './ranking.js';
import type { EvolutionSettings } from './settings.js';

/** Writes the scores of the agents in a ranking. */
export interface Fitness {
  /** The higher, the sooner it breeds. */
  scoreForBreeding(ranking: Ranking): void;
  /** The higher, the sooner it is replaced. */
  scoreForReplacement(ranking: Ranking): void;
}

/** Breeds by the recent return of wealth, and replaces by its return per bar since birth. */
export class WealthFitness implements Fitness {
  constructor(private readonly population: Population) {}

  scoreForBreeding({ slots, count, scores }: Ranking): void {
    this.population.kernel.functions.scoreRecentReturn(slots.byteOffset, count, scores.byteOffset);
  }

  scoreForReplacement({ slots, count, scores, scratch }: Ranking): void {
    const { kernel, columns } = this.population;
    kernel.functions.scoreGrowth(
      slots.byteOffset,
      count,
      scores.byteOffset,
      columns.initialWealth.byteOffset,
      scratch.byteOffset,
    );
  }
}

/** Picks, among the agents of breeding age, the best agents, the parents, and those to be replaced. */
export class Selection {
  readonly best: Ranking;
  /** Neighbours form a pair. */
  readonly parents: Ranking;
  readonly worst: Ranking;
  private readonly adults: Ranking;

  /** The stream must serve the population's kernel. */
  constructor(
    private readonly population: Population,
    private readonly random: RandomStream,
  ) {
    const { kernel, size } = population;
    this.adults = new Ranking(kernel, size);
    this.best = new Ranking(kernel, size);
    this.parents = new Ranking(kernel, size);
    this.worst = new Ranking(kernel, size);
  }

  /** Comes first at each bar, and leaves no parents. */
  pickBest(fitness: Fitness, minAge: number, wanted: number): void {
    const { adults, population } = this;
    adults.count = population.kernel.functions.listAdults(adults.slots.byteOffset, minAge, population.size);
    fitness.scoreForBreeding(adults);
    this.best.takeHighest(adults, wanted);
    this.parents.count = 0;
  }

  /** Comes second, and narrows the adults to the eligible ones. */
  pickParents({ eligibleShare, parentShare, selection, tournamentSize }: EvolutionSettings): void {
    const { adults, best, parents, random } = this;
    const eligible = Math.round(adults.count * eligibleShare);
    const isEveryoneEligible = eligible === adults.count;
    if (!isEveryoneEligible) adults.keepRandom(eligible, random);
    // The slack keeps a product such as 100 × 0.58 from falling just short of its whole value.
    const pairsAmong = (agents: number) => (agents * parentShare) / 2 + 1e-9;
    const pairs = pairsAmong(eligible);
    // A population that could never fill a pair gets one now and then, or it would not evolve at all.
    const isTooSmall =
      parentShare > 0 && eligible >= 2 && pairsAmong(Math.round(this.population.size * eligibleShare)) < 1;
    const count = 2 * Math.floor(isTooSmall ? pairs + random.uniform() : pairs);
    if (selection === 'tournament') {
      parents.takeWinners(adults, count, tournamentSize);
      return;
    }
    parents.takeHighest(isEveryoneEligible && count <= best.count ? best : adults, count);
    parents.keepRandom(count, random);
  }

  /** Comes last. */
  pickWorst(fitness: Fitness, wanted: number): void {
    if (wanted > 0) fitness.scoreForReplacement(this.adults);
    this.worst.takeHighest(this.adults, wanted);
  }
}
