import { TREND_NAME } from '../contenders.js';

/** Those that are always shown. */
export const PORTFOLIO_CONTENDERS = ['portfolio', 'equalWeights', 'reversal', 'momentum'] as const;

export type PortfolioContender = (typeof PORTFOLIO_CONTENDERS)[number] | 'neutral' | 'trend';

/** The trend rule takes part only where forecasts reach beyond the next bar. */
export type ByContender<Value> = Readonly<Record<Exclude<PortfolioContender, 'trend'>, Value> & { trend?: Value }>;

export const PORTFOLIO_CONTENDER_NAMES: Record<PortfolioContender, string> = {
  portfolio: 'portfolio',
  neutral: 'neutral weights',
  equalWeights: 'equal weights',
  trend: TREND_NAME,
  reversal: 'one-bar reversal',
  momentum: '12-month momentum',
};

export function eachContender<From, To>(
  contenders: ByContender<From>,
  convert: (value: From, name: PortfolioContender) => To,
): ByContender<To> {
  const entries = Object.entries(contenders).map(([name, value]) => [name, convert(value, name as PortfolioContender)]);
  return Object.fromEntries(entries);
}

interface Compared {
  readonly contenders: Record<'neutral' | 'equalWeights', { readonly totalReturn: number | null }>;
  readonly neutral: { readonly exposure: number };
}

const isNeutralEqual = ({ contenders, neutral }: Compared) =>
  neutral.exposure === 1 && contenders.neutral.totalReturn === contenders.equalWeights.totalReturn;

/** In the order to show them. The neutral weights are left out where they are the equal ones again. */
export function contendersOf(evidence: Compared & { readonly contenders: ByContender<object> }): PortfolioContender[] {
  const names = Object.keys(PORTFOLIO_CONTENDER_NAMES) as PortfolioContender[];
  return names.filter((name) => evidence.contenders[name] && !(name === 'neutral' && isNeutralEqual(evidence)));
}

/** What the user would do without the forecasts. */
export function describeNeutralWeights(evidence: Compared): string {
  if (evidence.neutral.exposure === 0) return 'staying out';
  return isNeutralEqual(evidence) ? 'equal weights' : 'your neutral weights';
}
