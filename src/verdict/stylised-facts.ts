import { mean, sampleCorrelation, sampleStandardDeviation } from 'simple-statistics';
import * as z from 'zod/mini';
import { log } from '../core/portable-math.js';
import { integer, real, withDefault } from '../core/schema.js';
import { validate } from '../core/validate.js';
import type { EngineColumns } from '../forecast/engine-view.js';
import type { TradingView } from '../simulation/trading-view.js';
import { upperQuantile } from './normal.js';
import { autocovariances, orNull, perBar, shapeOf } from './sample.js';

const FEWEST_RETURNS = 100;
const FEWEST_TAIL_RETURNS = 5;

/** A verdict's view is one too, if its columns include the virtual market's price. */
export interface StylisedFactsView {
  readonly firstBar: number;
  readonly lastBar: number;
  readonly columns: Pick<EngineColumns, 'close' | 'marketPrice'>;
  readonly trading: Pick<TradingView, 'modelStart'>;
}

/** Options of the stylised facts. */
export interface StylisedFactsOptions {
  /** The lags of the autocorrelations, in bars. Default: 1, 2, 5, 10, 20, 50 and 100. */
  lags?: readonly number[];
  /** The share of returns, the largest in size, from which the tail index is estimated. Default: 0.05. */
  tailShare?: number;
}

/** The statistical habits of one market's log returns. A figure that cannot be worked out is null. */
export interface MarketFacts {
  /** The standard deviation per bar. */
  readonly volatility: number | null;
  /** Below 0 when large falls outweigh large rises. */
  readonly skewness: number | null;
  /** 3 for a normal distribution. */
  readonly kurtosis: number | null;
  /** Hill's estimate, for both tails together. Lower is heavier; real markets show about 3. */
  readonly tailIndex: number | null;
  /** At each of the lags. Real markets show almost none. */
  readonly returnAutocorrelation: readonly (number | null)[];
  /** At each of the lags. In real markets it is positive and fades slowly, since volatility clusters. */
  readonly absoluteReturnAutocorrelation: readonly (number | null)[];
}

/** The virtual market beside the real one, over the same bars. It is plain data, and safe for JSON. */
export interface StylisedFacts {
  /** The number of returns: those since the model's start that history still holds. */
  readonly bars: number;
  /** The lags of the autocorrelations, in bars. */
  readonly lags: readonly number[];
  /** The security's own market; null with fewer than 100 returns. */
  readonly real: MarketFacts | null;
  /** The agents' market; null with fewer than 100 returns. */
  readonly virtual: MarketFacts | null;
  /** Independent returns keep an autocorrelation within plus or minus this, 19 times in 20. */
  readonly noiseBand: number | null;
  /** Between the two markets' returns. Agents see the real price, so near 1 the virtual market only echoes its facts. */
  readonly correlation: number | null;
  /** Why there are no figures, if there are none. */
  readonly notes: readonly string[];
}

const factsOptions = z.strictObject({
  lags: withDefault(z.array(integer({ min: 1 })).check(z.maxLength(1000)), () => [1, 2, 5, 10, 20, 50, 100]),
  tailShare: withDefault(real({ above: 0, max: 0.5 }), 0.05),
});

/** 1 / mean(ln(x / threshold)) over the k largest sizes, where the threshold is the next largest. */
function hillIndex(sizes: readonly number[], tailShare: number): number {
  const largestFirst = sizes.toSorted((a, b) => b - a);
  const count = Math.floor(sizes.length * tailShare);
  const threshold = largestFirst[count];
  if (count < FEWEST_TAIL_RETURNS || threshold === 0) return Number.NaN;
  return 1 / mean(largestFirst.slice(0, count).map((size) => log(size / threshold)));
}

function autocorrelations(values: readonly number[], lags: readonly number[]): (number | null)[] {
  const [variance, ...covariances] = autocovariances(values, [0, ...lags]);
  return covariances.map((covariance, index) =>
    2 * lags[index] <= values.length ? orNull(covariance / variance) : null,
  );
}

function factsOf(returns: number[], { lags, tailShare }: z.output<typeof factsOptions>): MarketFacts {
  const sizes = returns.map(Math.abs);
  const { skewness, kurtosis } = shapeOf(returns);
  return {
    volatility: orNull(sampleStandardDeviation(returns)),
    skewness: orNull(skewness),
    kurtosis: orNull(kurtosis),
    tailIndex: orNull(hillIndex(sizes, tailShare)),
    returnAutocorrelation: autocorrelations(returns, lags),
    absoluteReturnAutocorrelation: autocorrelations(sizes, lags),
  };
}

export function computeStylisedFacts(view: StylisedFactsView, input: StylisedFactsOptions = {}): StylisedFacts {
  const options = validate(factsOptions, input, { code: 'USAGE_INVALID_OPTION', noun: 'stylised facts option' });
  const firstBar = Math.max(view.trading.modelStart?.bar ?? view.lastBar, view.firstBar);
  const [real, virtual] = [view.columns.close, view.columns.marketPrice].map((prices) =>
    perBar(firstBar + 1, view.lastBar, (bar) => log(prices.at(bar) / prices.at(bar - 1))),
  );
  const sample = { bars: real.length, lags: options.lags };
  if (real.length < FEWEST_RETURNS) {
    const note = `Too little data for stylised facts: they take ${FEWEST_RETURNS} returns since the model's start, and there are ${real.length}.`;
    return { ...sample, real: null, virtual: null, noiseBand: null, correlation: null, notes: [note] };
  }
  return {
    ...sample,
    real: factsOf(real, options),
    virtual: factsOf(virtual, options),
    noiseBand: upperQuantile(0.025) / Math.sqrt(real.length),
    correlation: orNull(sampleCorrelation(real, virtual)),
    notes: [],
  };
}
