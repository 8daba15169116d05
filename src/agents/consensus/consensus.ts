import * as z from 'zod/mini';
import type { NumberArray } from '../../core/array-store.js';
import { clamp, exp, log } from '../../core/portable-math.js';
import { copyArrays, float32Array } from '../../core/state-schema.js';
import type { Population } from '../population.js';
import type { Ranking } from '../ranking.js';
import type { EvolutionSettings } from '../settings.js';
import { outcomeOf, type Vote } from '../vote.js';
import { Ballot, ballotState } from './ballot.js';
import { CALIBRATION_MEMORY, DRIFT_PRIOR, riseProbabilityOf, SIGN_PRIOR } from './calibration.js';
import { FadingRegression, fadingRegressionState } from './fading-regression.js';
import { Twins, twinsState } from './twins.js';

/** Each round votes on what the rounds before it left unexplained. */
const ROUNDS = 3;
/** The bars over which an agent's usual position is averaged. */
const POSITION_MEMORY = 500;
/** Weights on the short memory start at this fraction of those on the long one. */
const SHORT_STANDING = 0.6;
/** An agent whose recent squared calls sum to this has half the fitness that its weight would give. */
const IDLENESS = 2;
/** A rule of this many nodes starts with a weight of 1. */
const USUAL_SIZE = 20;
const LARGEST_PENALTY = 12;
/** The bars from one search for twins to the next. */
const TWIN_INTERVAL = 16;
const ROUND_PRIOR = { value: 0.6, strength: 4 };

const AGENT_COLUMNS = ['calls', 'means', 'peaks', 'counts', 'priors'] as const;
type CallColumns = Record<(typeof AGENT_COLUMNS)[number], Float32Array>;

export const consensusState = z.strictObject({
  agents: z.record(z.enum(AGENT_COLUMNS), float32Array),
  /** Round by round, the long memory and then the short. */
  ballots: z.array(ballotState).check(z.length(2 * ROUNDS)),
  twins: twinsState,
  size: fadingRegressionState,
  sign: fadingRegressionState,
});
type ConsensusState = z.infer<typeof consensusState>;

function groupsOf({ ballots, agents, twins, size, sign }: ConsensusState): Record<string, NumberArray>[] {
  return [...ballots, agents, twins, size, sign];
}

/**
 * Forecasts by weighted votes of the agents, and takes an agent's weight in them as its fitness. docs/consensus.md gives
 * the method. An agent's call is its desired position less its usual one, over the largest that it has asked for.
 */
export class Consensus implements Vote {
  expectedMove = 0;
  riseProbability = 0.5;
  private readonly columns: CallColumns;
  private readonly rounds: { long: Ballot; short: Ballot }[];
  /** By agent: the highest of its weights. */
  private readonly influence: Float32Array;
  private readonly sums: Float64Array;
  private readonly twins: Twins;
  /** From a constant and the rounds' votes to the outcome. */
  private readonly size = new FadingRegression([DRIFT_PRIOR, ...Array.from({ length: ROUNDS }, () => ROUND_PRIOR)]);
  /** From the expected move to the outcome's sign. */
  private readonly sign = new FadingRegression([SIGN_PRIOR]);

  /** Every agent must be admitted before the first vote. */
  constructor(private readonly population: Population) {
    const { kernel, size } = population;
    const column = () => kernel.allocate(Float32Array, size);
    const calls = column();
    this.columns = { calls, means: column(), peaks: column(), counts: column(), priors: column() };
    this.rounds = Array.from({ length: ROUNDS }, () => ({
      long: new Ballot(kernel, calls, 1),
      short: new Ballot(kernel, calls, SHORT_STANDING),
    }));
    this.influence = column();
    this.twins = new Twins(population);
    this.sums = kernel.allocate(Float64Array, 2);
  }

  get drift(): number {
    return this.size.coefficients[0];
  }

  /** Gives the agent in a slot a clean record. */
  admit(slot: number, genomeSize: number, sizePenalty: number): void {
    const { calls, means, peaks, counts, priors } = this.columns;
    const prior = exp(-clamp(sizePenalty * (genomeSize - USUAL_SIZE), -LARGEST_PENALTY, LARGEST_PENALTY));
    calls[slot] = means[slot] = peaks[slot] = counts[slot] = 0;
    priors[slot] = this.influence[slot] = prior;
    for (const { long, short } of this.rounds) {
      long.admit(slot, prior);
      short.admit(slot, prior);
    }
  }

