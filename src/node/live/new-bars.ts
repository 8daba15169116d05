import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { BarRecord } from '../../forecast/bar-record.js';
import { checkBar } from '../../forecast/check-bar.js';
import type { Forecaster } from '../../model/forecaster.js';
import { SplitCheck } from '../../quotes/series/split-check.js';

/** Vendors that hold prices as 32-bit floats give other last digits from one download to the next. */
const PRICE_NOISE = 2e-6;
const PRICES = ['close', 'open', 'high', 'low'] as const;
const BARS_BEFORE_A_SPLIT = 60;

/** No model can have taken such a bar, whatever its settings are now. */
const wasSkipped = (bar: Bar) =>
  PRICES.some((name) => (bar[name] ?? 1) <= 0) || Math.min(bar.bid ?? 0, bar.ask ?? 0) < 0;

export function revisedPrices(finding: string): AdaptiveMarketError {
  return new AdaptiveMarketError(
    'UPDATE_PRICES_REVISED',
    `${finding} After a split, evolve a new model with "adaptive-market run". To go on past a small correction, pass --accept-revisions.`,
  );
}

/** What `NewBars` needs to know besides the model. */
export interface RevisionPolicy {
  /** Differences up to this bar were accepted earlier. */
  acceptedTo: number;
  acceptRevisions: boolean;
  onWarning(message: string): void;
}

/** Tells the bars that a model has yet to take from those that it has, which must be as they were. Give it bars in order. */
export class NewBars {
  /** Whether it let a difference pass because it was told to. */
  hasAccepted = false;
  /** Whether the quotes hold the model's last bar, which shows that none was left out after it. */
  hasCheckedLastBar = false;
  private readonly record: BarRecord;
  /** The first bar in history that the quotes have not come to. */
  private cursor: number;
  private isPastHistory = false;

  constructor(
    private readonly model: Forecaster,
    private readonly policy: RevisionPolicy,
  ) {
    this.record = model.record;
    this.cursor = this.record.history.firstBar;
  }

  /** The new ones among all of a file's bars. It throws now for any that the model would refuse later. */
  among(bars: readonly Bar[]): Bar[] {
    const fresh = bars.filter((bar) => this.isNew(bar));
    const context = this.record.nextBarContext(this.model.settings.skipNonPositive);
    let end = 0;
    for (const [index, bar] of fresh.entries()) {
      if (!checkBar(bar, context)) continue;
      context.number++;
      context.previousTime = bar.time;
      end = index + 1;
    }
    // Bars to be skipped at the very end will come again, and would be logged twice.
    return fresh.slice(0, end);
  }

  isNew(bar: Bar): boolean {
    if (this.isPastHistory) return true;
    const { time } = this.record.columns;
    const { firstBar, lastBar } = this.record.history;
    // Once history has wrapped, ticks of its first instant may have left it.
    if (bar.time < time.at(firstBar) || (firstBar > 1 && bar.time === time.at(firstBar))) return false;
    while (time.at(this.cursor) < bar.time) this.cursor++;
    if (this.cursor > lastBar) {
      this.isPastHistory = true;
      if (lastBar > 0 && !this.hasCheckedLastBar) this.checkForSplit(bar);
      return true;
    }
    if (wasSkipped(bar)) return false;
    if (time.at(this.cursor) === bar.time) this.compare(bar, this.cursor++);
    else
      this.differ(
        this.cursor,
        `The quotes have a bar of ${formatWallTime(wallClock(bar))} that the model did not get before its bar ${this.cursor}.`,
      );
    return false;
  }

  private compare(bar: Bar, number: number): void {
    const { columns, history } = this.record;
    const name = PRICES.find(
      (price) => Math.abs((bar[price] ?? Number.NaN) / columns[price].at(number) - 1) > PRICE_NOISE,
    );
    if (name === undefined) this.hasCheckedLastBar = number === history.lastBar;
    else
      this.differ(
        number,
        `Bar ${number} (${formatWallTime(wallClock(bar))}) was revised: its ${name} was ${columns[name].at(number)} and is now ${bar[name]}.`,
      );
  }

  private differ(number: number, finding: string): void {
    if (number <= this.policy.acceptedTo) return;
    if (!this.policy.acceptRevisions) throw revisedPrices(finding);
    if (!this.hasAccepted) this.policy.onWarning(`${finding} The model keeps the past as it knew it.`);
    this.hasAccepted = true;
  }

  /** The reader sees a split within the quotes, but not one between them and the model. */
  private checkForSplit(first: Bar): void {
    const { columns, history } = this.record;
    const splits = new SplitCheck();
    for (let bar = Math.max(history.firstBar, history.lastBar - BARS_BEFORE_A_SPLIT); bar <= history.lastBar; bar++)
      splits.next({ time: columns.time.at(bar), utcOffset: columns.utcOffset.at(bar), close: columns.close.at(bar) });
    const split = splits.next(first);
    if (!split) return;
    const finding = `The first new bar jumps as at a split: ${split.description}.`;
    if (!this.policy.acceptRevisions) {
      throw new AdaptiveMarketError(
        'UPDATE_PRICES_REVISED',
        `${finding} Check that these are the model's quotes. After a split, evolve a new model with "adaptive-market run". If the move is real, pass --accept-revisions.`,
      );
    }
    this.policy.onWarning(`${finding} The model takes that for a real move.`);
  }
}
