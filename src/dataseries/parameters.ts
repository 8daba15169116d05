import * as z from 'zod/mini';
import { COMPOUNDING_INTERVALS } from '../core/calendar/calendar-view.js';
import { optional, real, withDefault } from '../core/schema.js';
import { type Period, periodSchema } from './period.js';

/** Parameters that several series share. */

export const period = optional(
  periodSchema as z.ZodMiniType<Period, Period>,
  'The bars to cover. Left out, all since the start of the model, or of the simulator for its series.',
);

export const interval = withDefault(
  z.enum(COMPOUNDING_INTERVALS),
  'year',
  'The compounding interval: the length of time that returns, rates and volatility are expressed per.',
);

export const method = withDefault(
  z.enum(['cumulative', 'compound']),
  'cumulative',
  'Whether to give the return over the whole period, or the compound return per interval.',
);

export const assumedMean = optional(
  z.number(),
  'The mean log return per interval to measure deviations from. Left out, it is the actual mean.',
);

/** A rate of 5 is far more likely a slip than 500%. */
export const rateOfReturn = real({ above: -1 }).check(z.lt(1, 'a rate is a fraction, so write 0.05 for 5%'));

export const riskFreeRate = optional(
  rateOfReturn,
  'The risk-free return per interval, as a fraction. Left out, it is what cash earned under `simulator.cashRate`.',
);

export const confidence = withDefault(
  real({ min: 0.5, below: 1 }),
  0.95,
  'The confidence level of the value at risk, as a fraction.',
);

export const inCash = withDefault(
  z.boolean(),
  false,
  'Whether the value at risk is an amount of cash instead of a fraction of wealth.',
);
