import * as z from 'zod/mini';
import { damaged } from '../../core/errors.js';
import type { Kernel } from '../../core/kernel/kernel.js';
import { clamp } from '../../core/portable-math.js';
import { copyArrays, count, int8Array } from '../../core/state-schema.js';
import { DAYS_PER_YEAR } from '../../genome/layout.js';
import type { EvolutionSettings } from '../settings.js';
import { HorizonRegression, overlapState } from './horizon-regression.js';
import { regressionState } from './regression.js';
import { SheetVote } from './sheet-vote.js';
import { FULL, type Row, TrackRecord } from './track-record.js';

/** Slow rules hardly change in a few bars, so their positions are sampled only about so many times in a horizon. */
const SAMPLES_PER_HORIZON = 3;
/** One bar's return counts for at most so many standard deviations. */
const LARGEST_MOVE = 4;

/** A security's positions at one time, while their outcome is awaited. */
const sampleState = z.strictObject({
  positions: int8Array,
  /** The bars that it has had since; −1 if it was not sampled. */
  bars: z.number(),
  /** The first agents' forecast of each such bar, and the sum of what that missed, in standard deviations. */
  priorMove: z.number(),
  missed: z.number(),
});

const sheetState = z.strictObject({
  positions: int8Array,
  expectedMove: z.number(),
  /** The part of that which the first agents' prior weights give. The rest was learned. */
  priorMove: z.number(),
  /** The part that is the same at every bar: that of the first agents whose position never varies. */
  drift: z.number(),
  /** The length of its bars, as a fraction of a year. */
  barYears: z.number(),
  /** The vote's clock at its last bar; −1 before it has had a vote. */
  tick: z.number(),
  samples: z.array(sampleState),
});

export type HorizonSheet = Row & z.infer<typeof sheetState>;

export const horizonVoteState = z.strictObject({
  regression: regressionState,
  overlap: overlapState,
  sheets: z.array(sheetState),
  clock: count,
  sampledAt: z.number(),
  rounds: count,
});

/** What is known of a first agent before any bar. */
export interface Prior {
  /** The yearly Sharpe ratio that a full position is taken to earn. */
  readonly sharpe: number;
  /** Whether its position never varies. */
  readonly isConstant: boolean;
}

/** The bars from one sample to the next. */
export const strideOf = (horizon: number) => Math.ceil(horizon / SAMPLES_PER_HORIZON);

/**
 * Forecasts one security or many over a horizon of several bars. The first agents start with prior weights, and a
 * regression on every agent's track record adds what those have missed.
 *
 * A sample gives a row for each security, with its positions and outcome less the mean of all, and one row for that mean.
 * So a move that all share counts once, and a single security, which has only that row, is no special case.
 */
export class HorizonVote extends SheetVote<HorizonSheet> {
  readonly regression: HorizonRegression;
  /** How many samples have been learned from. */
  rounds = 0;
  /** Whether the last `learn` learned from one. */
  hasLearned = false;
  /** Counts a security's bars, also where securities close at different times. */
  private clock = 0;
  private sampledAt = -1;
  private readonly stride: number;
  private readonly overlap: number;
  private readonly meanRow: Row;
  private readonly means: Float64Array;

  /** The agents that have `priors` are in the first slots. */
  constructor(
    kernel: Kernel,
    generations: Int32Array,
    mostRows: number,
    private readonly horizon: number,
    private readonly priors: readonly Prior[],
  ) {
    super(kernel, generations.length);
    this.stride = strideOf(horizon);
    this.overlap = Math.ceil(horizon / this.stride);
    const record = new TrackRecord(kernel, this.agents, mostRows);
    this.regression = new HorizonRegression(record, generations, this.overlap, priors.length);
    const column = this.createColumn();
    this.meanRow = { positions: column, calls: column };
    this.means = kernel.allocate(Float64Array, this.agents);
  }

  /** Takes the returns, in standard deviations, of the bars that followed the votes on these sheets. */
  learn(sheets: readonly HorizonSheet[], moves: ArrayLike<number>, { skillMemory }: EvolutionSettings): void {
    const isNewTick = sheets.some(({ tick }) => tick === this.clock);
    this.clock += Number(isNewTick);
    for (let index = 0; index < sheets.length; index++) {
      const move = clamp(moves[index], -LARGEST_MOVE, LARGEST_MOVE);
      for (const sample of sheets[index].samples) {
        if (sample.bars < 0) continue;
        sample.bars++;
        sample.missed += move - sample.priorMove;
      }
    }
    const taken = (this.clock - this.horizon) / this.stride;
    this.hasLearned =
      isNewTick && taken >= 0 && Number.isInteger(taken) && this.learnFromSamples(taken % this.overlap, skillMemory);
  }

  /** Sets a sheet's expected move, from the positions on it. */
  vote(sheet: HorizonSheet, barsPerYear: number): void {
    const { priors, regression } = this;
    const { positions } = sheet;
    sheet.barYears = 1 / barsPerYear;
    sheet.tick = this.clock;
    sheet.priorMove = sheet.drift = 0;
    for (let slot = 0; slot < priors.length; slot++) {
      sheet.priorMove += (priors[slot].sharpe * Math.sqrt(sheet.barYears) * positions[slot]) / FULL;
      if (priors[slot].isConstant) sheet.drift += this.contributionOf(sheet, slot);
    }
    sheet.expectedMove = sheet.priorMove + regression.weigh(positions) / Math.sqrt(this.horizon);
  }

