import { type Bar, DAY, MINUTE, wallClock, weekdayOf } from '../../core/bar.js';
import { HOUR } from '../../core/calendar/clock.js';
import type { Entry } from '../table/row-reader.js';

/** An open market may stand still for a while, but not for so long. */
const LONGEST_LULL = { withoutTrades: 30 * MINUTE, withoutVolume: 6 * HOUR };

/** Finds the bars with which some vendors fill the hours when a market is shut: flat at the last close, with no volume. */
export class FillerCheck {
  private waiting: Entry[] = [];
  private isShut = false;
  private hasMoved = false;
  private lastTraded: Bar | undefined;

  constructor(private readonly onVerdict: (entry: Entry, isFiller: boolean) => void) {}

  push(entry: Entry): void {
    const { bar } = entry;
    const { lastTraded } = this;
    const { close, open = close, high = close, low = close } = bar;
    const isFlat = close === lastTraded?.close && open === close && high === close && low === close;
    if (!isFlat || !this.hasMoved || bar.volume || bar.bid !== lastTraded.bid || bar.ask !== lastTraded.ask) {
      this.end();
      this.hasMoved ||= high > low || (lastTraded !== undefined && close !== lastTraded.close);
      this.lastTraded = bar;
      this.onVerdict(entry, false);
      return;
    }
    this.waiting.push(entry);
    this.isShut ||= this.provesClosure(lastTraded, bar);
    if (this.isShut) for (const filler of this.waiting.splice(0)) this.onVerdict(filler, true);
  }

  /** The run of flat bars is over. */
  end(): void {
    this.isShut = false;
    if (this.waiting.length > 0) for (const entry of this.waiting.splice(0)) this.onVerdict(entry, false);
  }

  private provesClosure(lastTraded: Bar, bar: Bar): boolean {
    const first = this.waiting[0].bar;
    const step = bar.time - (this.waiting.at(-2)?.bar ?? lastTraded).time;
    const lasted = bar.time - first.time + (this.waiting.length > 1 ? step : 0);
    const isDaily =
      step >= DAY - HOUR && (this.waiting.length > 1 || (wallClock(bar) - wallClock(lastTraded)) % DAY === 0);
    if (lastTraded.volume) return isDaily || lasted >= LONGEST_LULL.withoutTrades;
    if (!isDaily) return lasted >= LONGEST_LULL.withoutVolume;
    // Without volumes, a day's unchanged close is suspect only where days have a range, or at the weekend.
    const hasRange = (lastTraded.high ?? 0) > (lastTraded.low ?? 0);
    return hasRange || (weekdayOf(wallClock(bar)) === 0 && this.waiting.length > 1 && step <= DAY + HOUR);
  }
}
