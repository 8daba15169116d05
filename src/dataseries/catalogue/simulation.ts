import * as z from 'zod';
import {
  type SimulationOptions,
  simulateHistorical,
  simulateMonteCarlo,
} from '../../simulation/statistical-simulation.js';
import { distribution, type ParametersOf, type SeriesContext } from '../definition.js';
import { type Distribution, distributionOf, valueAtRiskOf } from '../distribution.js';
import { confidence, inCash, interval, period } from '../parameters.js';
import { openPeriod } from '../period.js';
import { returnBetween, securityPath } from '../price-path.js';

const chance = z.number().min(0).max(1);
const deviation = z.number().min(0).max(100);

const trader = {
  interval,
  evaluations: z.int().min(1).max(100_000).default(1000).describe('The number of paths to simulate.'),
  horizon: z.int().min(1).max(100_000).default(250).describe('The bars in each path.'),
  accuracy: chance.default(0.5).describe('The chance that a significant forecast is right.'),
  significance: chance.default(1).describe('The chance that a forecast is significant.'),
  startCapital: z
    .union(
      [z.number().positive().max(1e15), z.literal('simulatorWealth')],
      'expected an amount above 0, or "simulatorWealth"',
    )
    .optional()
    .describe(
      'The cash that each path starts with, or "simulatorWealth" for the present one. Left out, the simulator\'s start capital.',
    ),
  confidence,
  inCash,
};

const market = {
  degreesOfFreedom: z
    .int()
    .min(1)
    .max(100)
    .default(4)
    .describe("Those of Student's t distribution. Fewer give heavier tails."),
  drift: z.number().gt(-1).default(0).describe("The security's return per interval on the median path, as a fraction."),
  volatility: z
    .union(
      [
        deviation,
        z.strictObject({
          right: deviation.describe('In bars whose forecast is right.'),
          wrong: deviation.describe('In bars whose forecast is wrong.'),
          insignificant: deviation.describe('In bars whose forecast is insignificant.'),
        }),
      ],
      'expected a number, or { right, wrong, insignificant }',
    )
    .default(0.2)
    .describe(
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
