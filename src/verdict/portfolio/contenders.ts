export const PORTFOLIO_RIVALS = ['equalWeights', 'reversal', 'momentum'] as const;
export const PORTFOLIO_CONTENDERS = ['portfolio', ...PORTFOLIO_RIVALS] as const;

export type PortfolioContender = (typeof PORTFOLIO_CONTENDERS)[number];

export const PORTFOLIO_CONTENDER_NAMES: Record<PortfolioContender, string> = {
  portfolio: 'portfolio',
  equalWeights: 'equal weights',
  reversal: 'one-bar reversal',
  momentum: '12-month momentum',
};

export function eachContender<Value>(valueFor: (name: PortfolioContender) => Value): Record<PortfolioContender, Value> {
  const [portfolio, equalWeights, reversal, momentum] = PORTFOLIO_CONTENDERS.map((name) => valueFor(name));
  return { portfolio, equalWeights, reversal, momentum };
}
