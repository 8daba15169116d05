import { formatPValue, percent } from '../core/number-format.js';
import { forecastDirection } from '../signals/score-forecast.js';
import { CONTENDER_NAMES, RIVALS } from './contenders.js';
import { type Contest, growthOf } from './contest.js';
import { perBar } from './sample.js';
import type { VerdictEvidence } from './verdict.js';

/** What the last third of the bars says about skill that the whole has shown. */
export interface RecentSkill {
  readonly since: string;
  readonly state: 'confirmed' | 'unconfirmed' | 'faded';
}

function listOf(rivals: (typeof RIVALS)[number][], conjunction: string): string {
  const names = rivals.map((rival) => CONTENDER_NAMES[rival]);
  return [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(` ${conjunction} `);
}

/** Calling the direction is one thing, and earning more than a trivial rule is another. */
function worthOf({ contenders, excessReturn }: VerdictEvidence): string {
  const { totalReturn, transactions } = contenders.model;
  if (transactions === 0) return 'its signals made no trade';
  if (totalReturn === -1) return 'trading it lost everything';
  if ((totalReturn ?? 0) < 0) return 'after costs it lost money';
  const ahead = RIVALS.filter((rival) => (contenders[rival].totalReturn ?? 0) > (totalReturn ?? 0));
  if (ahead.length > 0) return `after costs it earned less than ${listOf(ahead, 'and')}`;
  const near = RIVALS.filter((rival) => (excessReturn[rival]?.low ?? 1) <= 0);
  if (near.length > 0) return `after costs it was not clearly ahead of ${listOf(near, 'or')}`;
  return 'after costs it was clearly ahead of all three rivals';
}

/** `recent` is given only when the whole shows skill. */
export function sentenceOf(evidence: VerdictEvidence, trials: number, recent: RecentSkill | undefined): string {
  const test = evidence.pesaranTimmermann;
  if (!test) return 'No evidence of skill: the calls or the prices changed direction too seldom to test.';
  const accuracy = `${percent(evidence.contenders.model.accuracy)} right`;
  const odds = `${formatPValue(test.adjustedPValue)}${trials > 1 ? ` given ${trials} trials` : ''}`;
  if (!recent) return `No evidence of skill: ${accuracy} is no better than chance and drift can explain (${odds}).`;
  if (recent.state === 'faded') {
    return `No evidence of skill since ${recent.since}, though there is over the whole run (${accuracy}, ${odds}), where ${worthOf(evidence)}.`;
  }
  const doubt = recent.state === 'unconfirmed' ? `, which the bars since ${recent.since} alone do not confirm` : '';
  return `Evidence of skill in calling the direction (${accuracy}, ${odds})${doubt}; ${worthOf(evidence)}.`;
}

/** Files without real opens repeat the close, or the close before. */
function shareOfStaleOpens({ view: { columns, lastBar }, firstBar }: Contest): number {
  const isStale = perBar(firstBar + 1, lastBar, (bar) => {
    const open = columns.open.at(bar);
    return !(open > 0) || open === columns.close.at(bar) || open === columns.close.at(bar - 1);
  });
  return isStale.filter(Boolean).length / isStale.length;
}

/** Such forecasts count towards accuracy, but are never traded. */
function shareOfOversizedForecasts({ view: { columns, lastBar, trading }, firstBar }: Contest): number {
  const within = { min: 0, max: trading.settings.signals.significantRange.max };
  const isOversized = perBar(firstBar, lastBar, (bar) => {
    const [forecast, close] = [columns.forecast.at(bar), columns.close.at(bar)];
    return forecastDirection(forecast, close) !== 0 && forecastDirection(forecast, close, within) === 0;
  });
  return isOversized.filter(Boolean).length / isOversized.length;
}

/** The epoch seconds of 1973 to 2096, taken for milliseconds, all fall in the first weeks of 1970. */
function hasTimesInSeconds({ view: { columns, lastBar }, firstBar }: Contest): boolean {
  return columns.time.at(firstBar) >= 1e8 && columns.time.at(lastBar) <= 4e9;
}

/** `plannedBar` is where the contest would begin if history reached back that far. */
export function notesOf(contest: Contest, plannedBar: number): string[] {
  const { trading, lastBar } = contest.view;
  const { start } = trading.simulator;
  const notes: string[] = [];
  if (start?.bar !== plannedBar) {
    const state = start ? 'has only just started' : 'has not started';
    notes.push(`The simulator ${state}, so every forecast is judged, the first and least trained too, as if traded.`);
  }
  if (contest.firstBar > plannedBar) {
    notes.push(`History no longer holds the bars before ${contest.firstBar}, so they are not judged.`);
  } else if (start?.bar === plannedBar) {
    const difference = trading.columns.wealth.at(lastBar) / start.capital - growthOf(contest.contenders.model);
    if (Math.abs(difference) > 1e-9) {
      notes.push(
        "The signals are traded under the present settings throughout, so returns differ from the simulator's.",
      );
    }
  }
  if (hasTimesInSeconds(contest)) {
    notes.push(
      'The bars are dated early in 1970. If their times are epoch seconds, weekdays and all figures per year are wrong: multiply them by 1000.',
    );
  }
  const oversized = shareOfOversizedForecasts(contest);
  if (oversized > 0.1) {
    notes.push(
      `In ${Math.round(100 * oversized)}% of bars the forecast change was above signals.significantRange.max, and gave no signal. If one tick is that large, set a finer market.tickSize.`,
    );
  }
  const staleOpens = shareOfStaleOpens(contest);
  if (staleOpens > 0.25) {
    notes.push(
      `In ${Math.round(100 * staleOpens)}% of bars the open only repeats a close, so fills at the next open show little.`,
    );
  }
  return notes;
}
