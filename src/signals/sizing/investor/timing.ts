import { clamp } from '../../../core/portable-math.js';
import { CUT_BACK, MAX_OVERWEIGHT } from '../limits.js';
import type { Candidate, Mandate } from '../policy.js';
import { TILT_WITH_SHORTS } from '../tilts.js';
import { bandOf } from './bands.js';
import { riskOf, type View } from './views.js';

/** A forecast Sharpe ratio this far below the premium for holding calls for no position. */
const FULL_SHORTFALL = 0.3;
/** A cause is named once it changes the exposure by this share. */
const WORTH_NAMING = 0.05;

interface Timing {
  readonly exposure: number;
  /** The exposure when all is as usual, and the most that the limits allow. */
  readonly full: number;
  readonly most: number;
  /** Its two factors, each 1 when all is as usual. */
  readonly calm: number;
  readonly conviction: number;
}

/** How much to hold of a lone security: less when it is wilder than usual, and less when little is expected of it. */
function timingOf(view: View, { neutral, maxExposure, volatilityTarget, allowShort, mustBeFlat }: Mandate): Timing {
  const most = mustBeFlat ? 0 : Math.min(view.maxWeight, maxExposure);
  const risk = riskOf(view);
  const calm = Math.sqrt(view.usualVariance) / risk || 1;
  const lead = view.sharpe === null ? 0 : view.sharpe - Math.max(0, view.premium);
  const tilt = ((allowShort ? TILT_WITH_SHORTS : 1) * lead) / FULL_SHORTFALL;
  const side = neutral > 0 ? 1 + tilt : tilt;
  const size = volatilityTarget > 0 && risk > 0 ? volatilityTarget / risk : neutral || 1;
  const share = clamp(volatilityTarget > 0 ? side : side * calm, allowShort ? -1 : 0, 1);
  // Leverage is not taken on a risk that has yet to be learned.
  const full = Math.min(size, most, view.sharpe === null ? neutral : Infinity);
  return { exposure: share * full, full, most, calm, conviction: 1 + tilt };
}

/** Moves a lone security's target to what timing asks for, once that is far enough away. */
export class LoneHolding {
  /** What the target has become, for one who took it and has not traded since. */
  drifted = 0;

  follow(view: View, { bar }: Candidate, mandate: Mandate, mustMove: boolean): void {
    const { target } = view;
    const { exposure, full, most } = timingOf(view, mandate);
    if (bar) this.drifted *= (1 + bar.change) / Math.max(0.01, 1 + this.drifted * bar.change);
    // A position that is to be whole or none is made so sooner, or a remnant would stand for years.
    const isEnd = exposure === 0 || exposure === Math.min(mandate.neutral, most);
    const wasCutBack = target === CUT_BACK * exposure;
    const isFar = Math.abs(exposure - target) > bandOf(view, full) / (isEnd && !wasCutBack ? 3 : 1);
    const breaches = target > most || target < (mandate.allowShort ? -most : 0);
    if (mustMove || breaches || isFar) view.target = exposure;
    else if (Math.abs(this.drifted) > MAX_OVERWEIGHT * Math.max(full, Math.abs(target)))
      view.target = target === exposure ? CUT_BACK * exposure : exposure;
    if (view.target !== target) this.drifted = view.target;
  }
}

/** Why one security is held as it is, in words that can follow the exposure. */
export function reasonFor(view: View, mandate: Mandate): string {
  const { target: held } = view;
  const { most, calm, conviction } = timingOf(view, mandate);
  const { neutral, volatilityTarget } = mandate;
  if (view.sharpe === null) return 'with no forecast to go by';
  const gloom = view.trend < 0 ? 'the market has been falling' : 'the agents expect less of it than usual';
  if (held < 0) return `short, since ${gloom}`;
  if (neutral === 0)
    return held > 0 ? 'long, since the agents expect more of it than usual' : 'out, with no reason to be in';
  const causes = [
    ...(calm < 1 - WORTH_NAMING ? ['prices are swinging more than usual'] : []),
    ...(conviction < 1 - WORTH_NAMING ? [gloom] : []),
  ].join(' and ');
  if (volatilityTarget > 0) {
    const isCapped = volatilityTarget / riskOf(view) > most;
    const sized = isCapped
      ? 'as near the volatility target as the largest exposure allows'
      : 'sized to the volatility target';
    return causes && held < most ? `less than usual, since ${causes}` : sized;
  }
  if (held >= Math.min(neutral, most)) return 'held in full, with no strong reason to hold less';
  return causes ? `less than usual, since ${causes}` : 'nearly held in full, and the rest is not worth a trade';
}
