import { type Bar, DAY, formatWallTime, wallClock } from '../../../core/bar.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { SplitCheck } from '../../../quotes/series/split-check.js';
import { BarMatcher } from './bar-matcher.js';
import { checkInterval, findMovedStamps, otherInterval } from './check-fit.js';
import {
  type Noun,
  type Rounding,
  recentBars,
  revisedPrice,
  type StoredBars,
  startAnew,
  storedInterval,
} from './stored-bars.js';

const BARS_BEFORE_A_SPLIT = 60;
const remediesFor = (noun: Noun) => ({
  correction: `No adjustment for a dividend or a split explains that. To go on past a small correction, pass --accept-revisions; otherwise ${startAnew(noun)}.`,
  lastBar: `Only the last bar differs, as when it was taken while still forming. Pass --last-bar forming: the ${noun} then goes on, and takes each bar only once a later one exists. If it is a correction, pass --accept-revisions.`,
  stamps: `Read them in the zone that the ${noun} got them in (--time-zone), or ${startAnew(noun)}.`,
  jump: `Check that these are the ${noun}'s quotes. After a split, give it adjusted quotes that overlap its own bars. If the move is real, pass --accept-revisions.`,
});

export function revisedPrices(finding: string, cause: keyof ReturnType<typeof remediesFor>, noun: Noun) {
  return new AdaptiveMarketError('UPDATE_PRICES_REVISED', `${finding} ${remediesFor(noun)[cause]}`);
}

/** Which differences between the quotes and the stored bars may pass. */
export interface RevisionPolicy {
  /** Differences up to this bar were accepted earlier. */
  acceptedTo: number;
  acceptRevisions: boolean;
  /** `forming` says that bars have been taken only once finished, and `now forming` that they will be from now on. */
  lastBar?: 'forming' | 'now forming' | undefined;
  /** Whether the first bars may lack a part, as when the quotes are resampled. */
  startsMidBar?: boolean;
  rounding?: Rounding | undefined;
  onWarning(message: string): void;
}

/** Tells the bars that are yet to be taken from the stored ones, which must be as they were. Give it bars in order. */
export class NewBarFilter {
  /** Whether it let a difference pass because it was told to. */
  hasAccepted = false;
  /** Whether the quotes hold the last stored bar, which shows that none was left out after it. */
  hasCheckedLastBar = false;
  private readonly matcher: BarMatcher;
  private firstTime: number | undefined;
  private lastNew: Bar | undefined;

  constructor(
    private readonly stored: StoredBars,
    private readonly policy: RevisionPolicy,
    private readonly noun: Noun,
  ) {
    this.matcher = new BarMatcher(stored);
  }

  /** Refuses what only many bars together can show: another interval, or other times for the same bars. */
  checkFit(bars: readonly Bar[]): void {
    checkInterval(this.stored, bars, this.noun);
    const moved = this.policy.acceptRevisions ? undefined : findMovedStamps(this.stored, bars);
    if (moved) throw revisedPrices(moved, 'stamps', this.noun);
  }

  /** The new ones among all of a file's bars. */
  among(bars: readonly Bar[]): Bar[] {
    this.checkFit(bars);
    return bars.filter((bar) => this.compare(bar));
  }

  /** For bars that come one by one. */
  isNew(bar: Bar): boolean {
    const { lastNew, matcher } = this;
    if (!this.compare(bar)) return false;
    const isSamePeriod =
      lastNew && matcher.periodOf && matcher.periodOf(wallClock(lastNew)) === matcher.periodOf(wallClock(bar));
    const interval = isSamePeriod ? storedInterval(this.stored) : undefined;
    if (interval && bar.time - (lastNew?.time ?? 0) < 0.7 * interval.milliseconds)
      throw otherInterval(interval, undefined, this.noun);
    return true;
  }

  private compare(bar: Bar): boolean {
    const { stored, policy } = this;
    const match = this.matcher.next(bar);
    this.firstTime ??= bar.time;
    if (match.is === 'new') {
      if (!this.lastNew && stored.history.lastBar > 0 && !this.hasCheckedLastBar) this.checkForSplit(bar);
      this.lastNew = bar;
      return true;
    }
    if (match.is === 'passed') return false;
    const { number } = match;
    const name = match.is === 'known' && revisedPrice(bar, stored, number, policy.rounding);
    if (match.is === 'known' && !name) this.hasCheckedLastBar = number === stored.history.lastBar;
    else if (number > policy.acceptedTo && !(policy.startsMidBar && bar.time < this.firstTime + DAY - 1)) {
      const date = formatWallTime(wallClock(bar));
      const finding = name
        ? `Bar ${number} (${date}) was revised: its ${name} was ${Number(stored.columns[name].at(number).toPrecision(15))} and is now ${bar[name]}.`
        : `The quotes have a bar of ${date} that the ${this.noun} did not get before its bar ${number}.`;
      this.differ(finding, Boolean(name) && number === stored.history.lastBar && policy.lastBar !== 'forming');
    }
    return false;
  }

  private differ(finding: string, mayHaveBeenForming: boolean): void {
    const { acceptRevisions, lastBar, onWarning } = this.policy;
    if (!acceptRevisions && !(mayHaveBeenForming && lastBar === 'now forming')) {
      throw revisedPrices(finding, mayHaveBeenForming ? 'lastBar' : 'correction', this.noun);
    }
    const hint = mayHaveBeenForming && !lastBar ? ' If downloads end with a forming bar, pass --last-bar forming.' : '';
    if (!this.hasAccepted) onWarning(`${finding} The ${this.noun} keeps the past as it knew it.${hint}`);
    this.hasAccepted = true;
  }

  /** The reader sees a split within the quotes, but not one between them and the stored bars. */
  private checkForSplit(first: Bar): void {
    const splits = new SplitCheck();
    for (const { time, utcOffset, close } of recentBars(this.stored, BARS_BEFORE_A_SPLIT))
      splits.next({ time, utcOffset, close });
    const split = splits.next(first);
    if (!split) return;
    const finding = `The first new bar jumps as at a split: ${split.description}.`;
    if (!this.policy.acceptRevisions) throw revisedPrices(finding, 'jump', this.noun);
    this.policy.onWarning(`${finding} The ${this.noun} takes that for a real move.`);
  }
}
