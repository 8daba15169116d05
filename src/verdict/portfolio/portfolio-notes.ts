import { percent } from '../../core/number-format.js';
import { type Note, noteOnStaleOpens } from '../notes.js';
import type { Caution } from '../verdict.js';
import type { PortfolioContest } from './portfolio-contest.js';
import type { PortfolioView } from './portfolio-verdict.js';

/** With a larger share of bars that no other security's came with, there is too little to compare. */
const MOST_LONE_BARS = 0.5;
const FEWEST_BARS = 20;
const NEUTRAL_SETTINGS = /^(weights|maxWeight|sizing\.(neutral|maxExposure|volatilityTarget))(\.|$)/;

/** The time in which one security had the portfolio to itself, before the others started, does not count. */
export function alignmentCaution({ securities, firstBar, lastBar }: PortfolioView): Caution | undefined {
  let [all, lone] = [0, 0];
  for (let bar = firstBar; bar <= lastBar; bar++) {
    if (securities.filter(({ weight }) => !Number.isNaN(weight.at(bar))).length < 2) continue;
    const present = securities.filter(({ close }) => close.at(bar) > 0).length;
    all += present;
    if (present === 1) lone++;
  }
  if (all < FEWEST_BARS || lone <= MOST_LONE_BARS * all) return undefined;
  return {
    code: 'BARS_NOT_ALIGNED',
    message: `${percent(lone / all, 0)} of the bars came at a time when no other security had one, and nothing can be learned from those. Give the bars of one period the same time, or resample them.`,
  };
}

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

export function portfolioNotes(contest: PortfolioContest, common: Note[]): Note[] {
  return [
    noteOnSurvivors(contest),
    ...common,
    hasOwnNeutral(contest) &&
      'With no opinion it does not hold equal weights, so the gap to those is also the work of the settings weights, maxWeight and sizing. Compare Sharpe ratios and drawdowns too.',
    contest.rankings.momentum.bars === 0 && 'With less than a year of history, 12-month momentum has no opinion.',
    noteOnStaleOpens(contest),
  ];
}
