import * as z from 'zod/mini';
import { YEAR } from '../../core/calendar/clock.js';
import type { NoticeLog } from '../../core/notice-log.js';
import { count } from '../../core/state-schema.js';
import type { Security } from '../../engine/portfolio/security.js';
import { ENDINGS, type PortfolioRecord } from '../../forecast/portfolio-record.js';

/** A security has stopped trading once it has missed so many of the portfolio's bars, over at least so long. */
const MOST_MISSED_BARS = 20;
const LONGEST_CLOSURE = YEAR / 26;

export const rosterState = z.strictObject({
  lastBars: z.array(z.tuple([z.string(), count])),
  removed: z.array(z.string()),
  atZero: z.array(z.string()),
});

/** Which of a portfolio's securities may be held: each from its first bar, until it is removed or stops trading. */
export class Roster {
  /** By symbol that may be held: the bar at which it last had one. */
  private lastBars = new Map<string, number>();

  /** Since the newest bar. */
  private removed = new Set<string>();

  /** Those whose last bar was skipped for a price of zero or less. */
  atZero = new Set<string>();

  constructor(
    private readonly record: PortfolioRecord,
    private readonly log: NoticeLog,
  ) {}

  has(symbol: string): boolean {
    return this.lastBars.has(symbol);
  }

  /** Notes that a security has the newest bar. One that had stopped trading comes back so. */
  noteBar(symbol: string): void {
    this.lastBars.set(symbol, this.record.history.lastBar);
    this.atZero.delete(symbol);
  }

  /** It ends at the next bar, even if it has been added again by then. */
  remove({ symbol, close }: Security): void {
    if (this.lastBars.delete(symbol) || close > 0) this.removed.add(symbol);
  }

  /** Marks the end of those that were removed, or have long had no bar. */
  endAbsent(securities: readonly Security[], time: number): void {
    const { record, lastBars } = this;
    const bar = record.history.lastBar;
    for (const symbol of this.removed) record.of(symbol).ended.set(ENDINGS.removed);
    this.removed.clear();
    for (const { symbol, lastTime } of securities) {
      const lastBar = lastBars.get(symbol) ?? bar;
      if (bar - lastBar < MOST_MISSED_BARS || time - lastTime < LONGEST_CLOSURE) continue;
      lastBars.delete(symbol);
      record.of(symbol).ended.set(ENDINGS.halted);
      const what = this.atZero.has(symbol) ? 'no price above zero' : 'no bar';
      const message = `${symbol} has had ${what} for ${bar - lastBar} bars, so it is taken to have stopped trading. The simulator counts it as sold at its last close, and books its move if it trades again. If it failed, a real account lost more.`;
      this.log.add({ bar, time, code: 'SECURITY_ENDED', message });
    }
  }

  saveState(): z.infer<typeof rosterState> {
    return { lastBars: [...this.lastBars], removed: [...this.removed], atZero: [...this.atZero] };
  }

  loadState({ lastBars, removed, atZero }: z.infer<typeof rosterState>): void {
    this.lastBars = new Map(lastBars);
    this.removed = new Set(removed);
    this.atZero = new Set(atZero);
  }
}
