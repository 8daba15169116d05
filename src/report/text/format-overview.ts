import { percent as anyPercent, decimal, type Maybe } from '../../core/number-format.js';
import type {
  PerformanceFigures,
  PerformanceOverview,
  TradeStatistics,
} from '../../dataseries/overview/performance-overview.js';
import { columnAligner, fitTable, type Row, tableWidth } from './fit-table.js';
import { LINE_WIDTH, wrap } from './wrap.js';

const MOST_SUB_PERIODS = 100;
const SHARPE_NOTE =
  "The Sharpe ratio here is of the compound return. The verdict's is of the mean bar return, and always annual.";

const percent = (value: Maybe) => anyPercent(value, 2);
const whole = (value: Maybe) => decimal(value, 0);

function beside(overview: PerformanceOverview, label: string, show: (figures: PerformanceFigures) => string): Row {
  return [label, show(overview.simulator), show(overview.buyAndHold)];
}

function figureRows(overview: PerformanceOverview): Row[] {
  const per = `per ${overview.interval}`;
  const level = `${Number((100 * overview.confidence).toPrecision(10))}%`;
  return [
    ['Return and risk', 'Simulator', 'Buy and hold'],
    beside(overview, 'Cumulative return', (figures) => percent(figures.cumulativeReturn)),
    beside(overview, `Compound return ${per}`, (figures) => percent(figures.compoundReturn)),
    beside(overview, `Volatility ${per}`, (figures) => percent(figures.volatility)),
    beside(overview, 'Maximum drawdown', (figures) => percent(figures.maxDrawdown)),
    beside(overview, `Value at risk (${level}, one bar)`, (figures) => percent(figures.valueAtRisk)),
    beside(overview, 'Relative value at risk', (figures) => percent(figures.relativeValueAtRisk)),
    beside(overview, `Sharpe ratio ${per}`, (figures) => decimal(figures.sharpeRatio)),
    beside(overview, `Sortino ratio ${per}`, (figures) => decimal(figures.sortinoRatio)),
    beside(overview, 'Risk-adjusted return', (figures) => decimal(figures.riskAdjustedReturn)),
    beside(overview, 'MAR ratio', (figures) => decimal(figures.marRatio)),
    ['Excess return', percent(overview.excessReturn)],
    ['Beta', decimal(overview.beta)],
    [`Alpha ${per}`, percent(overview.alpha)],
    ['Directional accuracy', percent(overview.accuracy)],
  ];
}

function subPeriodRows(overview: PerformanceOverview): Row[] {
  const earlier = overview.subPeriods.length - MOST_SUB_PERIODS;
  const shown = overview.subPeriods.slice(-MOST_SUB_PERIODS);
  return [
    [`By ${overview.interval} (* partial)`, 'Simulator', 'Buy and hold'],
    ...(earlier > 0 ? [[`(${whole(earlier)} earlier not shown)`]] : []),
    ...shown.map(({ label, partial, simulator, buyAndHold }) => [
      partial ? `${label} *` : label,
      percent(simulator),
      percent(buyAndHold),
    ]),
    beside(overview, 'Average', ({ subPeriods }) => percent(subPeriods.averageReturn)),
    beside(overview, 'Standard deviation', ({ subPeriods }) => percent(subPeriods.standardDeviation)),
    beside(
      overview,
      'Winning / losing',
      ({ subPeriods }) => `${whole(subPeriods.winning)} / ${whole(subPeriods.losing)}`,
    ),
    beside(overview, 'Average win', ({ subPeriods }) => percent(subPeriods.averageWin)),
    beside(overview, 'Average loss', ({ subPeriods }) => percent(subPeriods.averageLoss)),
  ];
}

function tradeRows({ trades }: PerformanceOverview): Row[] {
  const row = (label: string, show: (statistics: TradeStatistics) => string) => [
    label,
    ...[trades.all, trades.long, trades.short].map(show),
  ];
  return [
    ['Trades (averages by size)', 'All', 'Long', 'Short'],
    row('Closed', ({ count }) => whole(count)),
    row('Winning', ({ winRate }) => percent(winRate)),
    row('Average return', ({ averageReturn }) => percent(averageReturn)),
    row('Profit factor', ({ profitFactor }) => decimal(profitFactor)),
    row('Average bars held', ({ averageDuration }) => decimal(averageDuration, 1)),
  ];
}

/** The overview as text for a terminal, with no final line feed. */
export function formatOverview(overview: PerformanceOverview | undefined): string {
  if (!overview) return 'No performance to show: the simulator has not traded over this period.';
  const { from, to, status, startWealth, endWealth, riskFreeRate } = overview;
  const heading = [
    `Performance from ${from.date} to ${to.date} (${whole(to.bar - from.bar)} bars)`,
    `Wealth ${decimal(startWealth)} to ${decimal(endWealth)}; risk-free rate ${percent(riskFreeRate)} a year`,
    `The simulator is ${status.state}, with a position of ${percent(status.position)}; the standing signal is ${status.signal}`,
  ];
  const sections = [figureRows(overview), subPeriodRows(overview), tradeRows(overview)];
  const line = columnAligner(sections.flat());
  const areAligned = tableWidth(sections.flat()) <= LINE_WIDTH;
  const [figures, ...tables] = sections.map((rows) => (areAligned ? rows.map(line).join('\n') : fitTable(rows)));
  return [wrap(heading.join('\n')), figures, wrap(SHARPE_NOTE), ...tables].join('\n\n');
}
