import { YEAR } from '../core/calendar/clock.js';
import type { Column } from '../core/history.js';
import { pow } from '../core/portable-math.js';

/** The columns that place an account's bars in time. */
export interface Clock {
  readonly time: Column;
  readonly utcOffset: Column;
  /** What 1 in cash at the first bar has grown to. It has no value while that is still 1. */
  readonly cashIndex: Column;
}

/** What cash earned from the close of one bar to that of a later one, as a fraction. */
export function interestBetween({ cashIndex }: Pick<Clock, 'cashIndex'>, from: number, to: number): number {
  return (cashIndex.at(to) || 1) / (cashIndex.at(from) || 1) - 1;
}

/** (1 + rate) ^ (the calendar years between the two bars) − 1. */
export function accruedBetween({ time }: Pick<Clock, 'time'>, from: number, to: number, yearlyRate: number): number {
  return yearlyRate === 0 ? 0 : pow(1 + yearlyRate, (time.at(to) - time.at(from) || 0) / YEAR) - 1;
}
