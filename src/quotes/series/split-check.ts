import { type Bar, DAY, formatWallTime, wallClock } from '../../core/bar.js';
import { ewMean } from '../../core/numbers.js';
import { factorBetween, unitFactor } from './price-factor.js';

/** A jump by this factor or more is suspect whatever its exact size, since the day's own move comes on top. */
const ANY_SPLIT = 1.8;
const THREE_FOR_TWO = { from: 1.46, to: 1.54 };
/** The jump must be this many times the recent mean move, or the series is merely wild. */
const STANDS_OUT = 6;
const MEMORY = 20;
/** An adjustment below this may be for a dividend, unless it is exactly a ratio such as 11 to 10. */
const BEYOND_DIVIDENDS = 1.15;
const LARGEST_TERM = 26;
const RATIO_SLACK = 3e-4;

/** What a row says besides its bar. */
export interface SplitEvidence {
  adjustedClose?: number;
  split?: number;
}

export interface Split {
  description: string;
  /** Whether the adjusted close of the file is free of it. */
  isAdjustedFor: boolean;
  mayBeUnit: boolean;
}

/** The new and the old number of shares, if a factor above 1 is a ratio of small numbers. */
function termsOf(factor: number, slack: number): [number, number] | undefined {
  for (let fewer = 1; fewer < LARGEST_TERM; fewer++) {
    const more = Math.round(factor * fewer);
    const isUsual = fewer <= 4 || more === fewer + 1;
    if (more > fewer && isUsual && Math.abs(more / fewer / factor - 1) <= slack) return [more, fewer];
  }
  return undefined;
}

/** Watches for the jumps that a split leaves in unadjusted prices: large ones, and any that the file itself proves. */
export class SplitCheck {
  private previousClose = 0;
  private previousAdjusted = Number.NaN;
  private previousDay = Number.NaN;
  private meanMove = 0;

  /** Goes on from a bar, after others that turned out to be bad. */
  resume(bar: Bar, { adjustedClose = Number.NaN }: SplitEvidence = {}): void {
    this.previousClose = bar.close;
    this.previousAdjusted = adjustedClose;
    this.previousDay = Math.floor(wallClock(bar) / DAY);
  }

  next(bar: Bar, evidence: SplitEvidence = {}): Split | undefined {
    const { previousClose: before, previousAdjusted, previousDay } = this;
    this.resume(bar, evidence);
    if (!(before > 0 && bar.close > 0)) return undefined;

    const move = factorBetween(bar.close, before);
    // A split shows already in the open, whereas a crash within the bar does not.
    const opening = bar.open === undefined || bar.open <= 0 ? bar.close : bar.open;
    const gap = factorBetween(opening, before);
    const adjustment = this.previousAdjusted / previousAdjusted / (bar.close / before);
    const byAdjustment = this.provenByAdjustment(adjustment, before / bar.close);
    const isLarge = gap >= ANY_SPLIT || (gap >= THREE_FOR_TWO.from && gap <= THREE_FOR_TWO.to);
    const looksLikeOne =
      this.previousDay !== previousDay && isLarge && move > 1.3 && Math.min(gap, 2) - 1 > STANDS_OUT * this.meanMove;
    const factor = byAdjustment ?? this.provenByRatio(evidence.split, before / opening);
    if (factor === undefined && !looksLikeOne) {
      this.meanMove = ewMean(this.meanMove, Math.min(move, 2) - 1, MEMORY);
      return undefined;
    }
    const guess = gap < ANY_SPLIT ? [3, 2] : [Math.round(gap), 1];
    const size = factor && factorBetween(factor, 1);
    const [more, fewer] = size
      ? (termsOf(size, RATIO_SLACK) ?? termsOf(size, (size - 1) / size / 25) ?? [Number(size.toPrecision(3)), 1])
      : guess;
    const ratio = (factor ?? before / bar.close) > 1 ? `${more}-for-${fewer}` : `${fewer}-for-${more}`;
    return {
      description: `about ${ratio} on ${formatWallTime(wallClock(bar))}, from ${before} to ${bar.close}`,
      isAdjustedFor: factorBetween(adjustment, 1) > BEYOND_DIVIDENDS || byAdjustment !== undefined,
      mayBeUnit: unitFactor(move) !== undefined,
    };
  }

  /** `adjustment` is the factor by which the adjusted close has gained on the raw one, which fell by `fall`. */
  private provenByAdjustment(adjustment: number, fall: number): number | undefined {
    const size = factorBetween(adjustment, 1);
    if (!(adjustment > 0 && size > 1.03)) return undefined;
    // Otherwise it is the adjusted close that jumps, as it does when it is rounded to a few cents.
    const explainsFall = factorBetween(fall, adjustment) < Math.sqrt(factorBetween(fall, 1));
    const isExact = termsOf(size, RATIO_SLACK) !== undefined && factorBetween(fall, adjustment) < 1 + 4 * this.meanMove;
    return (size > BEYOND_DIVIDENDS ? explainsFall : isExact && this.previousAdjusted >= 1) ? adjustment : undefined;
  }

  /** Some vendors name a split beside prices that are already adjusted for it, and they differ in which way round. */
  private provenByRatio(ratio: number | undefined, fall: number): number | undefined {
    if (ratio === undefined || !(ratio > 0 && factorBetween(ratio, 1) > 1.01)) return undefined;
    return [ratio, 1 / ratio].find((factor) => factorBetween(fall, factor) ** 2 < factorBetween(fall, 1));
  }
}
