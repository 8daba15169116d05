import * as z from 'zod/mini';
import { CALIBRATION_MEMORY, DRIFT_PRIOR } from '../../agents/consensus/calibration.js';
import { FadingRegression, fadingRegressionState } from '../../agents/consensus/fading-regression.js';
import type { HorizonVote } from '../../agents/regression/horizon-vote.js';
import type { RegressionVote } from '../../agents/regression/regression-vote.js';
import type { EvolutionSettings } from '../../agents/settings.js';
import { outcomeOf } from '../../agents/vote.js';
import type { Kernel } from '../../core/kernel/kernel.js';
import { ewMean, withoutNegativeZero } from '../../core/numbers.js';
import { copyArrays } from '../../core/state-schema.js';
import type { GroupEvaluator } from '../../genome/evaluation/group-evaluator.js';
import { FULL_MOVE } from '../fixed-rule.js';
import type { Security } from './security.js';

/** The best of a bar's securities counts as so many standard deviations ahead, which is about true of a typical bar. */
const RANK_DEVIATIONS = 1.3;

/** Stands between a portfolio's securities and the agents' vote. Both methods take securities by their places. */
export interface Scorer {
  /** Takes the returns that followed their scores, in standard deviations. */
  learn(places: readonly number[], moves: readonly number[], settings: EvolutionSettings, barsSinceStart: number): void;
  /** Gives them their scores and expected returns, once the agents' positions are on their sheets. */
  forecast(places: readonly number[], securities: readonly Security[]): void;
}

export const rankCalibrationState = z.strictObject({ drift: z.number(), payoff: fadingRegressionState });

/** What turns a score that only ranks into an expected move. */
export class RankCalibration {
  /** The securities' common mean move, in their own standard deviations. */
  drift = 0;
  /** From a score to the mean move that followed. A rule can win on most bars and still lose on average. */
  readonly payoff = new FadingRegression([{ value: 1, strength: 5 }]);

  saveState(): z.infer<typeof rankCalibrationState> {
    return { drift: this.drift, payoff: this.payoff.saveState() };
  }

  loadState({ drift, payoff }: z.infer<typeof rankCalibrationState>): void {
    this.drift = drift;
    copyArrays(payoff, this.payoff.saveState());
  }
}

/** Judges rules by the ranks of the next bar's moves, so that one security's news cannot outweigh all the others. */
export class RankScorer implements Scorer {
  private moves: Float64Array = new Float64Array(0);
  private ranks: Float64Array = new Float64Array(0);

  constructor(
    private readonly votes: RegressionVote,
    private readonly calibration: RankCalibration,
    private readonly kernel: Kernel,
  ) {}

  learn(places: readonly number[], given: readonly number[], settings: EvolutionSettings, bars: number): void {
    const { votes, calibration, kernel } = this;
    const { payoff } = calibration;
    const count = places.length;
    if (count === 0) return;
    if (this.moves.length < count) {
      this.moves = kernel.allocate(Float64Array, 2 * count);
      this.ranks = kernel.allocate(Float64Array, 2 * count);
    }
    const { moves, ranks } = this;
    let sum = 0;
    for (let index = 0; index < count; index++) {
      moves[index] = outcomeOf(given[index], 1);
      sum += moves[index];
    }
    const common = sum / count;
    calibration.drift = ewMean(calibration.drift, common, Math.min(CALIBRATION_MEMORY, DRIFT_PRIOR.strength + bars));
    if (count < 2) return;
    const sheets = places.map((place) => votes.sheets[place]);
    for (let index = 0; index < count; index++) {
      payoff.inputs[0] = sheets[index].expectedMove;
      payoff.learn(moves[index] - common, CALIBRATION_MEMORY * count);
    }
    const scratch = kernel.reserve('order of moves', 2 * count);
    kernel.functions.rankValues(moves.byteOffset, count, ranks.byteOffset, scratch.byteOffset);
    for (let index = 0; index < count; index++) ranks[index] *= RANK_DEVIATIONS;
    votes.learn(sheets, ranks, settings);
  }

  forecast(places: readonly number[], securities: readonly Security[]): void {
    const { votes } = this;
    const { drift, payoff } = this.calibration;
    votes.vote(places.map((place) => votes.sheets[place]));
    payoff.predict();
    const worth = Math.max(0, payoff.coefficients[0]);
    for (const place of places) {
      const score = votes.sheets[place].expectedMove;
      securities[place].forecast(score, drift + worth * score, drift);
    }
  }
}

/** The user's fixed rule is the only agent. Its position is the score, and nothing is learned. */
export class RuleScorer implements Scorer {
  constructor(private readonly evaluator: GroupEvaluator) {}

  learn(): void {}

  forecast(places: readonly number[], securities: readonly Security[]): void {
    for (const [index, place] of places.entries()) {
      const position = withoutNegativeZero(this.evaluator.firstPositions[index]);
      securities[place].forecast(position, FULL_MOVE * position, 0);
    }
  }
}

/** Judges rules by the moves over the horizon, so that scores have a level as well as an order. */
export class HorizonScorer implements Scorer {
  constructor(
    private readonly votes: HorizonVote,
    private readonly horizon: number,
  ) {}

  learn(places: readonly number[], moves: readonly number[], settings: EvolutionSettings): void {
    const { votes } = this;
    votes.learn(
      places.map((place) => votes.sheets[place]),
      moves,
      settings,
    );
  }

  forecast(places: readonly number[], securities: readonly Security[]): void {
    const { votes } = this;
    const perSpan = Math.sqrt(this.horizon);
    for (const place of places) {
      const sheet = votes.sheets[place];
      const security = securities[place];
      votes.vote(sheet, security.inputs.slow.barsPerYear);
      security.forecast(perSpan * sheet.expectedMove, sheet.expectedMove, sheet.drift);
      security.priorScore = perSpan * sheet.priorMove;
    }
    votes.sample();
  }
}
