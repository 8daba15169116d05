import { formatBreakEven, formatPValue } from '../../core/number-format.js';
import type {
  PerformanceFigures,
  PerformanceOverview,
  TradeStatistics,
} from '../../dataseries/overview/performance-overview.js';
import {
  benchmarksOf,
  CONTENDER_NAMES,
  CONTENDERS,
  excessesOf,
  mapContenders,
  returnMeasure,
} from '../../verdict/contenders.js';
import type { Verdict, VerdictEvidence } from '../../verdict/verdict.js';
import { decimal, NO_VALUE, percent, signedPercent, words } from './format.js';

/** Plain text in rows, which the dashboard and the report both show. The first cell of a row names it. */
export interface Table {
  caption: string;
  head?: string[];
  rows: string[][];
  note?: string;
}

export const CONTENDER_TITLES = mapContenders(CONTENDER_NAMES, (name) => words(name));

export const FINDINGS: Record<Verdict['finding'], string> = {
  skill: 'Evidence of skill',
  fadedSkill: 'Skill that has faded',
  noEvidence: 'No evidence of skill',
  tooFewBars: 'Too early to tell',
};

function contendersTable(evidence: VerdictEvidence): Table {
  const { contenders, from, to } = evidence;
  const returns = returnMeasure([contenders.alwaysLong]);
  const row = (name: string, result: Omit<typeof contenders.model, 'accuracy'>, accuracy?: number) => [
    words(name),
    percent(accuracy),
    signedPercent(returns.of(result)),
    decimal(result.sharpeRatio),
    percent(result.maxDrawdown),
    decimal(result.transactions, 0),
  ];
  return {
    caption: 'Beside its rivals',
    head: ['', 'Right', returns.title, 'Annual Sharpe', 'Max drawdown', 'Transactions'],
    rows: [
      ...CONTENDERS.map((name) => row(CONTENDER_NAMES[name], contenders[name], contenders[name].accuracy)),
      ...benchmarksOf(evidence).map((benchmark) => row(benchmark.name, benchmark)),
    ],
    note: `From ${from} to ${to}, all with the same costs and fills. Right counts these bars alone, not the earlier forecasts. The Sharpe ratio is of the mean bar return, and so differs from that of the compound return.`,
  };
}

/** The test of forecasts that reach beyond the next bar, and where its figure came from. */
export function horizonRows(horizon: VerdictEvidence['horizon']): string[][] {
  if (!horizon) return [];
  const parts = [
    [`Information ratio, ${horizon.bars} bars ahead`, horizon],
    ['From the first agents', horizon.firstAgents],
    ['Learned', horizon.learned],
  ] as const;
  return parts.flatMap(([name, part]) =>
    part
      ? [[name, `${decimal(part.informationRatio)}${part.pValue === null ? '' : `, ${formatPValue(part.pValue)}`}`]]
      : [],
  );
}

function testsTable(evidence: VerdictEvidence, { level, trials }: Verdict): Table {
  const { deflatedSharpe, breakEvenSpread, returnByFill } = evidence;
  const per = evidence.returnsPer === 'year' ? ' a year' : '';
  const test = (result: VerdictEvidence['dieboldMariano']) =>
    result ? `z = ${decimal(result.statistic)}, ${formatPValue(result.pValue)}` : NO_VALUE;
  const spread = (value: number | null) => (value === null ? NO_VALUE : formatBreakEven(value));
  const excessRows = excessesOf(evidence).map(({ name, excess }) => {
    const text = excess && `${signedPercent(excess.estimate)} (${percent(excess.low)} to ${percent(excess.high)})`;
    return [`Excess${per} over ${name}`, text ?? NO_VALUE];
  });
  return {
    caption: 'Tests',
    rows: [
      ...horizonRows(evidence.horizon),
      ['Direction (Pesaran-Timmermann)', test(evidence.pesaranTimmermann)],
      ['Price against no change (Diebold-Mariano)', test(evidence.dieboldMariano)],
      ...excessRows,
      [`Deflated Sharpe, given ${trials} trial${trials === 1 ? '' : 's'}`, decimal(deflatedSharpe?.probability, 3)],
      ['Break-even spread against cash', spread(breakEvenSpread.againstCash)],
      ['Break-even spread against buy-and-hold', spread(breakEvenSpread.againstAlwaysLong)],
      [`Return${per} if filled at the close`, signedPercent(returnByFill.close)],
      [`Return${per} if filled at the next open`, signedPercent(returnByFill.nextOpen)],
      [`Return${per} if filled a bar late`, signedPercent(returnByFill.nextClose)],
    ],
    note: `Brackets hold ${Number((100 - 100 * level).toFixed(4))}% intervals.`,
  };
}

function periodsTable({ periods }: VerdictEvidence): Table {
  const returns = returnMeasure(periods.map(({ contenders }) => contenders.alwaysLong));
  return {
    caption: `${returns.title}, by period`,
    head: ['', ...CONTENDERS.map((name) => CONTENDER_TITLES[name]), 'Right', 'Adjusted p'],
    rows: periods.map(({ from, to, contenders, adjustedPValue }) => [
      `${from} to ${to}`,
      ...CONTENDERS.map((name) => signedPercent(returns.of(contenders[name]))),
      percent(contenders.model.accuracy),
      (adjustedPValue ?? 1) < 0.001 ? '< 0.001' : decimal(adjustedPValue, 3),
    ]),
  };
}

