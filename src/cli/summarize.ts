import { formatWallTime, wallClock } from '../core/bar.js';
import { escapeControls } from '../core/escape-controls.js';
import type { SeriesAccess } from '../dataseries/series-access.js';
import { Ensemble } from '../model/ensemble.js';
import type { Forecaster } from '../model/forecaster.js';
import type { Portfolio } from '../model/portfolio/portfolio.js';
import type { Settings } from '../model/settings.js';
import { describeAdvice } from '../report/figures/advice.js';
import { standingOf as reportedStandingOf } from '../report/standing-of.js';
import { recentMarketCaution } from '../verdict/market-caution.js';
import type { VerdictOptions } from '../verdict/verdict.js';

/** On the market's wall clock. */
export function dateOfBar(model: Forecaster | Portfolio, bar: number): string {
  const [point] = (model as SeriesAccess).history('security.utcOffset', {}, { fromBar: bar, toBar: bar });
  return point ? formatWallTime(wallClock({ time: point.time, utcOffset: point.value })) : `bar ${bar}`;
}

/** Where a model stands after its last bar. What has no value is null, so that JSON keeps every key. */
export function outlookOf(model: Forecaster) {
  const { forecast, riseProbability, signal, position, expectedReturn, volatility, interval, exposure } = model.latest;
  const time = model.lastTime;
  return {
    bars: model.barCount,
    time: time ?? null,
    date: time === undefined ? null : formatWallTime(wallClock({ time, utcOffset: model.value('security.utcOffset') })),
    close: model.value('security.price') ?? null,
    forecast: forecast ?? null,
    riseProbability: riseProbability ?? null,
    agreement: model instanceof Ensemble ? (model.latest.agreement ?? null) : null,
    signal: signal ?? null,
    position,
    expectedReturn: expectedReturn ?? null,
    volatility: volatility ?? null,
    interval: interval ?? null,
    exposure: exposure ?? null,
    isTradeDue: model.latest.isTradeDue,
    advice: describeAdvice(reportedStandingOf(model)) ?? null,
    forecastCaution: recentMarketCaution(model.verdictView)?.message ?? null,
  };
}

/** The same with the accuracy so far, which takes a pass over history. */
export function standingOf(model: Forecaster) {
  return { ...outlookOf(model), accuracy: model.value('forecast.accuracy') ?? null };
}

export const runsOf = (model: Forecaster) => (model instanceof Ensemble ? model.members.length : 1);

/** The result of a run, as --json prints it. */
export function summarize(model: Forecaster, verdictOptions?: VerdictOptions) {
  return {
    ...standingOf(model),
    preset: model.settings.preset,
    seed: model.seed,
    runs: runsOf(model),
    performance: model.performance() ?? null,
    verdict: model.verdict(verdictOptions),
  };
}

/** What the user calls the model and its security, on one line. */
export function titleOf({ name, security }: Pick<Settings, 'name' | 'security'>): string | undefined {
  const title = name && security ? `${name} (${security})` : String(name || security || '');
  return title ? escapeControls(title).replace(/\s+/g, ' ') : undefined;
}
