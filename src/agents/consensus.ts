import * as z from 'zod';
import { clamp, exp } from '../core/portable-math.js';
import { float64Array } from '../core/state-schema.js';
import type { Population } from './population.js';
import type { Ranking } from './ranking.js';
import type { Fitness } from './selection.js';

export const consensusState = z.strictObject({ hits: float64Array, spread: float64Array });

/** Scores each agent's calls, and forecasts from their vote weighted by that score. */
export class Consensus implements Fitness {
  expectedReturn = 0;
  riseProbability = 0.5;
  private readonly hits: Float64Array;
  private readonly spread: Float64Array;

  constructor(private readonly population: Population) {
    this.hits = new Float64Array(population.size);
    this.spread = new Float64Array(population.size);
  }

  score(change: number, volatility: number, memory: number): void {
    const move = clamp(change / (volatility || 1), -2, 2);
    const keep = 1 - 1 / memory;
    const { desiredPosition } = this.population.columns;
    for (let slot = 0; slot < desiredPosition.length; slot++) {
      const gain = desiredPosition[slot] * move;
      this.hits[slot] = this.hits[slot] * keep + gain;
      this.spread[slot] = this.spread[slot] * keep * keep + gain * gain;
    }
  }

  vote(volatility: number): void {
    const { desiredPosition } = this.population.columns;
    let weighted = 0;
    let total = 0;
    for (let slot = 0; slot < desiredPosition.length; slot++) {
      const weight = exp(clamp(this.skill(slot), 0, 12)) - 1;
      weighted += weight * desiredPosition[slot];
      total += weight;
    }
    const vote = total > 0 ? weighted / total : 0;
    this.expectedReturn = 0.1 * volatility * vote;
    this.riseProbability = 0.5 + 0.04 * vote;
  }

  skill(slot: number): number {
    return this.hits[slot] / Math.sqrt(this.spread[slot] + 4);
  }

  scoreForBreeding({ slots, count, scores }: Ranking): void {
    for (let index = 0; index < count; index++) scores[index] = this.skill(slots[index]);
  }

  scoreForReplacement({ slots, count, scores }: Ranking): void {
    for (let index = 0; index < count; index++) scores[index] = -this.skill(slots[index]);
  }

  reset(slot: number): void {
    this.hits[slot] = 0;
    this.spread[slot] = 0;
  }

  saveState(): z.infer<typeof consensusState> {
    return { hits: this.hits, spread: this.spread };
  }

  loadState({ hits, spread }: z.infer<typeof consensusState>): void {
    this.hits.set(hits);
    this.spread.set(spread);
  }
}
