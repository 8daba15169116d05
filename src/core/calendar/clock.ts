import { DAY, MINUTE } from '../bar.js';

export const HOUR = 60 * MINUTE;
export const WEEK = 7 * DAY;
export const YEAR = 365.25 * DAY;
/** A time of week is a wall time modulo WEEK, so it counts from a Thursday, as the epoch does. */
export const SATURDAY = 2 * DAY;

/** The remainder from 0 up to `period`, for negative values too. */
export function modulo(value: number, period: number): number {
  return value - Math.floor(value / period) * period;
}

/** How much later `time` is than `reference` on a dial of that period, by the shorter way round. */
export function dialDistance(time: number, reference: number, period: number): number {
  return modulo(time - reference + period / 2, period) - period / 2;
}

export function parseTimeOfDay(text: string): number {
  return Number(text.slice(0, 2)) * HOUR + Number(text.slice(3)) * MINUTE;
}

export function formatTimeOfDay(time: number): string {
  return new Date(Math.round(time / MINUTE) * MINUTE).toISOString().slice(11, 16);
}

/** The same day of a later month. One of a month's last four days leads to the later month's last. */
export function monthsLater(wallTime: number, months: number): number {
  const date = new Date(wallTime);
  const isMonthEnd = new Date(wallTime + 4 * DAY).getUTCMonth() !== date.getUTCMonth();
  if (isMonthEnd) return date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  return date.setUTCMonth(date.getUTCMonth() + months);
}
