import * as z from 'zod/mini';
import { fraction, group, integer, optional, real, withDefault } from '../core/schema.js';
import { FORECAST_SOURCES } from '../forecast/forecast-sources.js';

const significantRange = z
  .strictObject({
    min: withDefault(real({ min: 0 }), 0, 'The smallest forecast change to act on, as a fraction of the price.'),
    max: withDefault(real({ min: 0 }), 0.1, 'The largest forecast change to act on, as a fraction of the price.'),
  })
  .check(z.refine(({ min, max }) => min <= max, 'min must not be above max'));

const accuracyFilter = z.strictObject({
  enabled: withDefault(
    z.boolean(),
    false,
    'Whether forecasts give signals only while directional accuracy reaches the threshold.',
  ),
  threshold: withDefault(fraction, 0.5, 'The least directional accuracy, as a fraction.'),
  cashBelowThreshold: withDefault(
    z.boolean(),
    false,
    'Whether accuracy below the threshold gives a cash signal. Otherwise the last signal stands.',
  ),
  bars: withDefault(
    z.union([integer({ min: 1, max: 100_000 }), z.literal('all')]),
    100,
    'The trailing bars over which accuracy is measured, or "all" for every bar since the first forecast.',
  ),
  weighted: withDefault(
    z.boolean(),
    false,
    'Whether recent bars count for more: each 0.97 times as much as the next, over at most 151 bars.',
  ),
  applySignificantRange: withDefault(
    z.boolean(),
    false,
    'Whether a forecast outside the significant range counts as neither right nor wrong.',
  ),
  source: optional(
    z.enum(['forecast', ...FORECAST_SOURCES]),
    'The price to score. Left out, or "forecast", it is the forecast in use.',
  ),
});

export const signalSettings = group(
  z.strictObject({
    allowShort: withDefault(z.boolean(), true, 'Whether a forecast fall gives a short signal instead of cash.'),
    significantRange: group(significantRange, 'The sizes of forecast change that give a signal.'),
    cashOutsideRange: withDefault(
      z.boolean(),
      false,
      'Whether a forecast of no change, or outside the significant range, gives a cash signal.',
    ),
    cashAtClose: withDefault(
      z.boolean(),
      false,
      'Whether the last intraday bar of a session gives a cash signal, so that nothing is held overnight.',
    ),
    accuracyFilter: group(accuracyFilter, 'Ignores the forecast while recent forecasts have been poor.'),
  }),
  'How forecasts become trading signals.',
);

export type SignalSettings = z.output<typeof signalSettings>;
