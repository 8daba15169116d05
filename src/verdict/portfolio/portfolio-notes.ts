import { percent } from '../../core/number-format.js';
import { MOST_STALE_OPENS } from '../contest-cautions.js';
import { noteOnSeconds, notesOnBarsJudged } from '../notes.js';
import { growthOf } from '../sample.js';
import { staleOpensOf } from './portfolio-cautions.js';
import type { PortfolioContest } from './portfolio-contest.js';

const NEUTRAL_SETTINGS = /^(weights|maxWeight|sizing\.(neutral|maxExposure|volatilityTarget))(\.|$)/;

/** Whether settings alone, with no forecast, may have led away from equal weights. */
export function hasOwnNeutral({ view, firstBar, weights: held }: PortfolioContest): boolean {
  const { weights, maxWeight, sizing } = view.settings;
  return (
    weights !== 'equal' ||
    Math.min(sizing.neutral, sizing.maxExposure) < 1 ||
    sizing.volatilityTarget > 0 ||
    held.equalWeights.some((own) => own.some((weight) => weight > maxWeight)) ||
    view.settingChanges.some(({ bar, setting }) => bar >= firstBar && NEUTRAL_SETTINGS.test(setting))
  );
}

function noteOnSurvivors({ view: { securities, lastBar } }: PortfolioContest): string {
  const gone = securities.filter(({ weight }) => Number.isNaN(weight.at(lastBar))).length;
  const facts =
    gone === 0
      ? `All ${securities.length} securities lasted to the end.`
      : `Of ${securities.length} securities, ${gone} did not last to the end, and any holding was sold at its last close, which a failed one seldom fetches.`;
  return `${facts} A list that was chosen with hindsight holds survivors, which flatters every return here, and most of all that of buying losers.`;
}

/** `plannedBar` is where the contest would begin if history reached back that far. */
export function portfolioNotes(contest: PortfolioContest, plannedBar: number): string[] {
  const { view, firstBar, runs, rankings } = contest;
  const start = view.simulatorStart;
  const staleOpens = staleOpensOf(contest);
  const growths = {
    simulated: view.columns.wealth.at(view.lastBar) / (start?.capital ?? 1),
    replayed: growthOf(runs.portfolio),
  };
  return [
    noteOnSurvivors(contest),
    ...notesOnBarsJudged({ firstBar, plannedBar, simulatorBar: start?.bar }, growths, 'portfolio'),
    noteOnSeconds(contest),
    hasOwnNeutral(contest) &&
      'With no opinion it does not hold equal weights, so the gap to those is also the work of the settings weights, maxWeight and sizing. Compare Sharpe ratios and drawdowns too.',
    rankings.momentum.bars === 0 && 'With less than a year of history, 12-month momentum has no opinion.',
    staleOpens > MOST_STALE_OPENS &&
      `In ${percent(staleOpens, 0)} of bars the open only repeats the close before, so fills at the next open hide what a delay costs. The return a bar late shows it.`,
  ].filter((note) => note !== false);
}
