import { finite } from '../../dataseries/series-definition.js';
import type { PortfolioCycle } from './portfolio-cycle.js';

/** What a portfolio's last bar led to. */
export interface PortfolioResult {
  /** By symbol. A security that had no bar keeps its last forecast and its weight. */
  securities: Record<
    string,
    {
      /** Its last close; undefined before its first bar. */
      close: number | undefined;
      /** Its expected move against the other securities, in its own standard deviations; undefined during its warm-up. */
      score: number | undefined;
      /** The expected return of its next bar, as a fraction. This and the next two are as a model's. */
      expectedReturn: number | undefined;
      volatility: number | undefined;
      interval: { low: number; high: number } | undefined;
      /** The advised fraction of the portfolio's wealth, below 0 for a short. */
      weight: number;
      /** The weight less that of the bar before; 0 from a `step` or `run` that took no bar. */
      weightChange: number;
    }
  >;
  /** Whether the simulator trades on this bar's advice, for drift too. To follow it, place `orders` whenever this is true. */
  isTradeDue: boolean;
}

export function latestResult({ engine, record, trading }: PortfolioCycle): PortfolioResult {
  const barCount = record.history.lastBar;
  const entries = engine.securities.map(({ symbol, close, score, expectedReturn, risk }) => {
    const weights = record.of(symbol).weight;
    const weight = weights.at(barCount) || 0;
    const hasForecast = !Number.isNaN(score);
    const result: PortfolioResult['securities'][string] = {
      close: finite(close),
      score: finite(score),
      expectedReturn: finite(expectedReturn),
      volatility: hasForecast ? risk.volatility : undefined,
      interval: hasForecast ? { low: risk.low, high: risk.high } : undefined,
      weight,
      weightChange: weight - (weights.at(barCount - 1) || 0),
    };
    return [symbol, result] as const;
  });
  return { securities: Object.fromEntries(entries), isTradeDue: trading.isTradeDue };
}

/** With no new bar there is no new change of weight, which an app would order a second time. */
export function resultSince(cycle: PortfolioCycle, barCount: number): PortfolioResult {
  const result = latestResult(cycle);
  if (cycle.record.history.lastBar > barCount) return result;
  for (const security of Object.values(result.securities)) security.weightChange = 0;
  return { ...result, isTradeDue: false };
}
