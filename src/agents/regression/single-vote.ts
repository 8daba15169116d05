import { riseProbabilityOf, SIGN_PRIOR } from '../consensus/calibration.js';
import type { Population } from '../population.js';
import type { Ranking } from '../ranking.js';
import type { EvolutionSettings } from '../settings.js';
import { outcomeOf, type Vote } from '../vote.js';
import type { HorizonVote } from './horizon-vote.js';
import type { RegressionVote } from './regression-vote.js';
import type { SheetVote } from './sheet-vote.js';

/** A regression's vote on one security, whose sheet is its first. */
abstract class SingleVote<Votes extends SheetVote> {
  protected readonly outcomes = new Float64Array(1);

  constructor(
    protected readonly votes: Votes,
    private readonly population: Population,
  ) {
    votes.addSheet(0);
  }

  get expectedMove(): number {
    return this.votes.sheets[0].expectedMove;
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

  protected takePositions(): void {
    this.votes.take(this.votes.sheets[0], this.population.columns.desiredPosition);
  }
}

export class SingleNextBarVote extends SingleVote<RegressionVote> implements Vote {
  get riseProbability(): number {
    return this.votes.calibration.riseProbability(this.expectedMove);
  }

  get drift(): number {
    return this.votes.calibration.drift;
  }

  learn(change: number, volatility: number, settings: EvolutionSettings): void {
    this.outcomes[0] = outcomeOf(change, volatility);
    this.votes.learn(this.votes.sheets, this.outcomes, settings);
  }

  vote(): void {
    this.takePositions();
    this.votes.vote(this.votes.sheets);
  }
}

export class SingleHorizonVote extends SingleVote<HorizonVote> implements Vote {
  constructor(
    votes: HorizonVote,
    population: Population,
    private readonly clock: { readonly barsPerYear: number },
  ) {
    super(votes, population);
  }

  get riseProbability(): number {
    return riseProbabilityOf(this.expectedMove, SIGN_PRIOR.value);
  }

  get drift(): number {
    return this.votes.sheets[0].drift;
  }

  get priorMove(): number {
    return this.votes.sheets[0].priorMove;
  }

  learn(change: number, volatility: number, settings: EvolutionSettings): void {
    this.outcomes[0] = volatility > 0 ? change / volatility : 0;
    this.votes.learn(this.votes.sheets, this.outcomes, settings);
  }

  vote(): void {
    this.takePositions();
    this.votes.vote(this.votes.sheets[0], this.clock.barsPerYear);
    this.votes.sample();
  }
}