  /** Comes after a bar's votes. When a sample is due, it keeps the positions of all securities that are trading. */
  sample(): void {
    const { clock, stride } = this;
    if (clock % stride !== 0 || clock === this.sampledAt) return;
    this.sampledAt = clock;
    for (const { samples, positions, priorMove, tick } of this.sheets) {
      const sample = samples[(clock / stride) % this.overlap];
      sample.positions.set(positions);
      sample.bars = tick >= 0 && clock - tick <= stride ? 0 : -1;
      sample.priorMove = priorMove;
      sample.missed = 0;
    }
  }

  inherit(slot: number, knownRows: number): void {
    this.regression.record.inherit(slot, knownRows, true);
    this.regression.refit(slot);
  }

  contributions(sheet: HorizonSheet): Float64Array {
    return this.regression.weights.map((_, slot) => this.contributionOf(sheet, slot));
  }

  /** A first agent keeps its place even when its weight is gone, so that what it would have said can be told apart. */
  hasSay(slot: number): boolean {
    return slot < this.priors.length;
  }

  /** It holds live arrays. */
  saveState(): z.infer<typeof horizonVoteState> {
    const { regression, clock, sampledAt, rounds } = this;
    const sheets = this.sheets.map(({ calls, ...sheet }) => sheet);
    return { regression: regression.saveState(), overlap: regression.saveOverlap(), sheets, clock, sampledAt, rounds };
  }

  loadState({ regression, overlap, sheets, ...counts }: z.infer<typeof horizonVoteState>): void {
    if (sheets.length !== this.sheets.length || sheets.some(({ samples }) => samples.length !== this.overlap))
      throw damaged('its votes do not fit its securities');
    this.regression.loadState(regression);
    this.regression.loadOverlap(overlap);
    const load = <Saved extends { positions: Int8Array }>({ positions, ...rest }: Saved, live: Saved) =>
      copyArrays({ positions }, { positions: Object.assign(live, rest).positions });
    for (const [index, { samples, ...sheet }] of sheets.entries()) {
      load(sheet, this.sheets[index]);
      for (const [age, sample] of samples.entries()) load(sample, this.sheets[index].samples[age]);
    }
    Object.assign(this, counts);
  }

  protected createSheet(): HorizonSheet {
    const createSample = () => ({ positions: this.createColumn(), bars: -1, priorMove: 0, missed: 0 });
    const [positions, calls] = [this.createColumn(), this.createColumn()];
    const samples = Array.from({ length: this.overlap }, createSample);
    return { positions, calls, expectedMove: 0, priorMove: 0, drift: 0, barYears: 0, tick: -1, samples };
  }

  protected columnsOf({ positions, calls, samples }: HorizonSheet): Int8Array[] {
    return [positions, calls, ...samples.map((sample) => sample.positions)];
  }

  private contributionOf({ positions, barYears }: HorizonSheet, slot: number): number {
    const learned = this.regression.weights[slot] / Math.sqrt(this.horizon);
    return (((this.priors[slot]?.sharpe ?? 0) * Math.sqrt(barYears) + learned) * positions[slot]) / FULL;
  }

  /** From the samples at this place, whose horizon has just ended. False if no security has an outcome. */
  private learnFromSamples(place: number, memory: number): boolean {
    const { regression, means, meanRow, agents, horizon } = this;
    const { functions } = this.kernel;
    const judged = this.sheets.filter(({ samples }) => samples[place].bars > 0);
    const securities = judged.length;
    if (securities === 0) return false;
    const rows: Row[] = judged.map(({ samples, calls }) => ({ positions: samples[place].positions, calls }));
    const outcomes = new Float64Array(securities + 1);
    let years = 0;
    means.fill(0);
    for (const [index, { samples, barYears }] of judged.entries()) {
      functions.addPositions(rows[index].positions.byteOffset, means.byteOffset, agents);
      outcomes[index] = samples[place].missed / Math.sqrt(horizon);
      outcomes[securities] += outcomes[index] / securities;
      years += barYears / securities;
      samples[place].bars = -1;
    }
    for (let slot = 0; slot < agents; slot++) {
      means[slot] /= securities;
      meanRow.positions[slot] = Math.round(means[slot]);
    }
    for (const [index, { positions, calls }] of rows.entries()) {
      functions.makeCalls(positions.byteOffset, means.byteOffset, calls.byteOffset, agents);
      outcomes[index] -= outcomes[securities];
    }
    regression.outcomeDays = horizon * years * DAYS_PER_YEAR;
    regression.record.allow((memory / this.stride) * (securities > 1 ? securities + 1 : 1));
    if (securities > 1) regression.learn([...rows, meanRow], outcomes, { endsWithMean: true });
    else regression.learn([meanRow], outcomes.subarray(1), { endsWithMean: true });
    this.rounds++;
    return true;
  }
}
