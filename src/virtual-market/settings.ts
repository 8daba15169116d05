import * as z from 'zod/mini';
import { real, withDefault } from '../core/schema.js';

export const marketSettings = z.strictObject({
  enabled: withDefault(
    z.boolean(),
    true,
    'Whether the agents trade in an auction. Without one, the consensus must be the forecast, and wealth cannot be the fitness.',
  ),
  tickSize: withDefault(
    z.union([z.literal('auto'), real({ min: 1e-15, max: 1e9 })], 'expected "auto" or a positive number'),
    'auto',
    "The step between prices on the virtual market, in the security's currency. `auto` takes it from the warm-up bars.",
  ),
});

export type MarketSettings = z.output<typeof marketSettings>;
