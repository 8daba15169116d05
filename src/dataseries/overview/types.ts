import type { CompoundingInterval } from '../../core/calendar/calendar-view.js';
import type { Signal } from '../../signals/signal.js';
import type { Period } from '../period.js';

/** How the performance overview is worked out. */
export interface PerformanceOptions {
  /** Default: all since the simulator's start. */
  period?: Period;
  /** The sub-period, and what returns and risk are expressed per. Default: the longest, up to a year, that fits. */
  interval?: CompoundingInterval;
  /** The risk-free return per year, as a fraction. It is also the target of the Sortino ratio. Default: 0. */
  riskFreeRate?: number;
  /** The confidence level of the value at risk. Default: 0.95. */
  confidence?: number;
}

/** How one way of investing fared. Each figure is that of the series of the same name, and undefined where it is. */
export interface PerformanceFigures {
  cumulativeReturn: number | undefined;
  /** Per interval. */
  compoundReturn: number | undefined;
  volatility: number | undefined;
  maxDrawdown: number | undefined;
  /** Over one bar. */
  valueAtRisk: number | undefined;
  relativeValueAtRisk: number | undefined;
  sharpeRatio: number | undefined;
  sortinoRatio: number | undefined;
  riskAdjustedReturn: number | undefined;
  marRatio: number | undefined;
  subPeriods: SubPeriodSummary;
}

/** Statistics of the sub-period returns, partial ones included. A return of exactly 0 neither wins nor loses. */
export interface SubPeriodSummary {
  averageReturn: number | undefined;
  /** With divisor n − 1. */
  standardDeviation: number | undefined;
  winning: number;
  losing: number;
  averageWin: number | undefined;
  averageLoss: number | undefined;
}

/** The returns within one calendar interval. */
export interface SubPeriod {
  /** Such as `2020`, `2020 Q1` or `2020-03`; for a week or less, the wall-clock time of its first bar. */
  label: string;
  /** The time of its first bar, in epoch milliseconds. */
  time: number;
  bars: number;
  /** Whether the period covers only part of the interval. */
  isPartial: boolean;
  simulator: number | undefined;
  buyAndHold: number | undefined;
}

/** Statistics of the trades closed in the period. */
export interface TradeStatistics {
  count: number | undefined;
  winning: number | undefined;
  winRate: number | undefined;
  averageReturn: number | undefined;
  profitFactor: number | undefined;
  /** In bars. */
  averageDuration: number | undefined;
}

/** A close: its bar, its time in epoch milliseconds, and that time on the market's wall clock. */
export interface PeriodEdge {
  bar: number;
  time: number;
  date: string;
}

/** The simulator's results beside those of holding the security, free of costs, over the same bars. */
export interface PerformanceOverview {
  /** The close that returns are measured from, and the one that they are measured to. */
  from: PeriodEdge;
  to: PeriodEdge;
  interval: CompoundingInterval;
  /** Per year. */
  riskFreeRate: number;
  confidence: number;
  /** The simulator now, whatever the period. */
  status: { state: 'on' | 'off' | 'ruined'; signal: Signal; wealth: number; position: number; price: number };
  startWealth: number;
  endWealth: number;
  /** Forecast directional accuracy over the same bars. */
  accuracy: number | undefined;
  simulator: PerformanceFigures;
  buyAndHold: PerformanceFigures;
  /** The simulator's cumulative return minus the security's. */
  excessReturn: number | undefined;
  beta: number | undefined;
  /** Per interval. */
  alpha: number | undefined;
  /** Oldest first. They cover the part of the period that is still in history. */
  subPeriods: SubPeriod[];
  trades: Record<'all' | 'long' | 'short', TradeStatistics>;
}
