import type { Population } from '../population.js';
import type { Ranking } from '../ranking.js';
import type { EvolutionSettings } from '../settings.js';
import { outcomeOf, type Vote } from '../vote.js';
import type { RegressionVote } from './regression-vote.js';

/** The regression's vote on one security, whose sheet is its first. */
export class SingleVote implements Vote {
  private readonly outcomes = new Float64Array(1);

  constructor(
    private readonly votes: RegressionVote,
    private readonly population: Population,
  ) {
    votes.addSheet(0);
  }

  get expectedMove(): number {
    return this.votes.sheets[0].expectedMove;
  }

  get riseProbability(): number {
    return this.votes.calibration.riseProbability(this.expectedMove);
  }

  get drift(): number {
    return this.votes.calibration.drift;
  }

  judge(change: number, volatility: number, settings: EvolutionSettings): void {
    this.outcomes[0] = outcomeOf(change, volatility);
    this.votes.judge(this.votes.sheets, this.outcomes, settings);
  }

  vote(): void {
    const { votes } = this;
    votes.take(votes.sheets[0], this.population.columns.desiredPosition);
    votes.vote(votes.sheets);
  }

  contributions(): Float64Array {
    return this.votes.contributions(this.votes.sheets[0]);
  }

  skill(slot: number): number {
    return this.votes.regression.logOdds[slot];
  }

  scoreForBreeding({ slots, count, scores }: Ranking): void {
    for (let index = 0; index < count; index++) scores[index] = this.skill(slots[index]);
  }

  scoreForReplacement({ slots, count, scores }: Ranking): void {
    for (let index = 0; index < count; index++) scores[index] = -this.skill(slots[index]);
  }
}
