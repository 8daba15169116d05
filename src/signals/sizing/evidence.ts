import * as z from 'zod/mini';
import { clamp } from '../../core/portable-math.js';

const MEMORY = 3000;
/** Before there is a record, it is as if so many bars at full size had gained nothing. */
const PRIOR_BARS = 20;
/** Trust grows from none to full between these numbers of standard errors. */
const LEAST_SCORE = 2.5;
const FULL_SCORE = 3.5;

export const evidenceState = z.strictObject({
  gains: z.number(),
  squares: z.number(),
  departures: z.number(),
  moves: z.number(),
  bars: z.number(),
});

const noEvidence = (): z.infer<typeof evidenceState> => ({ gains: 0, squares: 0, departures: 0, moves: 0, bars: 0 });

/** Whether a way of trading has gained on staying neutral by more than luck explains. */
export class Evidence {
  state = noEvidence();

  /** One bar's gain after costs and the security's move, both in its standard deviations, and the exposure less neutral. */
  add(gain: number, move = 0, departure = 0): void {
    const { state } = this;
    const kept = 1 - 1 / MEMORY;
    state.gains = state.gains * kept + gain;
    state.squares = state.squares * kept * kept + gain * gain;
    state.departures = state.departures * kept + departure;
    state.moves = state.moves * kept + move;
    state.bars = state.bars * kept + 1;
  }

  forget(): void {
    this.state = noEvidence();
  }

  /** The gain so far, in standard errors. What came of merely being out of a falling market, or in a rising one, does not count. */
  get score(): number {
    const { gains, squares, departures, moves, bars } = this.state;
    const fromDrift = Math.max(0, (departures * moves) / bars || 0);
    return (gains - fromDrift) / Math.sqrt(squares + PRIOR_BARS);
  }

  /** From 0 to 1. */
  get trust(): number {
    return clamp((this.score - LEAST_SCORE) / (FULL_SCORE - LEAST_SCORE), 0, 1);
  }
}
