import { clamp } from '../core/portable-math.js';
import type { Fitness } from './selection.js';
import type { EvolutionSettings } from './settings.js';

/** A return is measured in standard deviations, and counts for at most so many. */
const LARGEST_OUTCOME = 2.5;

export function outcomeOf(change: number, volatility: number): number {
  return volatility > 0 ? clamp(change / volatility, -LARGEST_OUTCOME, LARGEST_OUTCOME) : 0;
}

/** A way to forecast one security from the agents' desired positions. An agent's say in it is its fitness. */
export interface Vote extends Fitness {
  /** In standard deviations. */
  readonly expectedMove: number;
  readonly riseProbability: number;
  /** The part of `expectedMove` that lasts: the recent mean return, or the premium for holding. */
  readonly drift: number;
  /** The part that the first agents' prior weights give, if it knows of any. */
  readonly priorMove?: number;
  /** Learns from the return that followed the last vote, given the volatility at the time. */
  learn(change: number, volatility: number, settings: EvolutionSettings): void;
  /** Votes on the agents' present desired positions. */
  vote(): void;
  /** By agent: its part of `expectedMove`. */
  contributions(): Float64Array;
  /** On a logarithmic scale. */
  skill(slot: number): number;
}
