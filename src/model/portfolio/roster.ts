import * as z from 'zod/mini';
import { YEAR } from '../../core/calendar/clock.js';
import type { NoticeLog } from '../../core/notice-log.js';
import { count } from '../../core/state-schema.js';
import type { Security } from '../../engine/portfolio/security.js';
import type { PortfolioRecord } from '../../forecast/portfolio-record.js';

/** A security has stopped trading once it has missed so many of the portfolio's bars, over at least so long. */
const MOST_MISSED_BARS = 20;
const LONGEST_CLOSURE = YEAR / 26;

export const rosterState = z.strictObject({ lastBars: z.array(z.tuple([z.string(), count])) });

/** Which of a portfolio's securities may be held: each from its first bar, until it is removed or stops trading. */
export class Roster {
  /** By symbol that may be held: the bar at which it last had one. */
  private lastBars = new Map<string, number>();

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
  }

  /** Marks the end of those that are no longer among `securities`, or have long had no bar. */
  endAbsent(securities: readonly Security[], time: number): void {
    const { record, lastBars } = this;
    const bar = record.history.lastBar;
    for (const [symbol, lastBar] of lastBars) {
      if (lastBar === bar) continue;
      const security = securities.find((one) => one.symbol === symbol);
      const isIdle = security && bar - lastBar >= MOST_MISSED_BARS && time - security.lastTime >= LONGEST_CLOSURE;
      if (security && !isIdle && !Number.isNaN(security.close)) continue;
      lastBars.delete(symbol);
      record.of(symbol).ended.set(1);
      if (!isIdle) continue;
      const message = `${symbol} has had no bar for ${bar - lastBar} bars, so it is taken to have stopped trading, and counts as sold at its last close.`;
      this.log.add({ bar, time, code: 'SECURITY_ENDED', message });
    }
  }

  saveState(): z.infer<typeof rosterState> {
    return { lastBars: [...this.lastBars] };
  }

  loadState({ lastBars }: z.infer<typeof rosterState>): void {
    this.lastBars = new Map(lastBars);
  }
}
