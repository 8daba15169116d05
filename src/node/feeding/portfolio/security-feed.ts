import { type Bar, formatWallTime, wallClock } from '../../../core/bar.js';
import { AdaptiveMarketError } from '../../../core/errors.js';
import { checkBar } from '../../../forecast/check-bar.js';
import type { SecurityNote } from '../../../model/file-notes.js';
import type { Portfolio } from '../../../model/portfolio/portfolio.js';
import type { SecurityQuotes } from '../../files/quotes/read-panel.js';
import { findRestatement, type Restatement } from '../stored/find-restatement.js';
import { NewBarFilter, type RevisionPolicy } from '../stored/new-bar-filter.js';
import { StoredSecurity } from './stored-security.js';

export type FeedPolicy = Omit<RevisionPolicy, 'acceptedTo' | 'rounding'>;

/** One security's quotes, compared with what a portfolio has of it. Its errors and warnings name the file. */
export class SecurityFeed {
  /** Its bars count as the portfolio's do. */
  readonly note: SecurityNote;
  private stored: { portfolio: Portfolio; bars: StoredSecurity } | undefined;

  constructor(
    readonly quotes: SecurityQuotes,
    note: SecurityNote | undefined,
  ) {
    this.note = { symbol: quotes.symbol, since: 0, acceptedTo: 0, ...note };
  }

  hasBarsIn(portfolio: Portfolio): boolean {
    return portfolio.symbols.includes(this.quotes.symbol) && this.storedIn(portfolio).history.lastBar > 0;
  }

  /** If there is one, the portfolio must be rescaled by it, since the note now takes that for done. */
  takeRestatement(portfolio: Portfolio): Restatement | undefined {
    const { note } = this;
    const stored = this.storedIn(portfolio);
    const found = findRestatement(stored, this.comparableTo(stored), this.toleranceIn(stored));
    if (!found) return undefined;
    note.rounding = { ...found.rounding, toBar: portfolio.barCount };
    note.acceptedTo = Math.max(note.acceptedTo, stored.portfolioBarOf(found.lateUpTo));
    return found;
  }

  /** The bars that the portfolio has yet to take. The others must be as it knew them. */
  newBars(portfolio: Portfolio, policy: FeedPolicy): Bar[] {
    const { symbol, place } = this.quotes;
    const stored = this.storedIn(portfolio);
    const onWarning = (message: string) => policy.onWarning(`${place}: ${message}`);
    const filter = new NewBarFilter(stored, { ...policy, ...this.toleranceIn(stored), onWarning }, 'portfolio');
    const { lastTime } = portfolio.cycle.securityOf(symbol);
    const fresh = this.naming(() => filter.among(this.comparableTo(stored))).filter(({ time }) => time > lastTime);
    if (filter.hasAccepted) this.note.acceptedTo = portfolio.barCount;
    if (fresh.length > 0 && fresh[0] === this.quotes.bars[0]) {
      onWarning(
        `It starts after the portfolio's last bar of it, ${formatWallTime(lastTime)}, so bars may be missing, and an adjustment would go unseen. Let downloads overlap.`,
      );
    }
    return fresh;
  }

  /** Throws now for any bar that the portfolio would refuse later, and leaves out those that it would skip. */
  usable(bars: readonly Bar[], portfolio: Portfolio, onWarning: FeedPolicy['onWarning']): Bar[] {
    const { symbol, place } = this.quotes;
    const context = portfolio.cycle.securityOf(symbol).nextBarContext(portfolio.settings.skipNonPositive);
    const isUsable = (bar: Bar) => {
      if (bar.time === context.previousTime) {
        throw new AdaptiveMarketError(
          'QUOTE_TIME_BACKWARDS',
          `It has two bars for ${formatWallTime(wallClock(bar))}, and a portfolio takes one. Pass --resample, or --duplicates last.`,
        );
      }
      if (!checkBar(bar, context)) return false;
      context.number++;
      context.previousTime = bar.time;
      return true;
    };
    const usable = this.naming(() => bars.filter(isUsable));
    const skipped = bars.length - usable.length;
    if (skipped > 0) onWarning(`${place}: Skipped ${skipped} of its bars for a price of zero or less.`);
    return usable;
  }

  private storedIn(portfolio: Portfolio): StoredSecurity {
    if (this.stored?.portfolio !== portfolio)
      this.stored = {
        portfolio,
        bars: new StoredSecurity(portfolio.cycle.record, this.quotes.symbol, this.note.since),
      };
    return this.stored.bars;
  }

  private toleranceIn(stored: StoredSecurity) {
    const { acceptedTo, rounding } = this.note;
    return {
      acceptedTo: stored.numberAt(acceptedTo),
      rounding: rounding && { ...rounding, toBar: stored.numberAt(rounding.toBar) },
    };
  }

  /** Bars that came too late for their step are not in history. */
  private comparableTo(stored: StoredSecurity): readonly Bar[] {
    const { lateUpTo } = this.note;
    if (lateUpTo === undefined) return this.quotes.bars;
    const times = stored.times();
    return this.quotes.bars.filter(({ time }) => time > lateUpTo || times.has(time));
  }

  private naming<Result>(check: () => Result): Result {
    try {
      return check();
    } catch (error) {
      if (!(error instanceof AdaptiveMarketError)) throw error;
      throw new AdaptiveMarketError(error.code, `${this.quotes.place}: ${error.message}`, { cause: error });
    }
  }
}
