import { formatWallTime } from '../core/bar.js';
import { wallTimeAt } from '../dataseries/period.js';
import type { Forecaster } from '../model/forecaster.js';
import { Portfolio } from '../model/portfolio/portfolio.js';
import { recentMarketCaution } from '../verdict/market-caution.js';
import type { PortfolioVerdict } from '../verdict/portfolio/portfolio-verdict.js';
import type { Caution, Verdict } from '../verdict/verdict.js';
import { describeExposure } from './figures/advice.js';
import { words } from './figures/format.js';
import { type Payoff, payoffOf } from './figures/payoff.js';
import { describeHoldings } from './figures/portfolio-tables.js';
import { portfolioStanding, standingOf } from './standing-of.js';

/** What a model or a portfolio advises, and whether its advice has paid. It is plain data, and safe for JSON. */
export interface Headline {
  /** Its preset. */
  preset: string;
  /** The date of the oldest bar in its history, on the market's wall clock; null with no bars. */
  from: string | null;
  /** That of its last bar. */
  to: string | null;
  /** What to do after that bar, such as "Hold 60%" or "Short". */
  advice: string;
  /** Why that advice is not to be trusted just now, as when the virtual market has stalled lately; otherwise null. */
  caution: Caution | null;
  /** Null until there are enough bars for a verdict. */
  payoff: Payoff | null;
}

function adviceOf(subject: Forecaster | Portfolio): string {
  if (subject instanceof Portfolio) return describeHoldings(portfolioStanding(subject));
  const { position, exposure, reason } = standingOf(subject);
  return exposure === undefined || reason === undefined ? words(position) : describeExposure(exposure);
}

export function headlineOf(subject: Forecaster | Portfolio, { evidence }: Verdict | PortfolioVerdict): Headline {
  const { record } = subject instanceof Portfolio ? subject.cycle : subject;
  const dateOf = (bar: number) => (subject.barCount > 0 ? formatWallTime(wallTimeAt(record, bar)) : null);
  return {
    preset: subject.settings.preset,
    from: dateOf(record.history.firstBar),
    to: dateOf(subject.barCount),
    advice: adviceOf(subject),
    caution: subject instanceof Portfolio ? null : (recentMarketCaution(subject.verdictView) ?? null),
    payoff: evidence && payoffOf(evidence),
  };
}
