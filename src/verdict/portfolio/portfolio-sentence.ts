import { decimal, formatPValue, percent } from '../../core/number-format.js';
import type { Grounds } from '../sentence.js';
import type { VerdictSpan } from '../verdict.js';
import { PORTFOLIO_CONTENDER_NAMES } from './contenders.js';
import type { PortfolioEvidence } from './portfolio-verdict.js';

type Figures = Omit<PortfolioEvidence, keyof VerdictSpan | 'periods' | 'deflatedSharpe' | 'returnByFill'>;

interface Context extends Grounds {
  readonly hasOwnNeutral: boolean;
  /** The start of the last third, if that shows no clear lead over equal weights. */
  readonly noLeadSince: string | undefined;
}

function worthOf(evidence: Figures, { cautions, hasOwnNeutral, noLeadSince }: Context): string {
  const { contenders, awayShare, returnsPer } = evidence;
  const own = contenders.portfolio.totalReturn ?? 0;
  if (awayShare === 0) return 'the advice never left equal weights';
  if (contenders.portfolio.transactions === 0) return 'the advice made no trade';
  if (!evidence.excessReturn.equalWeights)
    return own === -1 ? 'trading it lost everything' : 'it came through where equal weights did not';
  const { estimate, low, high } = evidence.excessReturn.equalWeights;
  const paid = cautions.some(({ code }) => code === 'COSTS_TOO_LOW') ? 'at the simulated costs' : 'after costs';
  const size = Math.abs(100 * estimate);
  const points = `${size < 0.01 ? 'under 0.01' : decimal(size, size < 1 ? 2 : 1)} points${returnsPer === 'year' ? ' a year' : ''}`;
  const earned = `${paid} it ${own < 0 ? `lost ${percent(-own)} in all, and did` : 'did'} ${points} ${estimate < 0 ? 'worse' : 'better'} than equal weights`;
  if (low <= 0 && high >= 0) return `${earned}, which is within luck`;
  if (hasOwnNeutral) return `${earned}, which may be the work of its settings and not of its forecasts`;
  const ahead = (['reversal', 'momentum'] as const).filter((rival) => (contenders[rival].totalReturn ?? 0) > own);
  const names = ahead.map((rival) => PORTFOLIO_CONTENDER_NAMES[rival]).join(' and ');
  const doubts = [noLeadSince && `not clearly since ${noLeadSince}`, names && `worse than ${names}`].filter(Boolean);
  return estimate > 0 && doubts.length > 0 ? `${earned}, though ${doubts.join(', and ')}` : earned;
}

/** Quiet securities beat wild ones on most days, so one can rank well and earn nothing. The sentence keeps the two apart. */
export function portfolioFinding(evidence: Figures, context: Context): string {
  const { level, trials, recent, cut, hasOwnNeutral } = context;
  const { estimate, adjustedPValue } = evidence.rankCorrelation;
  const odds = `${formatPValue(adjustedPValue)}${trials > 1 ? ` given ${trials} trials` : ''}`;
  const correlation = decimal(estimate, 3);
  const worth = worthOf(evidence, context);
  if (!recent)
    return `No evidence of skill: a rank correlation of ${correlation} with the next return is no better than chance can explain (${odds}); ${worth}.`;
  const figures = `rank correlation ${correlation}, ${odds}`;
  if (recent === 'faded')
    return `No evidence of skill in ranking since ${cut().label}, though there is over the whole run (${figures}), where ${worth}.`;
  const doubt = recent === 'unconfirmed' ? `, which the bars since ${cut().label} alone do not confirm` : '';
  const skill = `Evidence of skill in ranking the securities (${figures})${doubt}`;
  const hasGap = (evidence.returnGap?.adjustedPValue ?? 1) <= level;
  if ((evidence.excessReturn.equalWeights?.low ?? 0) > 0 && (hasGap || !hasOwnNeutral)) return `${skill}; ${worth}.`;
  const gap = hasGap ? '' : 'even before costs the higher-ranked did not clearly return more, and ';
  return `${skill}, but none that it makes money: ${gap}${worth}.`;
}
