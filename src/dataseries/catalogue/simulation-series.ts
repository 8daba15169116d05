import * as z from 'zod/mini';
import { AdaptiveMarketError } from '../../core/errors.js';
import { decimal } from '../../core/number-format.js';
import { described, fraction, integer, optional, real, withDefault } from '../../core/schema.js';
import { accountRules, termsOf } from '../../simulation/account-rules.js';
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
import { NumberQueue } from '../windows/number-queue.js';
import type { Term } from '../windows/sums.js';
import { type Accumulator, windowsByVariant } from '../windows/window.js';

const deviation = real({ min: 0, max: 100 });

/** So many take some seconds, and at every bar while the series is subscribed to. */
const MOST_SIMULATED_BARS = 1e8;

const trader = {
  interval,
  evaluations: withDefault(integer({ min: 1, max: 100_000 }), 1000, 'The number of paths to simulate.'),
  horizon: withDefault(
    integer({ min: 1, max: 100_000 }),
    250,
    'The bars in each path. Times the paths, at most 100 million.',
  ),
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

function checkSize({ evaluations, horizon }: ParametersOf<typeof trader>): void {
  if (evaluations * horizon <= MOST_SIMULATED_BARS) return;
  throw new AdaptiveMarketError(
    'SERIES_INVALID_PARAMETER',
    `${decimal(evaluations, 0)} evaluations with a horizon of ${decimal(horizon, 0)} are more than ${decimal(MOST_SIMULATED_BARS, 0)} simulated bars. Lower one of the two.`,
  );
}

/** The bar returns that are drawn from. It keeps a place for each bar that is sat out, so that it can slide. */
class ReturnPool implements Accumulator {
  readonly returns = new NumberQueue();
  private readonly wasTaken = new NumberQueue();

  constructor(private readonly returnAt: Term) {}

  add(bar: number): void {
    const value = this.returnAt(bar);
    this.wasTaken.push(Number(!Number.isNaN(value)));
    if (!Number.isNaN(value)) this.returns.push(value);
  }

  dropOldest(): void {
    if (this.wasTaken.shift()) this.returns.shift();
  }
}

function simulate(
  { engine, trading }: SeriesContext,
  params: ParametersOf<typeof trader>,
  bar: number,
  run: (options: SimulationOptions) => Float64Array,
): Distribution | undefined {
  const { signals, sizing, simulator } = trading.settings;
  const costs = termsOf(accountRules(trading.settings), '');
  const startCapital =
    params.startCapital === 'simulatorWealth'
      ? trading.columns.wealth.at(bar)
      : (params.startCapital ?? simulator.startCapital);
  const barsPerInterval = trading.calendar.barsPer(params.interval, bar);
  if (!engine.start || !(startCapital > 0 && barsPerInterval > 0)) return undefined;
  const price = engine.columns.close.at(bar);
  const returns = run({
    ...params,
    seed: engine.seed,
    bar,
    exposure: sizing.enabled ? sizing.maxExposure : 1,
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
    const { trading } = context;
    const spanAt = openPeriod(context, 'modelStart', params.period);
    const path = securityPath(context);
    checkSize(params);
    const poolFor = windowsByVariant(context, (sitsOutNights: boolean) => {
      const returnAt: Term = (bar) =>
        sitsOutNights && trading.calendar.opensSession(bar) ? Number.NaN : returnBetween(path, bar - 1, bar);
      return { create: () => new ReturnPool(returnAt) };
    });
    return (bar) => {
      const span = spanAt(bar);
      const returns = span && poolFor(trading.settings.signals.cashAtClose).cover(span.from, span.to)?.returns;
      return returns?.length
        ? simulate(context, params, bar, (options) => simulateHistorical(returns, options))
        : undefined;
    };
  },
);

const monteCarlo = distribution(
  'fraction',
  "The returns per interval of a trader with a given accuracy, on random bar returns from Student's t distribution, at the simulator's costs.",
  { ...market, ...trader },
  (context, params) => {
    checkSize(params);
    return (bar) => simulate(context, params, bar, (options) => simulateMonteCarlo(params, options));
  },
);

export const simulationSeries = {
  historical: { ...historical, hasValueAtRisk: true },
  monteCarlo: { ...monteCarlo, hasValueAtRisk: true },
};