  learn(change: number, volatility: number, { skillMemory, shortSkillMemory }: EvolutionSettings): void {
    const { size, rounds, columns } = this;
    const outcome = outcomeOf(change, volatility);
    let unexplained = outcome - this.drift;
    for (let round = 0; round < ROUNDS; round++) {
      const vote = size.inputs[round + 1];
      rounds[round].long.learn(unexplained, vote, skillMemory, columns.priors);
      rounds[round].short.learn(unexplained, vote, shortSkillMemory, columns.priors);
      unexplained -= vote;
    }
    this.findInfluence();
    size.learn(outcome, CALIBRATION_MEMORY);
    if (change !== 0) this.sign.learn(Math.sign(change), CALIBRATION_MEMORY);
  }

  vote(): void {
    const { population, size, sign, sums } = this;
    const { calls, means, peaks, counts } = this.columns;
    population.kernel.functions.centreCalls(
      population.columns.desiredPosition.byteOffset,
      calls.byteOffset,
      means.byteOffset,
      peaks.byteOffset,
      counts.byteOffset,
      POSITION_MEMORY,
      population.size,
    );
    this.twins.observe(peaks);
    if (population.bar % TWIN_INTERVAL === 0) this.mergeTwins();
    size.inputs[0] = 1;
    for (let round = 0; round < ROUNDS; round++) {
      this.count(round);
      size.inputs[round + 1] = sums[0] / sums[1];
    }
    this.expectedMove = sign.inputs[0] = size.predict();
    sign.predict();
    this.riseProbability = riseProbabilityOf(this.expectedMove, sign.coefficients[0]);
  }

  contributions(): Float64Array {
    const parts = new Float64Array(this.population.size);
    for (const [round, { long, short }] of this.rounds.entries()) {
      this.count(round);
      const factor = this.size.coefficients[round + 1] / this.sums[1];
      for (let slot = 0; slot < parts.length; slot++)
        parts[slot] += factor * (long.weightedEstimate(slot) + short.weightedEstimate(slot));
    }
    return parts;
  }

  /** The natural logarithm of the agent's highest weight. */
  skill(slot: number): number {
    return log(this.influence[slot]);
  }

  scoreForBreeding(ranking: Ranking): void {
    this.score(ranking, 1);
  }

  scoreForReplacement(ranking: Ranking): void {
    this.score(ranking, -1);
  }

  /** It holds the live arrays. */
  saveState(): ConsensusState {
    const { size, sign, twins } = this;
    return {
      agents: this.columns,
      ballots: this.rounds.flatMap(({ long, short }) => [long.saveState(), short.saveState()]),
      twins: { signatures: twins.signatures, lastPositions: twins.lastPositions },
      size: size.saveState(),
      sign: sign.saveState(),
    };
  }

  loadState(state: ConsensusState): void {
    const saved = groupsOf(state);
    for (const [index, group] of groupsOf(this.saveState()).entries()) copyArrays(saved[index], group);
    this.findInfluence();
    this.expectedMove = this.size.predict();
  }

  /** Forgets all, as if it had just been made. The kernel frees nothing, so one that is needed again is reused. */
  reset(): void {
    for (const group of groupsOf(this.saveState())) for (const array of Object.values(group)) array.fill(0);
    this.size.coefficients.fill(0);
    this.expectedMove = 0;
    this.riseProbability = 0.5;
  }

  /** The weightier twin takes the other's weight too. The other is then soon replaced, which makes room for a new idea. */
  private mergeTwins(): void {
    const { influence, rounds } = this;
    this.twins.reduce(this.columns.counts, (one, other) => {
      const heir = influence[other] > influence[one] ? other : one;
      for (const { long, short } of rounds) {
        long.handOver(one + other - heir, heir);
        short.handOver(one + other - heir, heir);
      }
      return heir;
    });
    this.findInfluence();
  }

  private count(round: number): void {
    this.sums.fill(0);
    this.rounds[round].long.count(this.sums);
    this.rounds[round].short.count(this.sums);
  }

  private findInfluence(): void {
    const { influence } = this;
    const { functions } = this.population.kernel;
    influence.fill(0);
    for (const { long, short } of this.rounds)
      functions.keepHighest(influence.byteOffset, long.weights.byteOffset, short.weights.byteOffset, influence.length);
  }

  private score({ slots, count, scores }: Ranking, factor: number): void {
    const recentSquares = this.rounds[0].short.squares;
    this.population.kernel.functions.scoreSkill(
      slots.byteOffset,
      count,
      scores.byteOffset,
      this.influence.byteOffset,
      recentSquares.byteOffset,
      IDLENESS,
      factor,
    );
  }
}
