import * as z from 'zod';
import { COMPOUNDING_INTERVALS } from '../core/calendar/calendar-view.js';
import { type Period, periodSchema } from './period.js';

/** Parameters that several series share. */

export const period = (periodSchema as z.ZodType<Period, Period>)
  .optional()
  .describe('The bars to cover. Left out, all since the start of the model, or of the simulator for its series.');

export const interval = z
  .enum(COMPOUNDING_INTERVALS)
  .default('year')
  .describe('The compounding interval: the length of time that returns, rates and volatility are expressed per.');

export const method = z
  .enum(['cumulative', 'compound'])
  .default('cumulative')
  .describe('Whether to give the return over the whole period, or the compound return per interval.');

export const assumedMean = z
  .number()
  .optional()
  .describe('The mean log return per interval to measure deviations from. Left out, it is the actual mean.');

export const riskFreeRate = z.number().gt(-1).default(0).describe('The risk-free return per interval, as a fraction.');

export const confidence = z
  .number()
  .min(0.5)
  .lt(1)
  .default(0.95)
  .describe('The confidence level of the value at risk, as a fraction.');

export const inCash = z
  .boolean()
  .default(false)
  .describe('Whether the value at risk is an amount of cash instead of a fraction of wealth.');
