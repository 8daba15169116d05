import { decimal } from '../../core/number-format.js';
import { withoutNegativeZero } from '../../core/numbers.js';
import type { Replay } from '../../simulation/fill-loop.js';
import { startsPeriod } from '../../simulation/schedule.js';
import { once } from '../backtest.js';
import { testGivenTrials } from '../forecast-tests.js';
import { horizonOf } from '../horizon-test.js';
import { judgeHistory } from '../judge.js';
import type { Note } from '../notes.js';
import { FEWEST_BARS, growthOf, orNull } from '../sample.js';
import { type Grounds, type Wording, worthBesideNeutral } from '../sentence.js';
import { excessReturnsOf, type ResolvedOptions, returnsBetween, riskOf } from '../trading-evidence.js';
import type { VerdictOptions } from '../verdict.js';
import { describeNeutralWeights, eachContender, PORTFOLIO_CONTENDER_NAMES } from './contenders.js';
import { joinSteps } from './join-steps.js';
import { PortfolioContest } from './portfolio-contest.js';
import { portfolioCautions, portfolioNotes } from './portfolio-notes.js';
import type { PortfolioEvidence, PortfolioVerdict, PortfolioView } from './portfolio-verdict.js';
import { FEWEST_SPANS, type Rankings, rankScores } from './rank-scores.js';
import type { RankingRecord } from './ranking-record.js';

const UNTESTED = { statistic: 0, pValue: 1, adjustedPValue: 1 };

function outcomesOf(contest: PortfolioContest, rankings: Rankings, firstBar: number, lastBar: number) {
  return eachContender(contest.runs, (run, name) => {
    const isRanking = name === 'portfolio' || name === 'reversal' || name === 'momentum';
    const correlation = isRanking ? rankings[name].between(firstBar, lastBar)?.value : undefined;
    return { rankCorrelation: orNull(correlation ?? Number.NaN), ...returnsBetween(contest, run, firstBar, lastBar) };
  });
}

/** The changes of the advised weights from one scheduled bar to the next, purchases and sales together. */
function turnoverOf({ advised, view, firstBar, settings, periods }: PortfolioContest): number {
  let [total, last] = [0, 0];
  for (let at = 1; at < advised[0].length; at++) {
    if (!startsPeriod(view.columns, firstBar + at - 1, firstBar + at, settings.rebalance)) continue;
    for (const weights of advised) total += Math.abs(weights[at] - weights[last]);
    last = at;
  }
  return total / periods;
}

function testOf(
  { firstBar, history }: PortfolioContest,
  record: RankingRecord,
  { trials }: ResolvedOptions,
  figure?: 'gap',
) {
  const estimate = record.between(firstBar, history.lastBar, figure);
  const test = record.bars >= FEWEST_SPANS * record.horizon ? testGivenTrials(estimate, trials) : null;
  return { estimate: withoutNegativeZero(estimate?.value ?? 0), test };
}

function neutralOf({ view, away }: PortfolioContest) {
  const { neutral, maxExposure } = view.settings.sizing;
  return { exposure: Math.min(neutral, maxExposure), awayShare: away.neutral.share };
}

function evidenceOf(contest: PortfolioContest, rankings: Rankings, options: ResolvedOptions) {
  const { firstBar, runs, away } = contest;
  const { lastBar } = contest.view;
  const correlation = testOf(contest, rankings.portfolio, options);
  const gap = testOf(contest, rankings.portfolio, options, 'gap');
  const outcomes = outcomesOf(contest, rankings, firstBar, lastBar);
  const { portfolio, ...rivals } = runs;
  const excesses = excessReturnsOf(portfolio, Object.values<Replay>(rivals), contest.periods, options);
  const excessReturn = Object.fromEntries(Object.keys(rivals).map((name, index) => [name, excesses[index]]));
  return {
    contenders: eachContender(outcomes, (outcome, name) => ({ ...outcome, ...riskOf(contest, runs[name] as Replay) })),
    neutral: neutralOf(contest),
    rankCorrelation: {
      estimate: correlation.estimate,
      ...(correlation.test ?? UNTESTED),
      bars: rankings.portfolio.bars,
    },
    returnGap: gap.test && { estimate: gap.estimate, adjustedPValue: gap.test.adjustedPValue },
    factor: {
      byHorizon: rankings.byHorizon
        .filter(({ bars }) => bars > 0)
        .map((record) => {
          const { estimate, test } = testOf(contest, record, options);
          return { horizon: record.horizon, rankCorrelation: estimate, pValue: test?.pValue ?? null };
        }),
      ...rankings.fifths,
      turnover: turnoverOf(contest),
    },
    awayShare: away.equalWeights.share,
    returnsPer: contest.returnsPer,
    excessReturn: excessReturn as PortfolioEvidence['excessReturn'],
  };
}

