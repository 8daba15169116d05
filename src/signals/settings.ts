import * as z from 'zod';
import { FORECAST_SOURCES } from './forecast-sources.js';

const significantRange = z
  .strictObject({
    min: z.number().min(0).default(0).describe('The smallest forecast change to act on, as a fraction of the price.'),
    max: z.number().min(0).default(0.1).describe('The largest forecast change to act on, as a fraction of the price.'),
  })
  .refine(({ min, max }) => min <= max, 'min must not be above max');

const accuracyFilter = z.strictObject({
  enabled: z
    .boolean()
    .default(false)
    .describe('Whether forecasts give signals only while directional accuracy reaches the threshold.'),
  threshold: z.number().min(0).max(1).default(0.5).describe('The least directional accuracy, as a fraction.'),
  cashBelowThreshold: z
    .boolean()
    .default(false)
    .describe('Whether accuracy below the threshold gives a cash signal. Otherwise the last signal stands.'),
  bars: z
    .union([z.int().min(1).max(100_000), z.literal('all')])
    .default(100)
    .describe('The trailing bars over which accuracy is measured, or "all" for every bar since the first forecast.'),
  weighted: z
    .boolean()
    .default(false)
    .describe('Whether recent bars count for more: each 0.97 times as much as the next, over at most 151 bars.'),
  applySignificantRange: z
    .boolean()
    .default(false)
    .describe('Whether a forecast outside the significant range counts as neither right nor wrong.'),
  source: z.enum(FORECAST_SOURCES).optional().describe('The price to score. Left out, it is the forecast in use.'),
});

export const signalSettings = z
  .strictObject({
    allowShort: z.boolean().default(true).describe('Whether a forecast fall gives a short signal instead of cash.'),
    significantRange: significantRange.prefault({}).describe('The sizes of forecast change that give a signal.'),
    cashOutsideRange: z
      .boolean()
      .default(false)
      .describe('Whether a forecast of no change, or outside the significant range, gives a cash signal.'),
    cashAtClose: z
      .boolean()
      .default(false)
      .describe('Whether the last intraday bar of a session gives a cash signal, so that nothing is held overnight.'),
    accuracyFilter: accuracyFilter.prefault({}).describe('Ignores the forecast while recent forecasts have been poor.'),
  })
  .prefault({})
  .describe('How forecasts become trading signals.');

export type SignalSettings = z.output<typeof signalSettings>;
