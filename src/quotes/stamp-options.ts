import * as z from 'zod/mini';
import { optional } from '../core/schema.js';

export const READ_OPTIONS = { code: 'QUOTE_OPTION_INVALID', noun: 'quote option' } as const;

export const TIME_OF_DAY = /^(?:(?:[01]\d|2[0-3]):[0-5]\d|24:00)$/;
export const TIME_OF_DAY_EXPECTED = 'expected a time from "00:00" to "24:00"';

/** What the times of bars mean, where the times themselves cannot show it. */
export interface StampOptions {
  /** Whether the time of an intraday bar is its start or its end. */
  stamps?: 'start' | 'end';
  /** When the trading day ends, as `HH:MM` on the bars' wall clock. */
  dayEnd?: string;
}

export const stampOptionsShape = {
  stamps: optional(z.enum(['start', 'end'])),
  dayEnd: optional(z.string().check(z.regex(TIME_OF_DAY, TIME_OF_DAY_EXPECTED))),
};
