import { formatWallTime } from '../core/bar.js';
import { decimal, percent } from '../core/number-format.js';
import { wallTimeAt } from '../dataseries/period.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Portfolio } from '../model/portfolio/portfolio.js';
import { recentMarketCaution } from '../verdict/market-caution.js';
import type { Standing } from './figures/advice.js';

/** Advice is not changed for a small step and is cut back to just under a limit, so it may lie this far below one. */
const NEAR_LIMIT = 0.85;
/** What the account trades by. A cash rate counts from its own bar on, in the verdict too. */
const ACCOUNT_SETTING = /^(simulator\.(?!start|cashRate)|securities\b|sizing\.rebalance)/;
const RESIZED = 'advised before the sizing was changed';

/** Why it holds what it does, where a change of settings or the policy itself says so. */
function statedReason({ cycle, barCount }: Forecaster | Portfolio): string | undefined {
  // Changed settings act from the next bar on, so they do not explain this one's advice.
  const isChanged = (settings: RegExp) =>
    cycle.settingsHistory.changes.some(({ bar, setting }) => bar === barCount && settings.test(setting));
  if (isChanged(/^sizing\./)) return RESIZED;
  if (isChanged(ACCOUNT_SETTING)) return 'advised before the simulator was changed';
  return cycle.trading.view.sizingBasis?.reason;
}

function reasonFor(model: Forecaster, exposure: number): string {
  const { settings, calendar, sizingBasis } = model.trading;
  const { sizing, signals } = settings;
  if (exposure === 0 && signals.cashAtClose && calendar.closesSession(model.barCount)) return 'the session has ended';
  const stated = statedReason(model);
  if (stated || !sizingBasis) return stated ?? RESIZED;
  const { hasEdge, most } = sizingBasis;
  const neutral = Math.min(sizing.neutral, sizing.maxExposure);
  if (exposure === neutral) {
    const limit = sizing.maxExposure < sizing.neutral ? ', and at the largest exposure' : '';
    return `${hasEdge ? 'neutral for now' : 'no edge after costs'}${limit}`;
  }
  const side = `${exposure > neutral ? 'above' : 'below'} neutral (${percent(neutral, 0)})`;
  const isForRisk = most < neutral && exposure < neutral && exposure > (hasEdge ? NEAR_LIMIT * most : 0);
  if (isForRisk) return `${side}, within the volatility target`;
  if (hasEdge) return `${side}, on an edge that has paid after costs`;
  // With no edge, the advice leaves a neutral that is within the limits only to cut back a holding that has grown.
  return `${side}, ${most < neutral ? 'but too near it to trade' : 'cut back to the largest exposure'}`;
}

export function whyIdle({ cycle, settings: { simulator } }: Forecaster | Portfolio): string | undefined {
  if (cycle.trading.view.simulator.start) return undefined;
  if (!simulator.enabled) return 'The simulator is switched off (simulator.enabled).';
  return `The simulator starts trading at bar ${decimal(simulator.startBar, 0)} (simulator.startBar).`;
}

/** The verdict trades all the advice under today's settings, while the simulator's past stays as it was. */
export function unlikeSimulator(model: Forecaster | Portfolio): Standing['unlikeSimulator'] {
  const { start } = model.cycle.trading.view.simulator;
  if (!start) {
    return { headline: 'As if traded from the first forecast', message: `${whyIdle(model)} It has earned nothing.` };
  }
  const change = model.cycle.settingsHistory.changes.findLast(
    ({ bar, setting }) => bar >= start.bar && ACCOUNT_SETTING.test(setting),
  );
  return (
    change && {
      headline: "The past is repriced at today's settings",
      message: `${change.setting} was changed after bar ${decimal(change.bar, 0)}. This figure uses the new value throughout. The simulator's own charts, trades and performance keep what it paid at the time.`,
    }
  );
}

export function standingOf(model: Forecaster): Standing {
  const { position, forecast, expectedReturn, interval, exposure } = model.latest;
  const reason = model.settings.sizing.enabled && exposure !== undefined ? reasonFor(model, exposure) : undefined;
  return { position, price: model.value('security.price'), forecast, expectedReturn, interval, exposure, reason };
}

/** The same with all that a page must say beside it, which takes a look at the latest bars. */
export function qualifiedStandingOf(model: Forecaster): Standing {
  return {
    ...standingOf(model),
    isTradeDue: model.latest.isTradeDue,
    forecastCaution: recentMarketCaution(model.verdictView),
    whyIdle: whyIdle(model),
    unlikeSimulator: unlikeSimulator(model),
  };
}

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
