import * as z from 'zod/mini';
import { clamp } from '../../core/portable-math.js';

const MEMORY = 3000;
/** Before there is a record, it is as if so many bars at full size had gained nothing. */
const PRIOR_BARS = 20;
/** Trust grows from none to full between these numbers of standard errors. */
const LEAST_SCORE = 2.5;
const FULL_SCORE = 3.5;

export const evidenceState = z.strictObject({ gains: z.number(), squares: z.number() });

/** Whether a way of trading has gained on staying neutral by more than luck explains. */
export class Evidence {
  state: z.infer<typeof evidenceState> = { gains: 0, squares: 0 };

  /** `gain` is one bar's, after costs, in standard deviations of the security. */
  add(gain: number): void {
    const { state } = this;
    const kept = 1 - 1 / MEMORY;
    state.gains = state.gains * kept + gain;
    state.squares = state.squares * kept * kept + gain * gain;
  }

  forget(): void {
    this.state = { gains: 0, squares: 0 };
  }

  /** The gain so far, in standard errors. */
  get score(): number {
    return this.state.gains / Math.sqrt(this.state.squares + PRIOR_BARS);
  }

  /** From 0 to 1. */
  get trust(): number {
    return clamp((this.score - LEAST_SCORE) / (FULL_SCORE - LEAST_SCORE), 0, 1);
  }
}
