import * as z from 'zod';
import { FORECAST_SOURCES } from './forecast-sources.js';

export const forecastSettings = z.strictObject({
  source: z
    .enum(FORECAST_SOURCES)
    .default('virtualMarket')
    .describe(
      "Which price is the forecast: the virtual market's clearing price, that of the best agents' orders, or the consensus of skilled agents.",
    ),
  bestAgentsShare: z
    .number()
    .min(0)
    .max(1)
    .default(0.025)
    .describe('The fraction of the population that counts as the best agents.'),
});
