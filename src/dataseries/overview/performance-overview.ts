import type { CompoundingInterval } from '../../core/calendar/calendar-view.js';
import type { Signal } from '../../signals/signal.js';
import type { Period } from '../period.js';

/** How the performance overview is worked out. */
export interface PerformanceOptions {
  /** The bars to cover. Default: all since the simulator's start. */
  period?: Period;
  /** The sub-period, and what returns and risk are expressed per. Default: the longest, up to a year, that fits. */
  interval?: CompoundingInterval;
  /** The risk-free return per year, as a fraction. It is also the target of the Sortino ratio. Default: what cash earned. */
  riskFreeRate?: number;
  /** The confidence level of the value at risk, as a fraction. Default: 0.95. */
  confidence?: number;
}

/** How one way of investing fared. Each figure is that of the series of the same name, and undefined where it is. */
export interface PerformanceFigures {
  /** The return over the whole period, as a fraction. */
  cumulativeReturn: number | undefined;
  /** The return per interval, as a fraction. */
  compoundReturn: number | undefined;
  /** The standard deviation of log returns per interval. */
  volatility: number | undefined;
  /** The largest fall from a peak, as a fraction of it. */
  maxDrawdown: number | undefined;
  /** The loss over one bar at the confidence level, as a fraction. */
  valueAtRisk: number | undefined;
  /** The same loss, measured from the mean return. */
  relativeValueAtRisk: number | undefined;
  /** The return above the risk-free one, over volatility. */
  sharpeRatio: number | undefined;
  /** The return above the risk-free one, over downside deviation. */
  sortinoRatio: number | undefined;
  /** The return per interval, over the value at risk for that interval. */
  riskAdjustedReturn: number | undefined;
  /** The compound return per year, over the maximum drawdown. */
  marRatio: number | undefined;
  /** Statistics of the sub-period returns, partial ones included. A return of exactly 0 neither wins nor loses. */
  subPeriods: {
    averageReturn: number | undefined;
    /** With divisor n − 1. */
    standardDeviation: number | undefined;
    winning: number;
    losing: number;
    averageWin: number | undefined;
    averageLoss: number | undefined;
  };
}

/** The simulator's results beside those of holding the security, free of costs, over the same bars. */
export interface PerformanceOverview {
  /** The close that returns are measured from: its bar, epoch milliseconds, and the market's wall clock. */
  from: { bar: number; time: number; date: string };
  /** The close that they are measured to. */
  to: { bar: number; time: number; date: string };
  /** What returns and risk are expressed per. */
  interval: CompoundingInterval;
  /** The risk-free return per year, as a fraction. */
  riskFreeRate: number;
  /** The confidence level of the value at risk, as a fraction. */
  confidence: number;
  /** The simulator now, whatever the period. */
  status: { state: 'on' | 'off' | 'ruined'; signal: Signal; wealth: number; position: number; price: number };
  /** The simulator's wealth at `from`, in the security's currency. */
  startWealth: number;
  /** Its wealth at `to`. */
  endWealth: number;
  /** Forecast directional accuracy over the same bars. */
  accuracy: number | undefined;
  /** How the simulator fared, after costs. */
  simulator: PerformanceFigures;
  /** How holding the security fared. */
  buyAndHold: PerformanceFigures;
  /** The simulator's cumulative return minus the security's. */
  excessReturn: number | undefined;
  /** The slope of the simulator's returns on the security's. */
  beta: number | undefined;
  /** The return per interval that beta does not explain, as a fraction. */
  alpha: number | undefined;
  /** The returns within each calendar interval, oldest first. They cover the part of the period that is still in history. */
  subPeriods: {
    /** Such as `2020`, `2020 Q1` or `2020-03`; for a week or less, the wall-clock time of its first bar. */
    label: string;
    /** The time of its first bar, in epoch milliseconds. */
    time: number;
    bars: number;
    /** Whether the period covers only part of the interval. */
    partial: boolean;
    simulator: number | undefined;
    buyAndHold: number | undefined;
  }[];
  /** Statistics of the trades closed in the period. */
  trades: Record<
    'all' | 'long' | 'short',
    {
      count: number | undefined;
      winning: number | undefined;
      winRate: number | undefined;
      averageReturn: number | undefined;
      profitFactor: number | undefined;
      /** In bars. */
      averageDuration: number | undefined;
    }
  >;
}

export type SubPeriodSummary = PerformanceFigures['subPeriods'];

export type SubPeriod = PerformanceOverview['subPeriods'][number];

export type TradeStatistics = PerformanceOverview['trades']['all'];

export type PeriodEdge = PerformanceOverview['from'];
