import * as z from 'zod/mini';
import { COMPOUNDING_INTERVALS } from '../../core/calendar/calendar-view.js';
import { withDefault } from '../../core/schema.js';
import type { TradingColumns } from '../../simulation/trading-view.js';
import { interval, method, period, riskFreeRate } from '../parameters.js';
import { overPeriod } from '../period.js';
import { compoundReturn, interestIn, securityPath, simulatorPath } from '../price-path.js';
import { computed, type SeriesUnit } from '../series-definition.js';
import type { Regression } from '../windows/sums.js';
import { openRegression } from './open-regression.js';
import { pathSeries } from './path-series.js';
import { riskSeries } from './risk-series.js';
import { securitySeries } from './security-series.js';
import { tradeSeries } from './trade-series.js';

const SUBJECT = "the simulator's wealth";
const changeInterval = withDefault(
  z.enum(COMPOUNDING_INTERVALS),
  'bar',
  'The length of each return compared: a bar, or a whole calendar day, week and so on.',
);

function column(name: keyof TradingColumns, unit: SeriesUnit, description: string) {
  return computed(
    unit,
    description,
    {},
    ({ trading }) =>
      (bar) =>
        trading.columns[name].at(bar),
  );
}

function fromRegression(description: string, calculate: (pairs: Regression) => number) {
  return computed('ratio', description, { period, changeInterval }, (context, params) => {
    const pairsIn = openRegression(context, params.changeInterval);
    return overPeriod(context, 'simulatorStart', params.period, (span) => {
      const pairs = pairsIn(span);
      return pairs && calculate(pairs);
    });
  });
}

const wealthSeries = pathSeries(simulatorPath, SUBJECT);

export const simulatorSeries = {
  wealth: column('wealth', 'cash', "Cash plus shares at the close, after the bar's transactions and their costs."),
  position: column(
    'position',
    'fraction',
    'The value of the shares held, as a fraction of wealth. It is negative when short.',
  ),
  transactions: column(
    'transactions',
    'count',
    'The transactions at this bar. A switch between long and short is two.',
  ),
  ...wealthSeries,
  excessReturn: computed(
    'fraction',
    "The simulator's return minus the security's over the same bars.",
    { period, method, interval },
    (context, params) => {
      const sameBars = { ...params, period: params.period ?? { since: 'simulatorStart' } };
      const ownReturn = wealthSeries.return.open(context, sameBars);
      const benchmark = securitySeries.return.open(context, sameBars);
      return (bar) => Number(ownReturn(bar)) - Number(benchmark(bar));
    },
  ),
  beta: fromRegression(
    "The slope of the simulator's returns against the security's. It needs 20 of them, and has no value after ruin.",
    (pairs) => pairs.slope,
  ),
  rSquared: fromRegression(
    "The share of the variance of the simulator's returns that the security's explain. It needs 20 of them, and has no value after ruin.",
    ({ correlation }) => correlation * correlation,
  ),
  alpha: computed(
    'fraction',
    "Compound return − (risk-free rate + beta × (the security's compound return − risk-free rate)), with the beta of bar returns. It has no value after ruin.",
    { period, interval, riskFreeRate },
    (context, params) => {
      const pairsIn = openRegression(context, 'bar');
      const simulator = simulatorPath(context);
      const security = securityPath(context);
      return overPeriod(context, 'simulatorStart', params.period, (span) => {
        const riskFree = params.riskFreeRate ?? interestIn(context, span, params.interval);
        const ownPremium = compoundReturn(context, simulator, span, params.interval) - riskFree;
        const securityPremium = compoundReturn(context, security, span, params.interval) - riskFree;
        return ownPremium - (pairsIn(span)?.slope ?? Number.NaN) * securityPremium;
      });
    },
  ),
  ...riskSeries(simulatorPath, SUBJECT),
  ...tradeSeries,
};
