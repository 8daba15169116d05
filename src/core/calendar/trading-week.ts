import * as z from 'zod/mini';
import { DAY, weekdayOf } from '../bar.js';
import { anyNumber } from '../state-schema.js';

/** Long enough that two Monday holidays in a row, as at Christmas, leave Monday a trading day. */
const MEMORY_DAYS = 22;

export const tradingWeekState = z.strictObject({
  firstDay: anyNumber,
  lastSeen: z.array(anyNumber).check(z.length(7)),
});

/** The weekdays on which the market has lately traded. Days are counted from the epoch. */
export class TradingWeek {
  private firstDay = Number.NaN;
  private lastSeen: number[] = Array(7).fill(Number.NaN);

  observe(day: number): void {
    if (Number.isNaN(this.firstDay)) this.firstDay = day;
    this.lastSeen[weekdayOf(day * DAY)] = day;
  }

  /** Until there is evidence, Monday to Friday are taken to be trading days. */
  tradesOn(day: number, today: number): boolean {
    const weekday = weekdayOf(day * DAY);
    if (today - this.lastSeen[weekday] <= MEMORY_DAYS) return true;
    return weekday >= 1 && weekday <= 5 && !this.hasLongRecord(today);
  }

  tradesEveryDay(today: number): boolean {
    return (
      today - this.lastSeen[0] <= MEMORY_DAYS && today - this.lastSeen[6] <= MEMORY_DAYS && this.tradesOn(1, today)
    );
  }

  nextTradingDay(today: number): number {
    for (let day = today + 1; day <= today + 7; day++) if (this.tradesOn(day, today)) return day;
    return today + 1;
  }

  /** Starts afresh after a long closure, which says nothing about the weekdays. */
  forget(): void {
    this.firstDay = Number.NaN;
  }

  saveState(): z.infer<typeof tradingWeekState> {
    return { firstDay: this.firstDay, lastSeen: [...this.lastSeen] };
  }

  loadState({ firstDay, lastSeen }: z.infer<typeof tradingWeekState>): void {
    this.firstDay = firstDay;
    this.lastSeen = [...lastSeen];
  }

  private hasLongRecord(today: number): boolean {
    return today - this.firstDay >= 14;
  }
}
