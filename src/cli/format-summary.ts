import { NOT_AVAILABLE, percent, signedPercent } from '../core/number-format.js';
import { computeReturns } from '../dataseries/overview/compute-overview.js';
import type { Forecaster } from '../model/forecaster.js';
import { describeExposure, describeInterval, describeRange } from '../report/figures/advice.js';
import { doubtsReturns } from '../report/figures/glance.js';
import { describePayoff, payoffOf } from '../report/figures/payoff.js';
import { standingOf as reportedStandingOf, whyIdle } from '../report/standing-of.js';
import { formatEvidence, formatFinding } from '../report/text/format-verdict.js';
import { labelled, wrapIndented } from '../report/text/wrap.js';
import { forecastDirection, type SignificantRange } from '../signals/score-forecast.js';
import type { Verdict } from '../verdict/verdict.js';
import { type outlookOf, runsOf, titleOf } from './summarize.js';

type Standing = ReturnType<typeof outlookOf>;

const UNRELIABLE = 'unreliable: the virtual market has stalled or strayed';

/** Seven digits hide the noise of prices that were once stored as 32-bit floats. */
const price = (value: number | null) => String(Number(value?.toPrecision(value < 1e5 ? 7 : 10)));

/** Sizing goes by the expected return, which is not rounded to a tick as the price is. */
function describeChange({ advice, expectedReturn }: Standing, forecast: number, close: number): string {
  const change = (advice === null ? null : expectedReturn) ?? forecast / close - 1;
  return signedPercent(change, change !== 0 && Math.abs(change) < 1e-4 ? 4 : 2);
}

function describeForecast(standing: Standing): string {
  const { forecast, close, riseProbability, agreement, advice, forecastCaution } = standing;
  if (forecast === null || close === null) return 'none yet: the model is still warming up';
  const details = [
    `${describeChange(standing, forecast, close)}${advice === null ? '' : ' expected'}`,
    riseProbability !== null && `${percent(riseProbability)} chance of a rise`,
    agreement !== null && `${percent(agreement, 0)} of the members agree`,
    forecastCaution !== null && UNRELIABLE,
  ];
  return `${price(forecast)} (${details.filter(Boolean).join(', ')})`;
}

function describeReturn(model: Forecaster): string {
  const performance = computeReturns(model.cycle.series.view);
  if (!performance) return `none. ${whyIdle(model) ?? 'The simulator has not traded.'}`;
  const { simulator, buyAndHold, from, interval } = performance;
  const describe = ({ cumulativeReturn, compoundReturn }: typeof simulator) =>
    `${signedPercent(cumulativeReturn)}${interval === 'year' ? ` (${signedPercent(compoundReturn)} a year)` : ''}`;
  const ruin = performance.status.state === 'ruined' ? 'ruined: ' : '';
  return `${ruin}${describe(simulator)} since ${from.date}; buy-and-hold ${describe(buyAndHold)}`;
}

/** One line for a bar, unless there is a caution to add. */
export function formatStanding(standing: Standing): string {
  const { date, close, forecast, interval, signal, position, advice, exposure, forecastCaution } = standing;
  if (date === null || close === null) return 'No bars yet.';
  if (forecast === null) return `${date}  close ${price(close)}  no forecast yet: still warming up`;
  const holding = advice === null || exposure === null ? position : describeExposure(exposure);
  const outlook = interval && advice !== null ? describeRange(interval) : describeChange(standing, forecast, close);
  const parts = [
    `${date}  ${holding}${signal ? ' (new)' : ''}  close ${price(close)}  forecast ${price(forecast)} (${outlook})`,
    ...(forecastCaution === null ? [] : [UNRELIABLE]),
  ];
  return wrapIndented(parts.join(', '), 2);
}

function describeSignal({ position, signal, forecast, close }: Standing, range: SignificantRange): string {
  const isIgnored =
    forecast !== null &&
    close !== null &&
    forecastDirection(forecast, close, range) !== forecastDirection(forecast, close);
  return `${position}${signal ? ' (new)' : ''}${isIgnored ? '; the forecast is outside the significant range' : ''}`;
}

/** The verdict leaves out the forecasts before the simulator's start, so it has an accuracy of its own. */
function describeAccuracy(model: Forecaster, { evidence }: Verdict): string {
  const accuracy = model.value('forecast.accuracy');
  if (accuracy === undefined) return NOT_AVAILABLE;
  const overall = `${percent(accuracy)} over all forecasts`;
  const judged = percent(evidence?.contenders.model.accuracy);
  if (!evidence || judged === percent(accuracy)) return overall;
  return `${overall}; ${judged} over the ${evidence.lastBar - evidence.firstBar} since ${evidence.from} that the verdict judges`;
}

/** What to hold and whether that has paid, the forecast and its range, and then how far to trust them. */
export function formatAnswer(
  model: Forecaster,
  summary: Standing & { newBars?: number; tradeDueOn?: string | null },
  verdict: Pick<Verdict, 'sentence'> & Partial<Verdict>,
  more: readonly string[] = [],
): string {
  const { bars, newBars, date, close, interval, signal, exposure, isTradeDue, tradeDueOn } = summary;
  const { preset, seed } = model.settings;
  const runs = runsOf(model);
  const { reason } = reportedStandingOf(model);
  const news = newBars === undefined ? '' : ` (${newBars || 'none'} new)`;
  const title = titleOf(model.settings);
  const lines = [
    reason === undefined || exposure === null
      ? ['Standing signal', describeSignal(summary, model.settings.signals.significantRange)]
      : [signal ? 'New advice' : 'Advice', `${describeExposure(exposure)}: ${reason}`],
    ...(reason === undefined
      ? []
      : [['Trade', isTradeDue ? 'due now' : tradeDueOn ? `was due on ${tradeDueOn}` : 'none due']]),
    ...(verdict.evidence
      ? [['Has it paid?', describePayoff(payoffOf(verdict.evidence), doubtsReturns(verdict.cautions))]]
      : []),
    ['Next forecast', describeForecast(summary)],
    ...(interval ? [['Next close', describeInterval(interval)]] : []),
    ['Last close', close === null ? 'none' : `${price(close)} on ${date}`],
    [
      'Model',
      ...(title === undefined ? [] : [title]),
      `${preset}, ${runs > 1 ? `${runs} runs from ` : ''}seed ${seed}, ${bars} bars${news}`,
    ],
  ];
  return [labelled(lines), ...more, formatFinding(verdict)].join('\n\n');
}

/** The figures behind the answer. */
export function formatStatistics(model: Forecaster, verdict: Verdict): string {
  const totals = labelled([
    ['Directional accuracy', describeAccuracy(model, verdict)],
    ['Simulated return', describeReturn(model)],
  ]);
  return [totals, formatEvidence(verdict)].filter(Boolean).join('\n\n');
}
