import * as z from 'zod/mini';
import { fraction, withDefault } from '../core/schema.js';
import { FORECAST_SOURCES } from './forecast-sources.js';

export const forecastSettings = z.strictObject({
  source: withDefault(
    z.enum(FORECAST_SOURCES),
    'virtualMarket',
    "Which price is the forecast: the virtual market's clearing price, that of the best agents' orders, or the consensus of skilled agents.",
  ),
  bestAgentsShare: withDefault(fraction, 0.025, 'The fraction of the population that counts as the best agents.'),
});

export type ForecastSettings = z.output<typeof forecastSettings>;
