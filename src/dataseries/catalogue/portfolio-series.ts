import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { didYouMean } from '../../core/nearest-match.js';
import { optional } from '../../core/schema.js';
import { showValue } from '../../core/validate.js';
import type { SecurityColumns } from '../../forecast/portfolio-record.js';
import { computed, type SeriesUnit, withGaps } from '../series-definition.js';
import { securitySeries } from './security-series.js';

export const symbol = optional(z.string(), "One of the portfolio's securities.");

function ofSecurity(column: keyof SecurityColumns, unit: SeriesUnit, description: string) {
  return withGaps(
    computed(unit, description, { symbol }, ({ portfolio }, params) => {
      const columns = portfolio?.securities.get(params.symbol ?? '');
      if (columns) return (bar) => columns[column].at(bar);
      const hint = didYouMean(params.symbol ?? '', portfolio?.securities.keys() ?? []);
      throw new AdaptiveMarketError(
        'SERIES_INVALID_PARAMETER',
        `The series needs the "symbol" of one of the portfolio's securities (got ${showValue(params.symbol)}).${hint}`,
      );
    }),
  );
}

/** The series of each of a portfolio's securities. */
export const seriesBySymbol = {
  price: ofSecurity('close', 'price', 'The closing price.'),
  score: ofSecurity('score', 'ratio', 'Its expected move, in its own standard deviations.'),
  weight: ofSecurity('weight', 'fraction', "The advised fraction of the portfolio's wealth."),
  expectedReturn: ofSecurity('expectedReturn', 'fraction', 'The expected return of its next bar.'),
  volatility: ofSecurity('volatility', 'fraction', 'The forecast standard deviation of its next log return.'),
  intervalLow: ofSecurity('intervalLow', 'price', 'The low end of the range that holds its next close 9 times in 10.'),
  intervalHigh: ofSecurity('intervalHigh', 'price', 'The high end of that range.'),
  profit: ofSecurity('profit', 'cash', 'What it has gained the simulator so far, after costs and before interest.'),
};

/** With those of the clock that they share. */
export const portfolioSecuritySeries = {
  ...seriesBySymbol,
  utcOffset: securitySeries.utcOffset,
  barsPerYear: securitySeries.barsPerYear,
};
