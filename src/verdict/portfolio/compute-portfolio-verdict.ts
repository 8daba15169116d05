import { once } from '../backtest.js';
import { type Estimate, testGivenTrials } from '../forecast-tests.js';
import { judgeHistory } from '../judge.js';
import type { Note } from '../notes.js';
import { FEWEST_BARS, orNull } from '../sample.js';
import type { Grounds } from '../sentence.js';
import { excessReturnsOf, type ResolvedOptions, returnsBetween, riskOf } from '../trading-evidence.js';
import type { VerdictOptions } from '../verdict.js';
import { eachContender, PORTFOLIO_RIVALS } from './contenders.js';
import { PortfolioContest } from './portfolio-contest.js';
import { alignmentCaution, hasOwnNeutral, portfolioNotes } from './portfolio-notes.js';
import { portfolioFinding } from './portfolio-sentence.js';
import type { PortfolioVerdict, PortfolioView } from './portfolio-verdict.js';

function outcomesOf(contest: PortfolioContest, firstBar: number, lastBar: number) {
  return eachContender((name) => ({
    rankCorrelation: orNull(contest.rankings[name].between(firstBar, lastBar)?.value ?? Number.NaN),
    ...returnsBetween(contest, contest.runs[name], firstBar, lastBar),
  }));
}

function evidenceOf(contest: PortfolioContest, options: ResolvedOptions) {
  const { firstBar, runs, rankings } = contest;
  const { lastBar } = contest.view;
  const testOf = (figure: 'correlation' | 'gap') => {
    const estimate = rankings.portfolio.between(firstBar, lastBar, figure) as Estimate;
    const test = testGivenTrials(estimate, options.trials) ?? { statistic: 0, pValue: 1, adjustedPValue: 1 };
    return { estimate: estimate.value + 0, ...test };
  };
  const gap = testOf('gap');
  const outcomes = outcomesOf(contest, firstBar, lastBar);
  const rivals = PORTFOLIO_RIVALS.map((name) => runs[name]);
  const [equalWeights, reversal, momentum] = excessReturnsOf(runs.portfolio, rivals, contest.periods, options);
  return {
    contenders: eachContender((name) => ({ ...outcomes[name], ...riskOf(contest, runs[name]) })),
    rankCorrelation: { ...testOf('correlation'), bars: rankings.portfolio.bars },
    returnGap: gap.statistic === 0 ? null : { estimate: gap.estimate, adjustedPValue: gap.adjustedPValue },
    awayShare: contest.barsAway / (lastBar - firstBar + 1),
    returnsPer: contest.returnsPer,
    excessReturn: { equalWeights, reversal, momentum },
  };
}

/** A lead over twenty years may all have been won in the first five. */
function leadsSince({ run, benchmark, firstBar }: PortfolioContest, bar: number, options: ResolvedOptions): boolean {
  const [own, other] = [run, benchmark].map((one) => ({ ...one, wealth: one.wealth.slice(bar - firstBar) }));
  return (excessReturnsOf(own, [other], 1, options)[0]?.low ?? 0) > 0;
}

function examine(view: PortfolioView, start: number, options: ResolvedOptions) {
  const contest = start < view.lastBar && view.securities.length > 0 ? new PortfolioContest(view, start) : undefined;
  const has = contest?.rankings.portfolio.bars ?? 0;
  if (!contest || has < FEWEST_BARS) return { needs: 'bars at which two or more securities had a forecast', has };
  const evidence = once(() => evidenceOf(contest, options));
  return {
    backtest: contest,
    skillBetween: (firstBar: number, lastBar: number) => contest.rankings.portfolio.between(firstBar, lastBar),
    outcomesBetween: (firstBar: number, lastBar: number) => outcomesOf(contest, firstBar, lastBar),
    wording(grounds: Grounds) {
      const noLeadSince = leadsSince(contest, grounds.cut().bar, options) ? undefined : grounds.cut().label;
      return portfolioFinding(evidence(), { ...grounds, noLeadSince, hasOwnNeutral: hasOwnNeutral(contest) });
    },
    notes: (common: Note[]) => portfolioNotes(contest, common),
    evidence,
  };
}

export function computePortfolioVerdict(view: PortfolioView, options?: VerdictOptions): PortfolioVerdict {
  const { details, ...judgement } = judgeHistory(
    view,
    {
      noun: 'portfolio',
      caution: () => alignmentCaution(view),
      examine: (firstBar, resolved) => examine(view, firstBar, resolved),
    },
    options,
  );
  return { ...judgement, ...details() };
}
