import { formatWallTime } from '../core/bar.js';
import type { Display } from '../core/display.js';
import { decimal, NOT_AVAILABLE, percent, significant } from '../core/number-format.js';
import type { PerformanceOverview } from '../dataseries/overview/performance-overview.js';
import { wallTimeAt } from '../dataseries/period.js';
import type { SeriesAccess } from '../dataseries/series-access.js';
import { returnMeasure } from '../verdict/contenders.js';
import type { PortfolioVerdict } from '../verdict/portfolio/portfolio-verdict.js';
import type { Verdict } from '../verdict/verdict.js';
import type { StepResult } from './bar-cycle.js';
import type { PortfolioCycle } from './portfolio/portfolio-cycle.js';

// What models and their results show of themselves. Logging must stay quick, so none of these works out a verdict.

const MOST_SECURITIES = 30;

interface Learner {
  readonly settings: { readonly preset: string; readonly seed: number };
  readonly barCount: number;
}

interface ShownForecaster extends Learner, Pick<SeriesAccess, 'value'> {
  readonly latest: StepResult;
  readonly members?: readonly unknown[];
  wallTimeAt(bar: number): number;
}

type Holding = { weight: number } & Record<'close' | 'expectedReturn', number | undefined>;

interface ShownPortfolio extends Learner {
  readonly latest: { securities: Record<string, Holding> };
  readonly cycle: PortfolioCycle;
}

const price = (value: number | undefined) => (value === undefined ? NOT_AVAILABLE : significant(value, 6, 2));

function headingOf(kind: string, { settings, barCount }: Learner, wallTime: () => number): string {
  const bars = barCount === 0 ? 'no bars yet' : `bar ${decimal(barCount, 0)}, ${formatWallTime(wallTime())}`;
  return `${kind} (${settings.preset}, seed ${settings.seed}): ${bars}`;
}

export function forecasterDisplay(model: ShownForecaster): Display {
  const { forecast, expectedReturn, interval, exposure, position } = model.latest;
  const kind = model.members ? `Ensemble of ${model.members.length}` : 'Model';
  const text = headingOf(kind, model, () => model.wallTimeAt(model.barCount));
  if (forecast === undefined) return { text: `${text}. It is still warming up.` };
  const rows = [
    ['Advised exposure', `${percent(exposure, 0)} (${position})`],
    ['Close', price(model.value('security.price'))],
    ['Forecast', price(forecast)],
    ['Expected return', percent(expectedReturn, 3)],
    ['90% range', `${price(interval?.low)} to ${price(interval?.high)}`],
  ];
  return { text, rows };
}

export function portfolioDisplay(portfolio: ShownPortfolio): Display {
  const all = Object.entries(portfolio.latest.securities);
  const rows = all
    .sort(([, one], [, other]) => Math.abs(other.weight) - Math.abs(one.weight))
    .slice(0, MOST_SECURITIES)
    .map(([symbol, { weight, close, expectedReturn }]) => [
      symbol,
      percent(weight),
      price(close),
      percent(expectedReturn, 3),
    ]);
  const more = all.length > rows.length ? [[`and ${all.length - rows.length} more`]] : [];
  return {
    text: headingOf(`Portfolio of ${all.length}`, portfolio, () =>
      wallTimeAt(portfolio.cycle.record, portfolio.barCount),
    ),
    rows: [['', 'Weight', 'Close', 'Expected return'], ...rows, ...more],
  };
}

/** The rows go by their keys in `evidence.contenders`, which is where to look for more. */
export function verdictDisplay({ sentence, notes, evidence }: Verdict | PortfolioVerdict): Display {
  const text = [sentence, ...notes].join(' ');
  if (!evidence) return { text };
  const contenders = Object.entries(evidence.contenders);
  const returns = returnMeasure([contenders[1][1]]);
  const rows = contenders.map(([name, one]) => [
    name,
    percent(returns.of(one)),
    decimal(one.sharpeRatio),
    percent(one.maxDrawdown),
  ]);
  return { text, rows: [['', returns.title, 'Annual Sharpe', 'Max drawdown'], ...rows] };
}

export function overviewDisplay({ from, to, interval, simulator, buyAndHold, trades }: PerformanceOverview): Display {
  const row = (label: string, field: Exclude<keyof typeof simulator, 'subPeriods'>, format = percent) => [
    label,
    format(simulator[field]),
    format(buyAndHold[field]),
  ];
  return {
    text: `Performance from ${from.date} to ${to.date}`,
    rows: [
      ['', 'Simulator', 'Buy-and-hold'],
      row('Cumulative return', 'cumulativeReturn'),
      row(`Return per ${interval}`, 'compoundReturn'),
      row(`Volatility per ${interval}`, 'volatility'),
      row('Max drawdown', 'maxDrawdown'),
      row('Sharpe of compound return', 'sharpeRatio', decimal),
      ['Closed trades', decimal(trades.all.count, 0)],
      ['Winning', percent(trades.all.winRate)],
    ],
  };
}
