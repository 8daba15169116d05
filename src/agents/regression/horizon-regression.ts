import * as z from 'zod/mini';
import { copyArrays, float64Array } from '../../core/state-schema.js';
import { Regression } from './regression.js';
import type { TrackRecord } from './track-record.js';

/** An agent's own noise counts as much as that of all agents once it has been measured on so many samples. */
const NOISE_SAMPLES = 50;
/** Before it is measured, the noise of all is taken to be so many times that of independent securities, as firmly as so many full calls. */
const FIRST_NOISE = 2;
const FIRST_NOISE_CALLS = 500;
const NOISE_KEPT = 1 - 1 / 2000;
/** A published effect is sure to be somewhat off, so a first agent's weight is always open to correction. */
const SURE = -8;
/** The mean square of a typical call. */
const TYPICAL_SPREAD = 0.25;
/** Every agent's weight is fitted anew once in so many samples. */
const REFIT_SAMPLES = 4;

export const overlapState = z.strictObject({ earlier: float64Array, samples: float64Array });

/**
 * A regression whose outcomes span several samples, so that neighbouring ones share moves. An agent's noise then includes
 * the covariance of its errors with those of the samples that overlap (Hansen and Hodrick's estimate).
 */
export class HorizonRegression extends Regression {
  /** The trading days that an outcome spans. The prior on effects is by the day, so that it holds on any bars. */
  outcomeDays = 1;
  override readonly fewestRowsToTell = 32_768;
  protected override readonly refitRounds = REFIT_SAMPLES;
  /** By age, then agent: Σ call × residual in the samples that overlap the next. */
  private readonly earlier: Float64Array;
  /** By agent: on how many its noise has been measured. */
  private readonly samples: Float64Array;
  private typicalNoise = 1;

  /** An outcome spans `overlap` samples. The first agents, which have a prior weight, are in the first `seats` slots. */
  constructor(
    record: TrackRecord,
    generations: Int32Array,
    private readonly overlap: number,
    private readonly seats: number,
  ) {
    super(record, generations);
    this.earlier = new Float64Array((overlap - 1) * generations.length);
    this.samples = new Float64Array(generations.length);
    this.findTypicalNoise();
  }

  override noiseOf(slot: number): number {
    const { typicalNoise, noises, powers, samples } = this;
    if (!(powers[slot] > 0)) return typicalNoise;
    const own = Math.max(0, noises[slot] / powers[slot]);
    return typicalNoise + ((own - typicalNoise) * samples[slot]) / (samples[slot] + NOISE_SAMPLES);
  }

  override admit(slot: number, handicap: number): void {
    super.admit(slot, handicap);
    const { earlier, samples } = this;
    samples[slot] = 0;
    for (let at = slot; at < earlier.length; at += samples.length) earlier[at] = 0;
  }

  /** It holds live arrays. */
  saveOverlap(): z.infer<typeof overlapState> {
    return { earlier: this.earlier, samples: this.samples };
  }

  /** After `loadState`. */
  loadOverlap(state: z.infer<typeof overlapState>): void {
    copyArrays(state, this.saveOverlap());
    this.findTypicalNoise();
  }

  protected override learnNoise(): void {
    const { noises, powers, products, earlier, samples } = this;
    const agents = samples.length;
    for (let slot = 0; slot < agents; slot++) {
      let overlapping = 0;
      for (let at = slot; at < earlier.length; at += agents) overlapping += earlier[at];
      noises[slot] = (noises[slot] + products[slot] * (products[slot] + 2 * overlapping)) * NOISE_KEPT;
      powers[slot] *= NOISE_KEPT;
      samples[slot]++;
    }
    earlier.copyWithin(agents, 0);
    if (earlier.length > 0) earlier.set(products);
    this.findTypicalNoise();
  }

  protected override handicapAt(slot: number): number {
    return slot < this.seats ? SURE : this.handicaps[slot];
  }

  protected override isFairSample(slot: number): boolean {
    return slot >= this.seats && super.isFairSample(slot);
  }

  protected override rowsOfChild(): number {
    return (this.record.rows * this.outcomeDays) / this.typicalNoise;
  }

  protected override rowsOf(slot: number, squares: number): number {
    return (squares * this.outcomeDays) / (TYPICAL_SPREAD * this.noiseOf(slot));
  }

  private findTypicalNoise(): void {
    let noise = FIRST_NOISE_CALLS * FIRST_NOISE * this.overlap;
    let power = FIRST_NOISE_CALLS;
    for (let slot = 0; slot < this.samples.length; slot++) {
      noise += Math.max(0, this.noises[slot]) / this.samples.length;
      power += this.powers[slot] / this.samples.length;
    }
    this.typicalNoise = noise / power;
  }
}
