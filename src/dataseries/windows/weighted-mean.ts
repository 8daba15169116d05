import { NumberQueue } from './number-queue.js';
import type { Term } from './sums.js';
import type { Accumulator } from './window.js';

/** Σ decayⁱ xᵢ / Σ decayⁱ, with i = 0 for the newest bar. Its users bound the number of bars, and so the cost. */
export class WeightedMean implements Accumulator {
  private readonly held = new NumberQueue();

  constructor(
    private readonly term: Term,
    private readonly decay: number,
  ) {}

  add(bar: number): void {
    this.held.push(this.term(bar));
  }

  dropOldest(): void {
    this.held.shift();
  }

  get value(): number {
    const { held, decay } = this;
    let sum = 0;
    let weight = 0;
    for (let index = 0; index < held.length; index++) {
      sum = sum * decay + held.at(index);
      weight = weight * decay + 1;
    }
    return sum / weight;
  }
}
