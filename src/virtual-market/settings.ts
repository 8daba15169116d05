import * as z from 'zod';

export const marketSettings = z.strictObject({
  tickSize: z
    .union([z.literal('auto'), z.number().min(1e-15).max(1e9)], 'expected "auto" or a positive number')
    .default('auto')
    .describe(
      "The step between prices on the virtual market, in the security's currency. `auto` takes it from the warm-up bars.",
    ),
});