/** A lead over twenty years may all have been won in the first five. */
function leadsSince({ run, benchmark, firstBar }: PortfolioContest, bar: number, options: ResolvedOptions): boolean {
  const [own, other] = [run, benchmark].map((one) => ({ ...one, wealth: one.wealth.slice(bar - firstBar) }));
  return (excessReturnsOf(own, [other], 1, options)[0]?.low ?? 0) > 0;
}

function adviceOf({ view, away }: PortfolioContest, neutral: string): string {
  const weights = view.securities.map(({ weight }) => weight.at(view.lastBar)).filter(Number.isFinite);
  const [long, short] = [1, -1].map((side) => weights.filter((weight) => Math.sign(weight) === side).length);
  if (long + short === 0) return 'Stay out';
  if (!away.neutral.isNow) return `Keep ${neutral}`;
  return `Hold the advised weights${short > 0 ? `, ${long} long and ${short} short` : ''}`;
}

/** Quiet securities beat wild ones on most days, so one can rank well and earn nothing. The sentence keeps the two apart. */
function wordingOf(contest: PortfolioContest, ranking: RankingRecord, grounds: Grounds & ResolvedOptions): Wording {
  const { runs, firstBar, history } = contest;
  const resultOf = (run: Replay) => ({
    ...returnsBetween(contest, run, firstBar, history.lastBar),
    ...riskOf(contest, run),
  });
  const [own, neutral, equalWeights] = [runs.portfolio, runs.neutral, runs.equalWeights].map(resultOf);
  const { exposure, awayShare } = neutralOf(contest);
  const name = describeNeutralWeights({ contenders: { neutral, equalWeights }, neutral: { exposure } });
  const [excess] = excessReturnsOf(runs.portfolio, [runs.neutral], contest.periods, grounds);
  const isAhead = (excess?.low ?? 0) > 0;
  const correlation = decimal(testOf(contest, ranking, grounds).estimate, 3);
  const hasGap = (testOf(contest, ranking, grounds, 'gap').test?.adjustedPValue ?? 1) <= grounds.level;
  const match = {
    ...{ own, neutral, awayShare, excess, trend: runs.trend && resultOf(runs.trend) },
    name: exposure === 0 ? `neutral (${name})` : name,
    rivals: () =>
      (['trend', 'reversal', 'momentum'] as const).map(
        (rival) => [PORTFOLIO_CONTENDER_NAMES[rival], runs[rival] && growthOf(runs[rival]) - 1] as const,
      ),
    noLeadSince: isAhead && !leadsSince(contest, grounds.cut().bar, grounds) ? grounds.cut().label : undefined,
  };
  return {
    advice: adviceOf(contest, name),
    worth: worthBesideNeutral(contest, match, grounds),
    isUnused: awayShare === 0,
    skill: {
      kind: 'in ranking the securities',
      figure: `rank correlation ${correlation}`,
      lack: `a rank correlation of ${correlation} with the next return is no better than chance can explain`,
      reservation: !isAhead && !hasGap && 'even before costs the higher-ranked did not clearly return more',
    },
  };
}

function examine(view: PortfolioView, start: number, options: ResolvedOptions, isBrief: boolean) {
  const bars = view.securities.length > 0 ? Math.max(0, view.lastBar - start) : 0;
  const rankings = once(() => rankScores(view, start));
  const { portfolio: ranking } = isBrief ? rankScores(view, start, isBrief) : rankings();
  // Scores over a horizon have a level, and can be judged even if there is nothing to rank.
  if (horizonOf(view) > 1 && bars < FEWEST_BARS) return { needs: 'forecasts', has: bars };
  if (horizonOf(view) === 1 && ranking.bars < FEWEST_BARS)
    return { needs: 'bars at which two or more securities had a forecast', has: ranking.bars };
  const contest = new PortfolioContest(view, start);
  return {
    backtest: contest,
    skillBetween: (firstBar: number, lastBar: number) => ranking.between(firstBar, lastBar),
    outcomesBetween: (firstBar: number, lastBar: number) => outcomesOf(contest, rankings(), firstBar, lastBar),
    wording: (grounds: Grounds) => wordingOf(contest, ranking, { ...options, ...grounds }),
    notes: (common: Note[]) => portfolioNotes(contest, rankings(), common),
    evidence: () => evidenceOf(contest, rankings(), options),
  };
}

/** What a portfolio's verdict says, and a way to the figures behind it. Unless `isBrief`, it prepares for those. */
export function judgePortfolio(stepped: PortfolioView, options?: VerdictOptions, isBrief = true) {
  const view = joinSteps(stepped);
  return judgeHistory(
    view,
    {
      noun: 'portfolio',
      cautions: () => portfolioCautions(view),
      examine: (firstBar, resolved) => examine(view, firstBar, resolved, isBrief),
    },
    options,
  );
}

export function computePortfolioVerdict(view: PortfolioView, options?: VerdictOptions): PortfolioVerdict {
  const { details, ...judgement } = judgePortfolio(view, options, false);
  return { ...judgement, ...details() };
}
