import type { Command } from 'commander';
import { formatWallTime, wallClock } from '../core/bar.js';
import { NOT_AVAILABLE, percent, signedPercent } from '../core/number-format.js';
import { Ensemble } from '../model/ensemble.js';
import type { Forecaster } from '../model/forecaster.js';
import { Model } from '../model/model.js';
import { describeAdvice, describeInterval } from '../report/figures/advice.js';
import { standingOf as reportedStandingOf } from '../report/standing-of.js';
import { formatExplanation } from '../report/text/format-explanation.js';
import { formatOverview } from '../report/text/format-overview.js';
import { formatVerdict } from '../report/text/format-verdict.js';
import { forecastDirection, type SignificantRange } from '../signals/score-forecast.js';
import { recentMarketCaution } from '../verdict/market-caution.js';
import type { VerdictOptions } from '../verdict/verdict.js';
import { wholeNumber } from './settings-options.js';
import { print } from './terminal.js';

/** Where a model stands after its last bar. What has no value is null, so that JSON keeps every key. */
export function standingOf(model: Forecaster) {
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
    advice: describeAdvice(reportedStandingOf(model)) ?? null,
    forecastCaution: recentMarketCaution(model.verdictView)?.message ?? null,
    accuracy: model.value('forecast.accuracy') ?? null,
  };
}

/** The result of a run, as --json prints it. */
export function summarize(model: Forecaster, verdictOptions?: VerdictOptions) {
  return {
    ...standingOf(model),
    preset: model.settings.preset,
    seed: model.seed,
    runs: model instanceof Ensemble ? model.members.length : 1,
    performance: model.performance() ?? null,
    verdict: model.verdict(verdictOptions),
  };
}

type Standing = ReturnType<typeof standingOf>;
type Summary = ReturnType<typeof summarize>;

/** Seven digits hide the noise of prices that were once stored as 32-bit floats. */
const price = (value: number | null) => String(Number(value?.toPrecision(value < 1e5 ? 7 : 10)));

function describeForecast(standing: Standing): string {
  const { forecast, close, riseProbability, agreement, advice, expectedReturn, forecastCaution } = standing;
  if (forecast === null || close === null) return 'none yet: the model is still warming up';
  // Sizing goes by the expected return, which is not rounded to a tick as the price is.
  const change = (advice === null ? null : expectedReturn) ?? forecast / close - 1;
  const details = [
    `${signedPercent(change, change !== 0 && Math.abs(change) < 1e-4 ? 4 : 2)}${advice === null ? '' : ' expected'}`,
    riseProbability !== null && `${percent(riseProbability)} chance of a rise`,
    agreement !== null && `${percent(agreement, 0)} of the members agree`,
    forecastCaution !== null && 'unreliable: the virtual market has stalled or strayed',
  ];
  return `${price(forecast)} (${details.filter(Boolean).join(', ')})`;
}

function describeReturn({ performance }: Summary): string {
  if (!performance) return 'none: the simulator has not traded';
  const { simulator, buyAndHold, from, interval } = performance;
  const describe = ({ cumulativeReturn, compoundReturn }: typeof simulator) =>
    `${signedPercent(cumulativeReturn)}${interval === 'year' ? ` (${signedPercent(compoundReturn)} a year)` : ''}`;
  const ruin = performance.status.state === 'ruined' ? 'ruined: ' : '';
  return `${ruin}${describe(simulator)} since ${from.date}; buy-and-hold ${describe(buyAndHold)}`;
}

/** One line for a bar. */
export function formatStanding(standing: Standing): string {
  const { date, close, signal, position, advice } = standing;
  if (date === null) return 'No bars yet.';
  return `${date}  close ${price(close)}  forecast ${describeForecast(standing)}  ${advice ?? position}${signal ? ' (new signal)' : ''}`;
}

function describeSignal({ position, signal, forecast, close }: Standing, range: SignificantRange): string {
  const isIgnored =
    forecast !== null &&
    close !== null &&
    forecastDirection(forecast, close, range) !== forecastDirection(forecast, close);
  return `${position}${signal ? ' (new)' : ''}${isIgnored ? '; the forecast is outside the significant range' : ''}`;
}

/** The verdict leaves out the forecasts before the simulator's start, so it has an accuracy of its own. */
function describeAccuracy({ accuracy, verdict: { evidence } }: Summary): string {
  if (accuracy === null) return NOT_AVAILABLE;
  const overall = `${percent(accuracy)} over all forecasts`;
  const judged = percent(evidence?.contenders.model.accuracy);
  if (!evidence || judged === percent(accuracy)) return overall;
  return `${overall}; ${judged} over the ${evidence.lastBar - evidence.firstBar} since ${evidence.from} that the verdict judges`;
}

/** The evidence comes first, so that the forecast is what stays on the screen. */
function formatSummary(summary: Summary & { newBars?: number }, range: SignificantRange): string {
  const { bars, newBars, date, close, preset, seed, runs, advice, interval, signal } = summary;
  const news = newBars === undefined ? '' : ` (${newBars || 'none'} new)`;
  const lines = [
    ['Model', `${preset}, ${runs > 1 ? `${runs} runs from ` : ''}seed ${seed}, ${bars} bars${news}`],
    ['Last close', close === null ? 'none' : `${price(close)} on ${date}`],
    ['Next forecast', describeForecast(summary)],
    ...(advice === null
      ? [['Standing signal', describeSignal(summary, range)]]
      : [[signal ? 'New advice' : 'Advice', advice]]),
    ...(advice === null && interval ? [['Next close', describeInterval(interval)]] : []),
    ['Directional accuracy', describeAccuracy(summary)],
    ['Simulated return', describeReturn(summary)],
  ];
  return [formatVerdict(summary.verdict), '', ...lines.map(([label, text]) => `${label.padEnd(22)}${text}`)].join('\n');
}

/** What `addSummaryOptions` adds to a command's options. */
export interface SummaryFlags {
  json?: boolean;
  overview?: boolean;
  explain?: boolean;
  trials?: number;
}

export function addSummaryOptions(command: Command): Command {
  return command
    .option('--json', 'Print JSON.')
    .option('--overview', 'Also print the performance overview: returns, risk and trades.')
    .option('--explain', 'Also print the rules that weigh most in the forecast; for an ensemble, in each member.')
    .option('--trials <count>', 'How many models you tried to arrive at this one. Default: 1.', wholeNumber(1));
}

function explanationsOf(model: Forecaster) {
  const models = model instanceof Ensemble ? model.members : [model].filter((one) => one instanceof Model);
  return models.flatMap((one) => {
    const explanation = one.explain();
    return explanation ? [{ seed: one.seed, ...explanation }] : [];
  });
}

/** `more` adds keys to the JSON. When following, it takes one line, as each bar did. */
export function printSummary(
  model: Forecaster,
  flags: SummaryFlags & { follow?: boolean },
  more: { newBars?: number } = {},
): void {
  const explanations = flags.explain ? explanationsOf(model) : undefined;
  const summary = { ...summarize(model, { trials: flags.trials }), explanations, ...more };
  // The signal was told when its bar came. Told again, it would be ordered twice.
  if (more.newBars === 0 || flags.follow) summary.signal = null;
  const overview = flags.overview ? [formatOverview(model.performance())] : [];
  if (flags.json) print(JSON.stringify(summary, null, flags.follow ? 0 : 2));
  else
    print(
      [
        ...overview,
        ...(explanations ?? []).map(formatExplanation),
        formatSummary(summary, model.settings.signals.significantRange),
      ].join('\n\n'),
    );
}
