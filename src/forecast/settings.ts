import * as z from 'zod/mini';
import { fraction, integer, optional, withDefault } from '../core/schema.js';
import { ruleSetting } from '../genome/settings.js';
import { FORECAST_SOURCES } from './forecast-sources.js';

export const forecastSettings = z.strictObject({
  source: withDefault(
    z.enum(FORECAST_SOURCES),
    'virtualMarket',
    "Which price is the forecast: the virtual market's clearing price, that of the best agents' orders, or the consensus of skilled agents.",
  ),
  horizon: withDefault(
    integer({ min: 1, max: 250 }),
    1,
    'The bars over which agents are judged. More than 1 needs the fitness `regression`. Fixed once the model is made.',
  ),
  rule: optional(
    ruleSetting,
    "A rule of your own, as text or from `parseRule`, whose position is followed in place of the agents' forecast. Fixed once the model is made.",
  ),
  bestAgentsShare: withDefault(fraction, 0.025, 'The fraction of the population that counts as the best agents.'),
});

export type ForecastSettings = z.output<typeof forecastSettings>;
