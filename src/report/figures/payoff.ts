import { signedPercent } from '../../core/number-format.js';
import { describeNeutral, isSimplyHolding, returnMeasure } from '../../verdict/contenders.js';
import { describeNeutralWeights } from '../../verdict/portfolio/contenders.js';
import type { PortfolioEvidence } from '../../verdict/portfolio/portfolio-verdict.js';
import type { VerdictEvidence } from '../../verdict/verdict.js';

/** What following the advice came to after costs, beside what you would have done without it. */
export interface Payoff {
  /** What you would have done, such as `holding`, `staying out` or `equal weights`. */
  benchmark: string;
  /**
   * `same` if the advice never left the benchmark. `ahead` or `behind` only where the interval of the excess return
   * leaves out zero, and otherwise `withinLuck`.
   */
  outcome: 'same' | 'ahead' | 'behind' | 'withinLuck';
  /** Whether a lead came of more risk alone, as from leverage: its Sharpe ratio is no higher than the benchmark's. */
  isByRisk: boolean;
  /** The advice's return, as a fraction. */
  return: number;
  /** The benchmark's. */
  benchmarkReturn: number;
  /** Whether those are per year or, over a short stretch, for the whole of it. */
  returnsPer: 'year' | 'span';
  /** The date from which they are counted. */
  from: string;
}

type Result = Omit<VerdictEvidence['contenders']['model'], 'accuracy'>;

interface Match {
  benchmark: string;
  own: Result;
  other: Result;
  excess: { low: number; high: number } | null;
  isSame: boolean;
}

function modelMatch(evidence: VerdictEvidence): Match {
  const { neutral, contenders, excessReturn } = evidence;
  return {
    benchmark: neutral && neutral.exposure !== 1 ? describeNeutral(neutral.exposure) : 'holding',
    own: contenders.model,
    other: neutral ?? contenders.alwaysLong,
    excess: neutral ? neutral.excessReturn : excessReturn.alwaysLong,
    isSame: neutral ? neutral.awayShare === 0 : isSimplyHolding(evidence),
  };
}

function portfolioMatch(evidence: PortfolioEvidence): Match {
  const { contenders, excessReturn, neutral } = evidence;
  return {
    benchmark: describeNeutralWeights(evidence),
    own: contenders.portfolio,
    other: contenders.neutral,
    excess: excessReturn.neutral,
    isSame: neutral.awayShare === 0,
  };
}

export function payoffOf(evidence: VerdictEvidence | PortfolioEvidence): Payoff {
  const { benchmark, own, other, excess, isSame } =
    'rankCorrelation' in evidence ? portfolioMatch(evidence) : modelMatch(evidence);
  const [mine, theirs] = [own, other].map((one) => returnMeasure([other]).of(one) ?? -1);
  const isLuck = excess && excess.low <= 0 && excess.high >= 0;
  const outcome = isSame ? 'same' : isLuck ? 'withinLuck' : mine > theirs ? 'ahead' : 'behind';
  return {
    benchmark,
    outcome,
    isByRisk: outcome === 'ahead' && (own.sharpeRatio ?? 0) <= (other.sharpeRatio ?? -Infinity),
    return: mine,
    benchmarkReturn: theirs,
    returnsPer: other.annualReturn === null ? 'span' : 'year',
    from: evidence.from,
  };
}

/** What advice did that never left its benchmark. */
export function describeStaying(benchmark: string): string {
  if (benchmark.endsWith('weights')) return `simply kept ${benchmark}`;
  return `simply ${benchmark.replace('holding', 'held').replace('staying', 'stayed')}`;
}

/** Whether it paid, in a few words. A caution puts a yes in doubt. */
export function answerOf(payoff: Payoff, isInDoubt: boolean): string {
  const lead = payoff.return - payoff.benchmarkReturn;
  return {
    same: `It ${describeStaying(payoff.benchmark)}`,
    withinLuck: `${lead === 0 ? 'Level' : lead > 0 ? 'Ahead' : 'Behind'}, within luck`,
    ahead: payoff.isByRisk ? 'Only by taking more risk' : isInDoubt ? 'On paper, yes' : 'Yes',
    behind: 'No',
  }[payoff.outcome];
}

/** Such as "+4.1% a year against +9.0% for holding, since 2004-12-02". */
export function describeReturns(payoff: Payoff, format: (value: number) => string = signedPercent): string {
  const { outcome, benchmark, benchmarkReturn, returnsPer, from } = payoff;
  const against = outcome === 'same' ? '' : ` against ${format(benchmarkReturn)} for ${benchmark},`;
  return `${format(payoff.return)}${returnsPer === 'year' ? ' a year' : ''}${against} since ${from}`;
}

/** The answer and its figures, for a terminal. */
export function describePayoff(payoff: Payoff, isInDoubt: boolean): string {
  return `${answerOf(payoff, isInDoubt)}: ${describeReturns(payoff)}`;
}
