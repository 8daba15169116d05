import { clamp, exp, log, pow } from '../core/portable-math.js';
import { RandomStream } from '../core/random-stream.js';
import { INSIGNIFICANT, RIGHT, WRONG } from '../signals/score-forecast.js';
import type { SignalSettings } from '../signals/settings.js';
import { advise } from '../signals/signal-generator.js';
import { Account } from './account.js';
import type { HoldingTerms } from './account-rules.js';
import { Holding } from './holding.js';

/** Bounds that keep the heaviest tails finite: on one bar's log return, on the price's drift, and on a result. */
const LARGEST_LOG_RETURN = 5;
const PRICE_RANGE = 1e50;
const LARGEST_RETURN = 1e100;

/** A trader of a given skill, whose results are to be simulated. The caller has validated every field. */
export interface SimulationOptions {
  /** The same seed and bar give the same result. */
  readonly seed: number;
  readonly bar: number;
  /** The number of paths, and the bars in each. */
  readonly evaluations: number;
  readonly horizon: number;
  /** The chance that a significant forecast is right. */
  readonly accuracy: number;
  /** The chance that a forecast is significant. */
  readonly significance: number;
  /** The share of wealth that it puts into each position. */
  readonly exposure: number;
  readonly startCapital: number;
  /** Where each path starts, which matters for costs in points. */
  readonly price: number;
  /** The bars in the compounding interval that results, drift and volatility are expressed per. */
  readonly barsPerInterval: number;
  readonly signals: Pick<SignalSettings, 'allowShort' | 'cashOutsideRange'>;
  readonly costs: HoldingTerms;
}

/** A market whose log returns follow Student's t distribution. */
export interface MonteCarloMarket {
  /** From 1 to 100. With 1 or 2 there is no variance, and the volatility is the distribution's scale. */
  readonly degreesOfFreedom: number;
  /** The return per compounding interval of the median path, above −1. */
  readonly drift: number;
  /** The standard deviation of log returns per compounding interval: for all bars, or by how the forecast fared. */
  readonly volatility: number | { readonly right: number; readonly wrong: number; readonly insignificant: number };
}

function drawScore(random: RandomStream, { accuracy, significance }: SimulationOptions): number {
  const draw = random.uniform();
  if (draw >= significance) return INSIGNIFICANT;
  return draw < significance * accuracy ? RIGHT : WRONG;
}

function simulate(random: RandomStream, options: SimulationOptions, drawReturn: (score: number) => number) {
  const { horizon, startCapital, signals, costs } = options;
  return Float64Array.from({ length: options.evaluations }, () => {
    const holding = new Holding(costs);
    const account = new Account(startCapital, [holding]);
    let price = options.price;
    holding.quote(price);
    for (let bar = 0; bar < horizon; bar++) {
      const score = drawScore(random, options);
      const change = drawReturn(score);
      // A bar with no change has no right side, so the call on it is the toss of a coin.
      const call = score * (Math.sign(change) || (random.uniform() < 0.5 ? 1 : -1));
      holding.target = options.exposure * advise(call, Math.sign(holding.shares), signals);
      account.trade();
      price = clamp(price * (1 + change), options.price / PRICE_RANGE, options.price * PRICE_RANGE);
      holding.quote(price);
    }
    const growth = Math.max(account.wealth, 0) / startCapital;
    return Math.min(pow(growth, options.barsPerInterval / horizon) - 1, LARGEST_RETURN);
  });
}

/**
 * Each path's return per compounding interval, on bar returns (close / previous close − 1) drawn with replacement from
 * `returns`, which must not be empty. With a cash signal at the close, leave out the bars that open a session.
 */
export function simulateHistorical(
  returns: { readonly length: number; at(index: number): number | undefined },
  options: SimulationOptions,
): Float64Array {
  const random = new RandomStream(options.seed, `historical simulation ${options.bar}`);
  return simulate(random, options, () => returns.at(random.below(returns.length)) ?? 0);
}

/** Bailey's polar method. */
function drawStudentT(random: RandomStream, degreesOfFreedom: number): number {
  for (;;) {
    const x = 2 * random.uniform() - 1;
    const y = 2 * random.uniform() - 1;
    const square = x * x + y * y;
    if (square < 1) return x * Math.sqrt((degreesOfFreedom * (pow(square, -2 / degreesOfFreedom) - 1)) / square);
  }
}

/** Each path's return per compounding interval, on random bar returns. */
export function simulateMonteCarlo(market: MonteCarloMarket, options: SimulationOptions): Float64Array {
  const { degreesOfFreedom, volatility } = market;
  const random = new RandomStream(options.seed, `Monte Carlo simulation ${options.bar}`);
  const variance = degreesOfFreedom > 2 ? degreesOfFreedom / (degreesOfFreedom - 2) : 1;
  const perBar = 1 / Math.sqrt(variance * options.barsPerInterval);
  const drift = log(1 + market.drift) / options.barsPerInterval;
  const volatilityOf = (score: number) => {
    if (typeof volatility === 'number') return volatility;
    if (score === INSIGNIFICANT) return volatility.insignificant;
    return score === RIGHT ? volatility.right : volatility.wrong;
  };
  return simulate(random, options, (score) => {
    const logReturn = drift + volatilityOf(score) * perBar * drawStudentT(random, degreesOfFreedom);
    return exp(clamp(logReturn, -LARGEST_LOG_RETURN, LARGEST_LOG_RETURN)) - 1;
  });
}
