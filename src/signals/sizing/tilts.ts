import * as z from 'zod/mini';
import { clamp } from '../../core/portable-math.js';
import { applyBuffer } from './buffer.js';
import type { NeutralWeights } from './neutral-weights.js';
import { HURDLES } from './paper-accounts.js';
import { byCandidate, type Candidate } from './policy.js';

/** A full tilt adds a security's neutral weight once more, or takes it away. With shorts it is twice that. */
export const TILT_WITH_SHORTS = 2;

export const tiltsState = z.array(
  z.strictObject({ symbol: z.string(), byHurdle: z.array(z.number()).check(z.length(HURDLES.length)) }),
);

/** How far each paper account leans towards each security or away from it, from −1 to 1. */
export class Tilts {
  state: z.infer<typeof tiltsState> = [];

  /** An edge as large as is typical of this bar calls for a full tilt. */
  update(candidates: readonly Candidate[]): void {
    this.state = byCandidate(this.state, candidates, (symbol) => ({ symbol, byHurdle: HURDLES.map(() => 0) }));
    let squares = 0;
    let opinions = 0;
    for (const { edge, bar } of candidates) {
      if (!bar || Number.isNaN(edge)) continue;
      squares += edge * edge;
      opinions++;
    }
    const typical = Math.sqrt(squares / opinions);
    for (let index = 0; index < candidates.length; index++) {
      const { edge, bar } = candidates[index];
      const { byHurdle } = this.state[index];
      const hasOpinion = typical > 0 && !Number.isNaN(edge);
      for (let account = 0; bar && account < HURDLES.length; account++) {
        byHurdle[account] = hasOpinion
          ? clamp(applyBuffer(byHurdle[account], edge, typical, HURDLES[account], bar), -1, 1)
          : 0;
      }
    }
  }

  /** Writes share × (exposure + strength × (tilt − mean tilt)) into `weights`, so that the tilts leave their sum alone. */
  targetWeights(weights: Float64Array, neutral: NeutralWeights, exposure: number, account: number, strength: number) {
    const { state } = this;
    let meanTilt = 0;
    for (let index = 0; index < state.length; index++)
      meanTilt += neutral.shareOf(index) * state[index].byHurdle[account];
    for (let index = 0; index < state.length; index++)
      weights[index] = neutral.shareOf(index) * (exposure + strength * (state[index].byHurdle[account] - meanTilt));
  }
}
