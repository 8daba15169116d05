import { formatWallTime } from '../core/bar.js';
import { wallTimeAt } from '../dataseries/period.js';
import type { Portfolio } from '../model/portfolio/portfolio.js';
import { statedReason } from './standing-of.js';

/** Where a portfolio stands after its last bar. What has no value is null, so that JSON keeps every key. */
export function portfolioStanding(portfolio: Portfolio) {
  const { barCount, lastTime, cycle, latest } = portfolio;
  const entries = cycle.engine.securities.map(({ symbol, inputs }) => {
    const { close, score, expectedReturn, volatility, interval, weight, weightChange } = latest.securities[symbol];
    const security = {
      date: close === undefined ? null : formatWallTime(inputs.wallTime),
      close: close ?? null,
      score: score ?? null,
      expectedReturn: expectedReturn ?? null,
      volatility: volatility ?? null,
      interval: interval ?? null,
      weight,
      weightChange,
    };
    return [symbol, security] as const;
  });
  const isFuture = (symbol: string) => portfolio.settings.securities[symbol]?.contractSize !== undefined;
  const cash = entries.reduce((rest, [symbol, { weight }]) => (isFuture(symbol) ? rest : rest - weight), 1);
  return {
    bars: barCount,
    time: lastTime ?? null,
    date: lastTime === undefined ? null : formatWallTime(wallTimeAt(cycle.record, barCount)),
    securities: Object.fromEntries(entries),
    // Weights that add up to 1 do so only within rounding.
    cash: Math.abs(cash) < 1e-9 ? 0 : cash,
    isTradeDue: latest.isTradeDue,
    hasFixedRule: cycle.engine.hasFixedRule,
    reason: (barCount > 0 && statedReason(portfolio)) || null,
  };
}

export type PortfolioStanding = ReturnType<typeof portfolioStanding>;
