import * as z from 'zod/mini';
import { integer, real, withDefault } from '../../core/schema.js';
import { validate } from '../../core/validate.js';

/** Options of an outlook. */
export interface OutlookOptions {
  /** The chance that the close falls inside `interval`, from 0.5 to 0.999. Default: 0.9. */
  level?: number;
}

/** What to expect of one security from its last close to the close some bars ahead. */
export interface Outlook {
  /** The expected return over all the bars, as a fraction. */
  expectedReturn: number;
  /** The standard deviation of the log return over all the bars. It is not a yearly figure. */
  volatility: number;
  /** The last of the bars closes between these prices with the chance `level`, and is as likely to be below as above. */
  interval: { low: number; high: number };
}

/** What to expect of a portfolio's advised weights over some bars, before costs and interest, and of each security. */
export interface PortfolioOutlook {
  /** By symbol, over so many of its own bars; undefined during its warm-up. */
  securities: Record<string, Outlook | undefined>;
  /** The expected return on the portfolio's wealth over all the bars, as a fraction. */
  expectedReturn: number;
  /** The standard deviation of the log return on its wealth over all the bars. */
  volatility: number;
  /** The fraction of its wealth that it loses, or more, one time in twenty, whatever the `level`. */
  valueAtRisk: number;
  /** The fraction of its wealth that it loses on average at those times. */
  expectedShortfall: number;
}

export const MOST_BARS_AHEAD = 250;

const barsArgument = z.object({ bars: integer({ min: 1, max: MOST_BARS_AHEAD }) });
const outlookOptions = z.strictObject({ level: withDefault(real({ min: 0.5, max: 0.999 }), 0.9) });

export interface OutlookRequest {
  readonly bars: number;
  readonly level: number;
}

export function checkOutlookRequest(bars: number, options: OutlookOptions = {}): OutlookRequest {
  return {
    ...validate(barsArgument, { bars }, { code: 'CONFIG_INVALID', noun: 'argument' }),
    ...validate(outlookOptions, options, { code: 'CONFIG_INVALID', unknownCode: 'CONFIG_UNKNOWN', noun: 'option' }),
  };
}
