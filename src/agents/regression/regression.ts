import * as z from 'zod/mini';
import { copyArrays, count, float64Array } from '../../core/state-schema.js';
import { EffectPrior } from './effect-prior.js';
import { type Row, type TrackRecord, trackRecordState } from './track-record.js';

/** A change of weight that moves the fit by less than this many standard errors is not worth a pass over the rows. */
const LEAST_STEP = 0.03;
/** An agent whose squared calls sum to less has said nothing. */
const SILENCE = 1e-3;
/** Every agent's weight is fitted anew once in so many bars. */
const REFIT_BARS = 16;
/** An agent's noise starts at 1, as firmly as so many full calls would make it, and is remembered for 2,000 bars. */
const NOISE_PRIOR = 5;
const NOISE_KEPT = 1 - 1 / 2000;
const LEAST_NOISE = 0.5;

export const regressionState = z.strictObject({
  record: trackRecordState,
  agents: z.strictObject({
    weights: float64Array,
    handicaps: float64Array,
    logOdds: float64Array,
    spreads: float64Array,
    noises: float64Array,
    powers: float64Array,
    shares: float64Array,
  }),
  turn: count,
});

export interface Standing {
  /** Those of the track record that it is known for. */
  rows: number;
  /** The standard deviations of an outcome that a full call has been worth, beside the other agents and any prior weight. */
  effect: number;
  tStatistic: number;
  logOdds: number;
}

/**
 * Gives each agent a weight, so that the weighted sum of their calls fits the returns in the track record. Agents take
 * turns: each is fitted to what the others leave unexplained, and its weight is shrunk as far as it may be luck.
 */
export class Regression {
  /** By agent: the standard deviations of return that a full call is worth. */
  readonly weights: Float64Array;
  /** By agent: the logarithm of how much less likely than a plain rule it was to have an effect, before any bar. */
  readonly handicaps: Float64Array;
  /** By agent, at its last turn: the log odds that it has an effect. −∞ for one whose position never varies. */
  readonly logOdds: Float64Array;
  /** By agent, at its last turn: the mean square of its calls, over the rows that it is known for. */
  readonly spreads: Float64Array;
  /** By agent, as fading sums over bars: (Σ call × residual)², and Σ call², where Σ is over the bar's securities. */
  protected readonly noises: Float64Array;
  protected readonly powers: Float64Array;
  /** By agent: Σ call × residual at the bar that is being learned. */
  protected readonly products: Float64Array;
  /** A quick look at fewer rows than this would miss an effect that is worth having. */
  readonly fewestRowsToTell: number = 1024;
  protected readonly refitRounds: number = REFIT_BARS;
  private readonly prior: EffectPrior;
  private turn = 0;

  constructor(
    readonly record: TrackRecord,
    private readonly generations: Int32Array,
  ) {
    const agents = generations.length;
    const { kernel } = record;
    this.weights = kernel.allocate(Float64Array, agents);
    this.handicaps = new Float64Array(agents);
    this.logOdds = new Float64Array(agents);
    this.spreads = new Float64Array(agents);
    this.noises = new Float64Array(agents);
    this.powers = kernel.allocate(Float64Array, agents);
    this.products = kernel.allocate(Float64Array, agents);
    this.prior = new EffectPrior(agents);
  }

  /**
   * The variance of a residual, as it bears on this agent's slope. It is above 1 for one that speaks in wild bars, or
   * alike of securities that move alike, since its rows are then worth less than their number.
   */
  noiseOf(slot: number): number {
    return Math.max(LEAST_NOISE, (this.noises[slot] + NOISE_PRIOR) / (this.powers[slot] + NOISE_PRIOR));
  }

  /** Of the column last recalled, which has no weight yet: its slope in standard errors, squared. */
  scoreAt(noise: number): number {
    const { products, squares } = this.record;
    return squares > SILENCE ? (products * products) / (squares * noise) : 0;
  }

  /** Clears an agent's weight and past. */
  admit(slot: number, handicap: number): void {
    this.setWeight(slot, 0);
    this.record.forget(slot);
    this.handicaps[slot] = handicap;
    this.logOdds[slot] = -handicap;
    this.spreads[slot] = this.noises[slot] = this.powers[slot] = 0;
  }

