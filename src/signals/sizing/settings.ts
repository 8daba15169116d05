import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { fraction, group, real, withDefault } from '../../core/schema.js';

export const sizingSettings = group(
  z.strictObject({
    enabled: withDefault(
      z.boolean(),
      false,
      'Whether the exposure is sized by evidence, risk and costs. Otherwise every forecast is traded with all wealth.',
    ),
    neutral: withDefault(
      fraction,
      1,
      'The exposure with no opinion: 1 for an investor who would hold, 0 for a trader who would stay out.',
    ),
    maxExposure: withDefault(fraction, 1, 'The largest exposure, long or short, as a fraction of wealth.'),
    volatilityTarget: withDefault(
      real({ min: 0, max: 100 }),
      0,
      'The exposure is cut so that the forecast volatility of wealth stays below this, as a fraction a year. 0 means no target.',
    ),
  }),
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
