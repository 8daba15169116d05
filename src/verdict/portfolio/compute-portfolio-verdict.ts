import { log } from '../../core/portable-math.js';
import { adjustForTrials, testAboveZero } from '../forecast-tests.js';
import { type Cut, cutsOf, recentCut, SHORTEST_YEAR, spanOf, yearsBetween } from '../periods.js';
import { recentSkillOf } from '../recent-skill.js';
import { resolveOptions } from '../resolve-options.js';
import { compound, FEWEST_BARS, growthOf, orNull } from '../sample.js';
import { sentenceOf } from '../sentence.js';
import {
  deflatedSharpeOf,
  excessReturnsOf,
  type ResolvedOptions,
  returnsBetween,
  riskOf,
} from '../trading-evidence.js';
import type { VerdictOptions } from '../verdict.js';
import { eachContender, PORTFOLIO_RIVALS } from './contenders.js';
import { portfolioCautions } from './portfolio-cautions.js';
import { PortfolioContest } from './portfolio-contest.js';
import { hasOwnNeutral, portfolioNotes } from './portfolio-notes.js';
import { portfolioFinding } from './portfolio-sentence.js';
import type { PortfolioEvidence, PortfolioVerdict, PortfolioView } from './portfolio-verdict.js';

function outcomesOf(contest: PortfolioContest, firstBar: number, lastBar: number) {
  return eachContender((name) => ({
    rankCorrelation: orNull(contest.rankings[name].between(firstBar, lastBar)?.value ?? Number.NaN),
    ...returnsBetween(contest, contest.runs[name], firstBar, lastBar),
  }));
}

/** Undefined where nothing was ranked, or the figure never varied. */
function testOf({ rankings }: PortfolioContest, span: [number, number], trials: number, figure?: 'gap') {
  const estimate = rankings.portfolio.between(...span, figure);
  if (!estimate || !(estimate.standardError > 0)) return undefined;
  const test = testAboveZero(estimate);
  return { estimate: estimate.value + 0, ...test, adjustedPValue: adjustForTrials(test.pValue, trials) };
}

function evidenceOf(contest: PortfolioContest, cuts: readonly Cut[], options: ResolvedOptions) {
  const { view, firstBar, runs } = contest;
  const { lastBar } = view;
  const ranking = testOf(contest, [firstBar, lastBar], options.trials);
  const { bars } = contest.rankings.portfolio;
  if (!ranking || bars < FEWEST_BARS) return null;
  const gap = testOf(contest, [firstBar, lastBar], options.trials, 'gap');
  const years = yearsBetween(view, firstBar, lastBar);
  const periods = years >= SHORTEST_YEAR ? years : 1;
  const barsPerYear = (lastBar - firstBar) / years;
  const outcomes = outcomesOf(contest, firstBar, lastBar);
  const rivals = PORTFOLIO_RIVALS.map((name) => runs[name]);
  const [equalWeights, reversal, momentum] = excessReturnsOf(runs.portfolio, rivals, periods, options);
  const returnAt = (fill: keyof PortfolioEvidence['returnByFill']) =>
    orNull(compound(log(growthOf(contest.filledAt(fill))), periods));
  const edges = [firstBar, ...cuts.map(({ bar }) => bar), lastBar];
  return {
    ...spanOf(view, firstBar, lastBar),
    contenders: eachContender((name) => ({ ...outcomes[name], ...riskOf(runs[name], barsPerYear) })),
    rankCorrelation: { ...ranking, bars },
    returnGap: gap ? { estimate: gap.estimate, adjustedPValue: gap.adjustedPValue } : null,
    awayShare: contest.barsAway / (lastBar - firstBar + 1),
    returnsPer: years >= SHORTEST_YEAR ? 'year' : 'span',
    excessReturn: { equalWeights, reversal, momentum },
    deflatedSharpe: deflatedSharpeOf(runs.portfolio, barsPerYear, options),
    returnByFill: { close: returnAt('close'), nextOpen: returnAt('nextOpen'), nextClose: returnAt('nextClose') },
    periods: edges.slice(1).map((end, index) => ({
      ...spanOf(view, edges[index], end),
      contenders: outcomesOf(contest, edges[index], end),
      adjustedPValue: testOf(contest, [edges[index], end], options.trials * (cuts.length + 1))?.adjustedPValue ?? null,
    })),
  } satisfies PortfolioEvidence;
}

/** A lead over twenty years may all have been won in the first five. */
function leadsSince({ runs, firstBar }: PortfolioContest, bar: number, options: ResolvedOptions): boolean {
  const [own, equal] = [runs.portfolio, runs.equalWeights].map((run) => ({
    ...run,
    wealth: run.wealth.slice(bar - firstBar),
  }));
  return (excessReturnsOf(own, [equal], 1, options)[0]?.low ?? 0) > 0;
}

/** The simulator's start, which was chosen before any result was known, or failing that the first forecast. */
function plannedStartOf({ simulatorStart, firstForecastBar, lastBar }: PortfolioView): number {
  const simulatorBar = simulatorStart?.bar ?? lastBar;
  return lastBar - simulatorBar >= FEWEST_BARS ? simulatorBar : (firstForecastBar ?? lastBar);
}

/** Judges the scores and weights so far. One test over all the judged bars decides whether skill is claimed. */
export function computePortfolioVerdict(view: PortfolioView, input: VerdictOptions = {}): PortfolioVerdict {
  const options = resolveOptions(input);
  const { level, trials } = options;
  const plannedBar = plannedStartOf(view);
  const firstBar = Math.max(plannedBar, view.firstBar);
  const contest =
    firstBar < view.lastBar && view.securities.length > 0 ? new PortfolioContest(view, firstBar) : undefined;
  const cuts = view.lastBar - firstBar >= FEWEST_BARS ? cutsOf(view, firstBar) : [];
  const evidence = contest && evidenceOf(contest, cuts, options);
  if (!contest || !evidence) {
    const cautions = portfolioCautions(view);
    const finding = `Too little data for a verdict: it takes ${FEWEST_BARS} bars at which two or more securities had a forecast with a known outcome, and there are ${contest?.rankings.portfolio.bars ?? 0}.`;
    const sentence = sentenceOf(finding, cautions);
    return { finding: 'tooFewBars', sentence, cautions, notes: [], level, trials, evidence: null };
  }
  const { portfolio: ranking } = contest.rankings;
  const cut = recentCut(cuts, firstBar, view.lastBar);
  const recent =
    evidence.rankCorrelation.adjustedPValue <= level
      ? recentSkillOf(ranking.between(firstBar, cut.bar), ranking.between(cut.bar, view.lastBar), cut, level)
      : undefined;
  const cautions = portfolioCautions(view, contest);
  const noLeadSince = leadsSince(contest, cut.bar, options) ? undefined : cut.label;
  const context = { level, trials, recent, cautions, noLeadSince, hasOwnNeutral: hasOwnNeutral(contest) };
  return {
    finding: recent ? (recent.state === 'faded' ? 'fadedSkill' : 'skill') : 'noEvidence',
    sentence: sentenceOf(portfolioFinding(evidence, context), cautions),
    cautions,
    notes: portfolioNotes(contest, plannedBar),
    level,
    trials,
    evidence,
  };
}
