import { type Bar, DAY, formatWallTime, wallClock } from '../../core/bar.js';

/** A jump by this factor or more is suspect whatever its exact size, since the day's own move comes on top. */
const ANY_SPLIT = 1.8;
const THREE_FOR_TWO = { from: 1.46, to: 1.54 };
/** The jump must be this many times the recent mean move, or the series is merely wild. */
const STANDS_OUT = 6;
const MEMORY = 20;

/** Watches for overnight jumps of the size that a split leaves in unadjusted prices. */
export class SplitCheck {
  private previousClose = 0;
  private previousDay = Number.NaN;
  private meanMove = 0;

  /** Describes the jump to this bar, if it looks like a split. */
  next(bar: Bar): string | undefined {
    const before = this.previousClose;
    const day = Math.floor(wallClock(bar) / DAY);
    const isNewDay = day !== this.previousDay;
    this.previousClose = bar.close;
    this.previousDay = day;
    if (!(before > 0 && bar.close > 0)) return undefined;

    const factorTo = (price: number) => Math.max(price / before, before / price);
    const move = factorTo(bar.close);
    // A split shows already in the open, whereas a crash within the bar does not.
    const gap = bar.open === undefined || bar.open <= 0 ? move : factorTo(bar.open);
    const isOfSplitSize = gap >= ANY_SPLIT || (gap >= THREE_FOR_TWO.from && gap <= THREE_FOR_TWO.to);
    if (isNewDay && isOfSplitSize && move > 1.3 && Math.min(gap, 2) - 1 > STANDS_OUT * this.meanMove) {
      const [more, fewer] = gap < ANY_SPLIT ? [3, 2] : [Math.round(gap), 1];
      const ratio = bar.close < before ? `${more}-for-${fewer}` : `${fewer}-for-${more}`;
      return `about ${ratio} on ${formatWallTime(wallClock(bar))}, from ${before} to ${bar.close}`;
    }
    this.meanMove += (Math.min(move, 2) - 1 - this.meanMove) / MEMORY;
    return undefined;
  }
}
