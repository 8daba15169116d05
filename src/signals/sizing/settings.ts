import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { group, real, withDefault } from '../../core/schema.js';

/** A fraction of wealth. Above 1 it is leverage. */
export const exposure = real({ min: 0, max: 20 });

export const sizingSettings = group(
  z
    .strictObject({
      enabled: withDefault(
        z.boolean(),
        false,
        'Whether the exposure is sized by evidence, risk and costs. Otherwise every forecast is traded with all wealth.',
      ),
      policy: withDefault(
        z.enum(['trader', 'investor']),
        'trader',
        '`trader` stays neutral until the forecasts have paid on paper. `investor` follows them from the start, weighs correlations and trades seldom. Fixed once the model is made.',
      ),
      neutral: withDefault(
        exposure,
        1,
        'The exposure with no opinion: 1 for an investor who would hold, 0 for a trader who would stay out.',
      ),
      maxExposure: withDefault(
        exposure,
        1,
        'The largest exposure, long or short, as a fraction of wealth. Above 1 it allows leverage.',
      ),
      volatilityTarget: withDefault(
        real({ min: 0, max: 100 }),
        0,
        'The exposure is cut so that the forecast volatility of wealth stays below this, as a fraction a year. The policy `investor` also raises it to this, as far as `maxExposure` allows. 0 means no target.',
      ),
      rebalance: withDefault(
        z.enum(['bar', 'week', 'month', 'quarter']),
        'bar',
        "When the account trades: at any bar, or in full at each period's first bar and otherwise only to mend a broken limit.",
      ),
    })
    .check(
      z.refine(
        ({ neutral, maxExposure }) => neutral <= Math.max(1, maxExposure),
        'a neutral above 1 is leverage, and needs a maxExposure as large. Write 0.6 for 60%',
      ),
    ),
  'How much to hold.',
);

export type SizingSettings = z.output<typeof sizingSettings>;

/** Without sizing, one security is traded with all wealth. A limit that would be ignored must not seem to protect. */
export function assertLimitsApply({ enabled, maxExposure, volatilityTarget }: SizingSettings): void {
  if (enabled || (maxExposure === 1 && volatilityTarget === 0)) return;
  throw new AdaptiveMarketError(
    'CONFIG_INVALID',
    'sizing.maxExposure and sizing.volatilityTarget need sizing. Turn on sizing.enabled, or use the trader preset.',
  );
}