export function verdictTables(verdict: Verdict): Table[] {
  const { evidence } = verdict;
  return evidence ? [contendersTable(evidence), periodsTable(evidence), testsTable(evidence, verdict)] : [];
}

function figuresTable(overview: PerformanceOverview): Table {
  const { simulator, buyAndHold, interval, confidence, from, to } = overview;
  const row = (label: string, show: (figures: PerformanceFigures) => string) => [
    label,
    show(simulator),
    show(buyAndHold),
  ];
  return {
    caption: 'Return and risk',
    head: ['', 'Simulator', 'Buy-and-hold'],
    rows: [
      row('Cumulative return', (figures) => signedPercent(figures.cumulativeReturn)),
      row(`Compound return per ${interval}`, (figures) => signedPercent(figures.compoundReturn, 2)),
      row(`Volatility per ${interval}`, (figures) => percent(figures.volatility, 2)),
      row('Max drawdown', (figures) => percent(figures.maxDrawdown)),
      row(`Value at risk per bar, at ${percent(confidence)}`, (figures) => percent(figures.valueAtRisk, 2)),
      row('Relative value at risk', (figures) => percent(figures.relativeValueAtRisk, 2)),
      row(`Sharpe ratio of compound return per ${interval}`, (figures) => decimal(figures.sharpeRatio)),
      row('Sortino ratio', (figures) => decimal(figures.sortinoRatio)),
      row('Risk-adjusted return', (figures) => decimal(figures.riskAdjustedReturn)),
      row('MAR ratio', (figures) => decimal(figures.marRatio)),
      row('Mean sub-period return', ({ subPeriods }) => signedPercent(subPeriods.averageReturn)),
      row('Its standard deviation', ({ subPeriods }) => percent(subPeriods.standardDeviation)),
      row('Winning sub-periods (mean)', ({ subPeriods: all }) => `${all.winning} (${signedPercent(all.averageWin)})`),
      row('Losing sub-periods (mean)', ({ subPeriods: all }) => `${all.losing} (${signedPercent(all.averageLoss)})`),
    ],
    note: `From ${from.date} to ${to.date}. Here buy-and-hold bears no costs, and the ratios rest on the compound return${overview.riskFreeRate ? `, above a risk-free ${percent(overview.riskFreeRate, 2)} a year` : ''}.`,
  };
}

function tradesTable({ trades }: PerformanceOverview): Table {
  const row = (label: string, show: (statistics: TradeStatistics) => string) => [
    label,
    ...[trades.all, trades.long, trades.short].map(show),
  ];
  return {
    caption: 'Closed trades',
    head: ['', 'All', 'Long', 'Short'],
    rows: [
      row('Trades', ({ count }) => decimal(count, 0)),
      row('Winning', ({ winRate }) => percent(winRate)),
      row('Mean return', ({ averageReturn }) => signedPercent(averageReturn, 2)),
      row('Profit factor', ({ profitFactor }) => decimal(profitFactor)),
      row('Mean bars held', ({ averageDuration }) => decimal(averageDuration, 1)),
    ],
    note: 'A partial sale counts as a trade. The means are weighted by size.',
  };
}

function accountTable(overview: PerformanceOverview): Table {
  return {
    caption: 'Account',
    rows: [
      ['Simulator now', `${words(overview.status.state)}, position ${percent(overview.status.position, 0)}`],
      ['Wealth at the start', decimal(overview.startWealth, 0)],
      ['Wealth at the end', decimal(overview.endWealth, 0)],
      ['Forecasts right', percent(overview.accuracy)],
      ['Excess return', signedPercent(overview.excessReturn)],
      [`Alpha per ${overview.interval}`, signedPercent(overview.alpha, 2)],
      ['Beta', decimal(overview.beta)],
    ],
  };
}

const MOST_SUB_PERIODS = 500;

function subPeriodsTable({ subPeriods, interval }: PerformanceOverview): Table {
  const cut = subPeriods.length > MOST_SUB_PERIODS ? ` Only the latest ${MOST_SUB_PERIODS} are listed.` : '';
  return {
    caption: `Return by ${interval}`,
    head: ['', 'Simulator', 'Buy-and-hold', 'Excess'],
    rows: subPeriods
      .slice(-MOST_SUB_PERIODS)
      .map(({ label, partial, simulator = Number.NaN, buyAndHold = Number.NaN }) => [
        partial ? `${label} *` : label,
        ...[simulator, buyAndHold, simulator - buyAndHold].map((value) => signedPercent(value)),
      ]),
    note: `A star marks a part of a ${interval}.${cut}`,
  };
}

export function performanceTables(overview: PerformanceOverview): Table[] {
  return [figuresTable(overview), subPeriodsTable(overview), accountTable(overview), tradesTable(overview)];
}
