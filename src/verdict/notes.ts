import { mean } from 'simple-statistics';
import { percent } from '../core/number-format.js';
import { forecastDirection } from '../signals/score-forecast.js';
import type { Contest } from './contest.js';
import { MOST_STALE_OPENS } from './contest-cautions.js';
import { marketTicks } from './market-caution.js';
import { barsWithClose, repeatedOpens } from './observe-spread.js';
import type { Judged } from './periods.js';
import { growthOf, perBar, shareOfBars } from './sample.js';

const MOST_OVERSIZED = 0.1;

/** `growths` are of wealth, in the simulator and in the contest. */
export function notesOnBarsJudged(
  { firstBar, plannedBar, simulatorBar }: { firstBar: number; plannedBar: number; simulatorBar: number | undefined },
  growths: { simulated: number; replayed: number },
  subject: 'model' | 'portfolio',
): string[] {
  const notes: string[] = [];
  if (simulatorBar !== plannedBar) {
    const state = simulatorBar === undefined ? 'has not started' : 'has only just started';
    notes.push(`The simulator ${state}, so every forecast is judged, the first and least trained too, as if traded.`);
  }
  if (firstBar > plannedBar) {
    notes.push(`History no longer holds the bars before ${firstBar}, so they are not judged.`);
  } else if (simulatorBar === plannedBar && Math.abs(growths.simulated - growths.replayed) > 1e-9) {
    notes.push(
      `The ${subject} and its rivals are traded under the simulator's present settings throughout, so returns differ from the simulator's.`,
    );
  }
  return notes;
}

/** The epoch seconds of 1973 to 2096, taken for milliseconds, all fall in the first weeks of 1970. */
export function noteOnSeconds({ view: { columns, lastBar }, firstBar }: Judged): string | false {
  return (
    columns.time.at(firstBar) >= 1e8 &&
    columns.time.at(lastBar) <= 4e9 &&
    'The bars are dated early in 1970. If their times are epoch seconds, weekdays and all figures per year are wrong: multiply them by 1000.'
  );
}

/** Such forecasts count towards accuracy, but are never traded. The tick is blamed only if it is that large. */
function noteOnOversizedForecasts({ view, firstBar, neutral }: Contest): string | false {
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

/** Filler opens make the return at the next open either too kind or too harsh, and the note must say which. */
function notesOnOpens({ view: { columns, lastBar }, firstBar }: Contest): (string | false)[] {
  const { previousClose, ownClose } = repeatedOpens(columns, barsWithClose(columns, firstBar, lastBar));
  return [
    previousClose > MOST_STALE_OPENS &&
      `In ${percent(previousClose, 0)} of bars the open only repeats the close before, so fills at the next open hide what a delay costs. The return a bar late shows it.`,
    ownClose > MOST_STALE_OPENS &&
      `In ${percent(ownClose, 0)} of bars the open is missing or equals the bar's close, so a fill at the next open is a fill at the next known price, a bar late.`,
  ];
}

function noteOnVolatilityTarget({ view, neutral }: Contest): string | false {
  return (
    neutral !== undefined &&
    view.trading.settings.sizing.volatilityTarget > 0 &&
    'The volatility target gives up return in order to cut risk, so compare Sharpe ratios and drawdowns too.'
  );
}

/** `plannedBar` is where the contest would begin if history reached back that far. */
export function notesOf(contest: Contest, plannedBar: number): string[] {
  const { view, firstBar, contenders } = contest;
  const { start } = view.trading.simulator;
  const simulated = view.trading.columns.wealth.at(view.lastBar) / (start?.capital ?? 1);
  const growths = { simulated, replayed: growthOf(contenders.model) };
  return [
    ...notesOnBarsJudged({ firstBar, plannedBar, simulatorBar: start?.bar }, growths, 'model'),
    noteOnSeconds(contest),
    noteOnOversizedForecasts(contest),
    ...notesOnOpens(contest),
    noteOnVolatilityTarget(contest),
  ].filter((note) => note !== false);
}
