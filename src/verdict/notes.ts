import { mean } from 'simple-statistics';
import { decimal, percent } from '../core/number-format.js';
import { forecastDirection } from '../signals/score-forecast.js';
import { WEIGHT_ROUNDING } from '../signals/sizing/limits.js';
import { termsOf } from '../simulation/account-rules.js';
import type { Backtest } from './backtest.js';
import { MOST_STALE_OPENS, staleOpensOf } from './cautions.js';
import type { Contest } from './contest.js';
import { hasPriors } from './horizon-test.js';
import { marketTicks } from './market-caution.js';
import { barsWithClose, repeatedOpens } from './observe-spread.js';
import { growthOf, perBar, shareOfBars } from './sample.js';

const MOST_OVERSIZED = 0.1;

/** False where it does not apply. */
export type Note = string | false;

function noteOnLeverage({ advised, history, settings, cashGrowth }: Backtest): Note {
  if (settings.maxExposure <= 1) return false;
  const exposures = perBar(0, advised[0].length - 1, (at) => advised.reduce((sum, own) => sum + Math.abs(own[at]), 0));
  const most = exposures.reduce((one, other) => Math.max(one, other));
  const hasShares = history.symbols.some((symbol) => termsOf(settings, symbol).contractSize === undefined);
  const isFree = hasShares && cashGrowth === 1 && settings.borrowFee === 0;
  return (
    most > 1 + WEIGHT_ROUNDING &&
    `The advice went up to ${decimal(most, 1)} times wealth. Margin calls are not simulated: a broker would close a losing account sooner, and it can end in debt.${isFree ? ' Borrowing cost nothing here: set simulator.cashRate and simulator.borrowFee.' : ''}`
  );
}

/** `plannedBar` is where the backtest would begin if history reached back that far. */
export function commonNotes(backtest: Backtest, plannedBar: number, noun: string): Note[] {
  const { history, firstBar, run } = backtest;
  const { simulatorStart: start, columns, lastBar, settings, stepOf } = history;
  const simulated = columns.wealth.at(lastBar) / (start?.capital ?? 1);
  return [
    start?.bar !== plannedBar &&
      `The simulator ${start ? 'has only just started' : 'has not started'}, so every forecast is judged, the first and least trained too, as if traded.`,
    firstBar > plannedBar && `History no longer holds the bars before ${firstBar}, so they are not judged.`,
    stepOf !== undefined &&
      "Bars of one time came in several steps. They are joined and traded at once here, so returns can differ from the simulator's.",
    !stepOf &&
      start?.bar === firstBar &&
      Math.abs(simulated - growthOf(run)) > 1e-9 &&
      `The ${noun} and its rivals are traded under the simulator's present settings throughout, so returns differ from the simulator's.`,
    // The epoch seconds of 1973 to 2096, taken for milliseconds, all fall in the first weeks of 1970.
    columns.time.at(firstBar) >= 1e8 &&
      columns.time.at(lastBar) <= 4e9 &&
      'The bars are dated early in 1970. If their times are epoch seconds, weekdays and all figures per year are wrong: multiply them by 1000.',
    noteOnLeverage(backtest),
    settings.sizing.volatilityTarget > 0 &&
      'The volatility target changes the risk taken, and with it the return, so compare Sharpe ratios and drawdowns too.',
    hasPriors(history) &&
      'The first agents hold rules that were chosen because they have worked, which flatters the years before they were known.',
  ];
}

export function noteOnStaleOpens(backtest: Backtest): Note {
  const share = staleOpensOf(backtest);
  return (
    share > MOST_STALE_OPENS &&
    `In ${percent(share, 0)} of bars the open only repeats the close before, so fills at the next open hide what a delay costs. The return a bar late shows it.`
  );
}

/** Such forecasts count towards accuracy, but are never traded. The tick is blamed only if it is that large. */
function noteOnOversizedForecasts({ view, firstBar, neutral }: Contest): Note {
  const { columns, lastBar, trading } = view;
  const within = { min: 0, max: trading.settings.signals.significantRange.max };
  const isOversized = (bar: number) => {
    const close = columns.close.at(bar);
    // Sizing goes by the expected return, which is not rounded to a tick.
    const price = neutral ? close * (1 + columns.expectedReturn.at(bar)) : columns.forecast.at(bar);
    return forecastDirection(price, close) !== 0 && forecastDirection(price, close, within) === 0;
  };
  const share = shareOfBars(firstBar, lastBar, isOversized);
  if (share <= MOST_OVERSIZED) return false;
  const ticks = perBar(firstBar, lastBar, (bar) => bar)
    .filter(isOversized)
    .map(marketTicks(view, firstBar));
  const remedy = mean(ticks) > within.max ? ' One tick is that large: set a finer market.tickSize.' : '';
  return `In ${percent(share, 0)} of bars the forecast change was above signals.significantRange.max, and gave no signal.${remedy}`;
}

export function modelNotes(contest: Contest): Note[] {
  const { view, firstBar } = contest;
  const { ownClose } = repeatedOpens(view.columns, barsWithClose(view.columns, firstBar, view.lastBar));
  return [
    noteOnOversizedForecasts(contest),
    // Filler opens make the return at the next open either too kind or too harsh, and the note must say which.
    noteOnStaleOpens(contest),
    ownClose > MOST_STALE_OPENS &&
      `In ${percent(ownClose, 0)} of bars the open is missing or equals the bar's close, so a fill at the next open is a fill at the next known price, a bar late.`,
  ];
}
