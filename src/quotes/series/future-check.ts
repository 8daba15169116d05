import { DAY } from '../../core/bar.js';

/** A long weekend, and a month's bar that is stamped with its end. */
const LEAST_LEAP = 4 * DAY;
const LEAP_WITHOUT_HISTORY = 35 * DAY;
const USUAL_STEPS_IN_A_LEAP = 3;
/** With each bar, so that one long halt does not set the measure for good. */
const FADING = 0.98;

/**
 * Finds a bar that is misdated into the future. Once taken, it would make every true bar after it look old. The clock
 * alone does not decide, since a replay may run ahead of it: the bar must also leap from the one before.
 */
export class FutureCheck {
  private latest = Number.NaN;
  private longestStep = 0;

  /** Give it each time in turn. */
  isMisdated(time: number): boolean {
    const step = time - this.latest;
    const leap = this.longestStep
      ? Math.max(LEAST_LEAP, USUAL_STEPS_IN_A_LEAP * this.longestStep)
      : LEAP_WITHOUT_HISTORY;
    // A time without a zone may be most of a day ahead.
    if (step > leap && time > Date.now() + DAY) return true;
    if (step > 0) this.longestStep = Math.max(step, FADING * this.longestStep);
    if (!(step <= 0)) this.latest = time;
    return false;
  }
}
