import * as z from 'zod/mini';
import { formatWallTime, MINUTE } from '../../core/bar.js';
import { COMPOUNDING_INTERVALS, type CompoundingInterval } from '../../core/calendar/calendar-view.js';
import { pow } from '../../core/portable-math.js';
import { optional } from '../../core/schema.js';
import { validate } from '../../core/validate.js';
import { signalOf } from '../../signals/signal.js';
import { CATALOGUE } from '../catalogue/index.js';
import { confidence, period, rateOfReturn } from '../parameters.js';
import { openPeriod, type Span, wallTimeAt } from '../period.js';
import { interestIn, intervalsIn, simulatorPath } from '../price-path.js';
import { finite, type SeriesContext, type SeriesDefinition } from '../series-definition.js';
import type {
  PerformanceFigures,
  PerformanceOptions,
  PerformanceOverview,
  PeriodEdge,
  SubPeriodSummary,
  TradeStatistics,
} from './performance-overview.js';
import { subPeriodsOf, summarise } from './sub-periods.js';

export const performanceOptions = z.strictObject({
  period,
  interval: optional(z.enum(COMPOUNDING_INTERVALS), 'The sub-period, and what returns and risk are given per.'),
  riskFreeRate: optional(
    rateOfReturn,
    'The risk-free return per year, as a fraction. Left out, it is what cash earned.',
  ),
  confidence,
});

/** A series' present value, with the overview's settings for the parameters that it has. */
type Read = (name: keyof typeof CATALOGUE, own?: object) => number | undefined;

function longestFitting(view: SeriesContext, span: Span): CompoundingInterval {
  const candidates = ['year', 'month', 'week', 'day', 'hour'] as const;
  return candidates.find((interval) => intervalsIn(view, span, interval) >= 1) ?? 'bar';
}

function edgeAt({ engine, trading }: SeriesContext, bar: number): PeriodEdge {
  const start =
    bar < engine.firstBar ? [engine.start, trading.simulator.start].find((point) => point?.bar === bar) : undefined;
  if (start) return { bar, time: start.time, date: formatWallTime(start.time + start.utcOffset * MINUTE) };
  return { bar, time: engine.columns.time.at(bar), date: formatWallTime(wallTimeAt(engine, bar)) };
}

function returnsOf(read: Read, group: 'simulator' | 'security') {
  return { cumulativeReturn: read(`${group}.return`), compoundReturn: read(`${group}.return`, { method: 'compound' }) };
}

function figuresOf(read: Read, group: 'simulator' | 'security', subPeriods: SubPeriodSummary): PerformanceFigures {
  return {
    ...returnsOf(read, group),
    volatility: read(`${group}.volatility`),
    maxDrawdown: read(`${group}.maxDrawdown`),
    valueAtRisk: read(`${group}.valueAtRisk`),
    relativeValueAtRisk: read(`${group}.relativeValueAtRisk`),
    sharpeRatio: read(`${group}.sharpeRatio`),
    sortinoRatio: read(`${group}.sortinoRatio`),
    riskAdjustedReturn: read(`${group}.riskAdjustedReturn`),
    marRatio: read(`${group}.marRatio`),
    subPeriods,
  };
}

function tradeStatisticsOf(read: Read, side: 'both' | 'long' | 'short'): TradeStatistics {
  return {
    count: read('simulator.trades', { side }),
    winning: read('simulator.winningTrades', { side }),
    winRate: read('simulator.winRate', { side }),
    averageReturn: read('simulator.averageTradeReturn', { side }),
    profitFactor: read('simulator.profitFactor', { side }),
    averageDuration: read('simulator.averageTradeDuration', { side }),
  };
}

function statusOf({ engine, trading, portfolio }: SeriesContext): PerformanceOverview['status'] {
  const { isOn, ruinBar } = trading.simulator;
  const { position, standingSignal } = trading.columns;
  const switched = isOn ? 'on' : 'off';
  return {
    state: ruinBar === undefined ? switched : 'ruined',
    signal: signalOf((portfolio ? position : standingSignal).at(engine.lastBar)) ?? 'cash',
    wealth: trading.columns.wealth.at(engine.lastBar),
    position: position.at(engine.lastBar),
    price: engine.columns.close.at(engine.lastBar),
  };
}

/** The period and interval that the options come to, and the reader of series for them. */
function openOverview(view: SeriesContext, options: PerformanceOptions) {
  const settings = validate(performanceOptions, options, {
    code: 'SERIES_INVALID_PARAMETER',
    unknownCode: 'SERIES_UNKNOWN_PARAMETER',
    noun: 'performance option',
  });
  const { period = { since: 'simulatorStart' }, confidence } = settings;
  const { calendar } = view.trading;
  const span = openPeriod(view, 'simulatorStart', period)(view.engine.lastBar);
  if (!span || Number.isNaN(simulatorPath(view).baseAt(span.from))) return undefined;

  const interval = settings.interval ?? longestFitting(view, span);
  const years = calendar.barsPer(interval, span.to) / calendar.barsPer('year', span.to);
  const riskFreeRate = settings.riskFreeRate ?? (interestIn(view, span, 'year') || 0);
  const rate = riskFreeRate === 0 || years === 1 ? riskFreeRate : pow(1 + riskFreeRate, years) - 1;
  const shared = { period, interval, confidence, riskFreeRate: finite(rate), target: finite(rate) };
  // Many figures come from the same sums, such as all those of the trades.
  const context = { ...view, filled: new Map() };
  const read: Read = (name, own) => {
    const definition: SeriesDefinition = CATALOGUE[name];
    const params = z.object(definition.parameters).parse({ ...shared, ...own });
    return finite(Number(definition.open(context, params)(view.engine.lastBar)));
  };
  return { settings: { ...settings, riskFreeRate }, span, interval, read };
}

/** The overview's returns since the simulator's start, which unlike the rest need no pass over the bars. */
export function computeReturns(view: SeriesContext) {
  const opened = openOverview(view, {});
  if (!opened) return undefined;
  const { span, interval, read } = opened;
  return {
    from: edgeAt(view, span.from),
    interval,
    status: statusOf(view),
    simulator: returnsOf(read, 'simulator'),
    buyAndHold: returnsOf(read, 'security'),
  };
}

/**
 * The performance overview. `view` is a registry's `view`. Undefined if the simulator has not started, or the period
 * starts before it did, has left history or has not yet come.
 */
export function computeOverview(
  view: SeriesContext,
  options: PerformanceOptions = {},
): PerformanceOverview | undefined {
  const opened = openOverview(view, options);
  if (!opened) return undefined;
  const { settings, span, interval, read } = opened;
  const wealth = simulatorPath(view);
  const subPeriods = subPeriodsOf(view, span, interval);
  return {
    from: edgeAt(view, span.from),
    to: edgeAt(view, span.to),
    interval,
    riskFreeRate: settings.riskFreeRate,
    confidence: settings.confidence,
    status: statusOf(view),
    startWealth: wealth.baseAt(span.from),
    endWealth: wealth.at(span.to),
    accuracy: read('forecast.accuracy'),
    simulator: figuresOf(read, 'simulator', summarise(subPeriods, 'simulator')),
    buyAndHold: figuresOf(read, 'security', summarise(subPeriods, 'buyAndHold')),
    excessReturn: read('simulator.excessReturn'),
    beta: read('simulator.beta'),
    alpha: read('simulator.alpha'),
    subPeriods,
    trades: {
      all: tradeStatisticsOf(read, 'both'),
      long: tradeStatisticsOf(read, 'long'),
      short: tradeStatisticsOf(read, 'short'),
    },
  };
}
