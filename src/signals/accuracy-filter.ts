import * as z from 'zod/mini';
import type { Column, History } from '../core/history.js';
import { pow } from '../core/portable-math.js';
import { count } from '../core/state-schema.js';
import { forecastColumnOf } from '../forecast/forecast-sources.js';
import { ACCURACY_DECAY, type SignificantRange, scoreForecast, WEIGHTED_ACCURACY_BARS } from './score-forecast.js';
import type { SignalSettings } from './settings.js';

/** Weighted sums keep a trace of scores that have left them. */
const ROUNDING_NOISE = 1e-12;

export const accuracyFilterState = z.strictObject({ scores: z.number(), weights: z.number(), bars: count });

/** The running directional accuracy that decides whether forecasts are acted on. */
export class AccuracyFilter {
  private sums = { scores: 0, weights: 0, bars: 0 };
  private readonly forecasts: Column;
  private readonly closes: Column;
  private readonly range: SignificantRange | undefined;
  private readonly window: number;
  private readonly decay: number;
  private readonly leavingWeight: number;

  /** Catches up on the bars that history holds, so that it can be switched on during a run. */
  constructor(
    private readonly history: History,
    { accuracyFilter, significantRange }: SignalSettings,
  ) {
    const { source, bars, weighted, applySignificantRange } = accuracyFilter;
    this.forecasts = history.column(forecastColumnOf(source));
    this.closes = history.column('close');
    this.range = applySignificantRange ? significantRange : undefined;
    const asked = Math.min(bars === 'all' ? Infinity : bars, weighted ? WEIGHTED_ACCURACY_BARS : Infinity);
    // The score that leaves the window is worked out again, from two bars that must still be kept.
    this.window = asked === Infinity ? asked : Math.min(asked, history.capacity - 2);
    this.decay = weighted ? ACCURACY_DECAY : 1;
    this.leavingWeight = weighted ? pow(ACCURACY_DECAY, this.window) : 1;
    const first = Math.max(history.firstBar, history.lastBar - this.window + 1);
    for (let bar = first; bar <= history.lastBar; bar++) this.add(bar);
  }

  /** Scores the forecast that spoke of the newest bar. */
  observe(): void {
    const bar = this.history.lastBar;
    this.add(bar);
    const leaving = this.scoreAt(bar - this.window);
    if (Number.isNaN(leaving)) return;
    this.sums.scores -= leaving * this.leavingWeight;
    this.sums.weights -= this.leavingWeight;
    this.sums.bars--;
  }

  /** False too while there are fewer forecasts than the window holds. */
  reaches(threshold: number): boolean {
    const { scores, weights, bars } = this.sums;
    const needed = this.window === Infinity ? 1 : this.window;
    return bars >= needed && (1 + scores / weights) / 2 >= threshold - ROUNDING_NOISE;
  }

  saveState(): z.infer<typeof accuracyFilterState> {
    return { ...this.sums };
  }

  loadState(state: z.infer<typeof accuracyFilterState>): void {
    this.sums = { ...state };
  }

  private scoreAt(bar: number): number {
    return scoreForecast(this.forecasts.at(bar - 1), this.closes.at(bar - 1), this.closes.at(bar), this.range);
  }

  private add(bar: number): void {
    const score = this.scoreAt(bar);
    this.sums.scores *= this.decay;
    this.sums.weights *= this.decay;
    if (Number.isNaN(score)) return;
    this.sums.scores += score;
    this.sums.weights++;
    this.sums.bars++;
  }
}
