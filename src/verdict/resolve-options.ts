import * as z from 'zod/mini';
import { integer, optional, real, withDefault } from '../core/schema.js';
import { validate } from '../core/validate.js';
import type { ResolvedOptions } from './trading-evidence.js';
import type { VerdictOptions } from './verdict.js';

const verdictOptions = z.strictObject({
  trials: withDefault(integer({ min: 1 }), 1),
  trialVariance: optional(real({ min: 0 })),
  level: withDefault(real({ above: 0, max: 0.5 }), 0.05),
  resamples: withDefault(integer({ min: 100, max: 100_000 }), 1000),
  seed: withDefault(z.int(), 0),
});

export function resolveOptions(input: VerdictOptions): ResolvedOptions {
  return validate(verdictOptions, input, { code: 'USAGE_INVALID_OPTION', noun: 'verdict option' });
}