  /** The weighted sum of a row's calls or positions, in standard deviations. */
  weigh(calls: Int8Array): number {
    const { weights } = this;
    return this.record.kernel.functions.weighCalls(calls.byteOffset, weights.byteOffset, weights.length);
  }

  /** Takes one bar's rows, with their outcomes less the drift. Turns those into residuals, and lets some agents refit. */
  learn(rows: readonly Row[], outcomes: Float64Array, { endsWithMean = false, patience = 1 } = {}): void {
    const { weights, powers, products } = this;
    const { functions } = this.record.kernel;
    const agents = weights.length;
    for (let index = 0; index < rows.length; index++) {
      outcomes[index] -= this.weigh(rows[index].calls);
      functions.tallyCalls(
        rows[index].calls.byteOffset,
        outcomes[index],
        products.byteOffset,
        powers.byteOffset,
        agents,
      );
    }
    this.learnNoise();
    products.fill(0);
    this.record.add(rows, outcomes, endsWithMean);
    this.takeTurns(Math.ceil(weights.length / (this.refitRounds * patience)));
  }

  /** The log odds that a rule with this score has an effect. */
  oddsOf(score: number, handicap: number): number {
    this.prior.weigh(score, this.rowsOfChild(), handicap);
    return this.prior.logOdds;
  }

  private takeTurns(turns: number): void {
    for (let taken = 0; taken < turns; taken++) {
      this.turn = (this.turn + 1) % this.weights.length;
      if (this.refit(this.turn) && this.isFairSample(this.turn)) this.prior.learn();
    }
  }

  /** False for an agent that has said nothing. */
  refit(slot: number): boolean {
    const { record, weights, prior } = this;
    record.measure(slot);
    const { squares } = record;
    this.spreads[slot] = squares / (record.knownRows[slot] || 1);
    if (squares <= SILENCE) {
      this.logOdds[slot] = -Infinity;
      this.setWeight(slot, 0);
      return false;
    }
    const slope = record.products / squares + weights[slot];
    prior.weigh((slope * slope * squares) / this.noiseOf(slot), this.rowsOf(slot, squares), this.handicapAt(slot));
    this.logOdds[slot] = prior.logOdds;
    const weight = prior.kept * slope;
    if (Math.abs(weight - weights[slot]) * Math.sqrt(squares) > LEAST_STEP) this.setWeight(slot, weight);
    return true;
  }

  /** What an agent's track record shows, before any shrinking. Asking changes no result. */
  standingOf(slot: number): Standing {
    const { record } = this;
    record.measure(slot);
    const { products, squares } = record;
    const effect = squares > SILENCE ? products / squares + this.weights[slot] : 0;
    const tStatistic = effect * Math.sqrt(squares / this.noiseOf(slot));
    return { rows: record.knownRows[slot], effect, tStatistic, logOdds: this.logOdds[slot] };
  }

  setWeight(slot: number, weight: number): void {
    if (weight !== this.weights[slot]) this.record.subtract(slot, weight - this.weights[slot]);
    this.weights[slot] = weight;
  }

  /** It holds live arrays. */
  saveState(): z.infer<typeof regressionState> {
    const { turn } = this;
    return { record: this.record.saveState(), agents: this.arrays(), turn };
  }

  loadState({ record, agents, turn }: z.infer<typeof regressionState>): void {
    this.record.loadState(record);
    copyArrays(agents, this.arrays());
    Object.assign(this, { turn });
  }

  protected learnNoise(): void {
    const { noises, powers, products } = this;
    for (let slot = 0; slot < noises.length; slot++) {
      noises[slot] = (noises[slot] + products[slot] * products[slot]) * NOISE_KEPT;
      powers[slot] *= NOISE_KEPT;
    }
  }

  protected handicapAt(slot: number): number {
    return this.handicaps[slot];
  }

  /** A bred rule was picked for its score, which says nothing of rules in general. */
  protected isFairSample(slot: number): boolean {
    return this.generations[slot] === 0;
  }

  /** How many independent rows a child's track record is worth, and that of an agent whose calls have these squares. */
  protected rowsOfChild(): number {
    return this.record.rows;
  }

  protected rowsOf(slot: number, _squares: number): number {
    return this.record.knownRows[slot] / this.noiseOf(slot);
  }

  private arrays() {
    const { weights, handicaps, logOdds, spreads, noises, powers, prior } = this;
    return { weights, handicaps, logOdds, spreads, noises, powers, shares: prior.seen };
  }
}
