import * as z from 'zod/mini';
import { described, fraction, integer, optional, real, withDefault } from '../../core/schema.js';
import {
  type SimulationOptions,
  simulateHistorical,
  simulateMonteCarlo,
} from '../../simulation/statistical-simulation.js';
import { type Distribution, distributionOf, valueAtRiskOf } from '../distribution.js';
import { confidence, inCash, interval, period } from '../parameters.js';
import { openPeriod } from '../period.js';
import { returnBetween, securityPath } from '../price-path.js';
import { distribution, type ParametersOf, type SeriesContext } from '../series-definition.js';

const deviation = real({ min: 0, max: 100 });

const trader = {
  interval,
  evaluations: withDefault(integer({ min: 1, max: 100_000 }), 1000, 'The number of paths to simulate.'),
  horizon: withDefault(integer({ min: 1, max: 100_000 }), 250, 'The bars in each path.'),
  accuracy: withDefault(fraction, 0.5, 'The chance that a significant forecast is right.'),
  significance: withDefault(fraction, 1, 'The chance that a forecast is significant.'),
  startCapital: optional(
    z.union(
      [real({ above: 0, max: 1e15 }), z.literal('simulatorWealth')],
      'expected an amount above 0, or "simulatorWealth"',
    ),
    'The cash that each path starts with, or "simulatorWealth" for the present one. Left out, the simulator\'s start capital.',
  ),
  confidence,
  inCash,
};

const market = {
  degreesOfFreedom: withDefault(
    integer({ min: 1, max: 100 }),
    4,
    "Those of Student's t distribution. Fewer give heavier tails.",
  ),
  drift: withDefault(real({ above: -1 }), 0, "The security's return per interval on the median path, as a fraction."),
  volatility: withDefault(
    z.union(
      [
        deviation,
        z.strictObject({
          right: described(deviation, 'In bars whose forecast is right.'),
          wrong: described(deviation, 'In bars whose forecast is wrong.'),
          insignificant: described(deviation, 'In bars whose forecast is insignificant.'),
        }),
      ],
      'expected a number, or { right, wrong, insignificant }',
    ),
    0.2,
    "The security's volatility per interval: one number, or one each for right, wrong and insignificant bars.",
  ),
};

function simulate(
  { engine, trading }: SeriesContext,
  params: ParametersOf<typeof trader>,
  bar: number,
  run: (options: SimulationOptions) => Float64Array,
): Distribution | undefined {
  const { signals, simulator: costs } = trading.settings;
  const startCapital =
    params.startCapital === 'simulatorWealth'
      ? trading.columns.wealth.at(bar)
      : (params.startCapital ?? costs.startCapital);
  const barsPerInterval = trading.calendar.barsPer(params.interval, bar);
  if (!engine.start || !(startCapital > 0 && barsPerInterval > 0)) return undefined;
  const price = engine.columns.close.at(bar);
  const returns = run({
    ...params,
    seed: engine.seed,
    bar,
    exposure: 1,
    startCapital,
    price,
    barsPerInterval,
    signals,
    costs,
  }).sort();
  const summary = distributionOf(returns);
  const loss = valueAtRiskOf(returns, returns.length, params.confidence);
  return summary && { ...summary, valueAtRisk: params.inCash ? loss * startCapital : loss };
}

const historical = distribution(
  'fraction',
  "The returns per interval of a trader with a given accuracy, on bar returns drawn from the period, at the simulator's costs.",
  { period, ...trader },
  (context, params) => {
    const { engine, trading } = context;
    const spanAt = openPeriod(context, 'modelStart', params.period);
    const path = securityPath(context);
    return (bar) => {
      const span = spanAt(bar);
      if (!span || span.from < engine.firstBar) return undefined;
      const returns: number[] = [];
      for (let past = span.from + 1; past <= span.to; past++) {
        const isSatOut = trading.settings.signals.cashAtClose && trading.calendar.opensSession(past);
        if (!isSatOut) returns.push(returnBetween(path, past - 1, past));
      }
      return returns.length > 0
        ? simulate(context, params, bar, (options) => simulateHistorical(returns, options))
        : undefined;
    };
  },
);

const monteCarlo = distribution(
  'fraction',
  "The returns per interval of a trader with a given accuracy, on random bar returns from Student's t distribution, at the simulator's costs.",
  { ...market, ...trader },
  (context, params) => (bar) => simulate(context, params, bar, (options) => simulateMonteCarlo(params, options)),
);

export const simulationSeries = {
  historical: { ...historical, hasValueAtRisk: true },
  monteCarlo: { ...monteCarlo, hasValueAtRisk: true },
};
