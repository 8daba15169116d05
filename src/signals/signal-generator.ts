import * as z from 'zod/mini';
import type { Column, History, WritableColumn } from '../core/history.js';
import { AccuracyFilter, accuracyFilterState } from './accuracy-filter.js';
import { forecastDirection } from './score-forecast.js';
import type { SignalSettings } from './settings.js';
import { DIRECTIONS } from './signal.js';

export const signalGeneratorState = z.strictObject({
  standing: z.literal([-1, 0, 1]),
  filter: z.nullable(accuracyFilterState),
});

/** The position that a call (1, −1, or 0 for none) advises to one who holds `standing`. */
export function advise(
  call: number,
  standing: number,
  { allowShort, cashOutsideRange }: Pick<SignalSettings, 'allowShort' | 'cashOutsideRange'>,
): number {
  const kept = cashOutsideRange ? DIRECTIONS.cash : standing;
  const advised = call === 0 ? kept : call;
  return allowShort ? advised : Math.max(advised, DIRECTIONS.cash);
}

/** The settings that the filter's sums depend on. */
function measurementOf({ accuracyFilter, significantRange }: SignalSettings): string {
  const { enabled, bars, weighted, source, applySignificantRange } = accuracyFilter;
  return JSON.stringify([enabled, bars, weighted, source, applySignificantRange && significantRange]);
}

/** Turns each forecast into a signal, or into none when the advised position is the standing one. */
export class SignalGenerator {
  /** The direction of the last signal. */
  standing: number = DIRECTIONS.cash;
  readonly columns: { readonly signal: WritableColumn; readonly standingSignal: WritableColumn };
  private filter: AccuracyFilter | undefined;
  private readonly forecasts: Column;
  private readonly closes: Column;

  constructor(
    private readonly history: History,
    private settings: SignalSettings,
  ) {
    this.columns = { signal: history.column('signal'), standingSignal: history.column('standingSignal') };
    this.forecasts = history.column('forecast');
    this.closes = history.column('close');
    this.startFilter();
  }

  configure(settings: SignalSettings): void {
    const isSameMeasurement = measurementOf(settings) === measurementOf(this.settings);
    this.settings = settings;
    if (!isSameMeasurement) this.startFilter();
  }

  /** Scores the last forecast against the newest bar. */
  mark(): void {
    this.filter?.observe();
  }

  /** The direction of the new signal, or NaN if there is none. `mustBeFlat` overrides the forecast. */
  generate(mustBeFlat: boolean): number {
    const advised = mustBeFlat ? DIRECTIONS.cash : this.adviceOfForecast();
    const signal = advised === this.standing ? Number.NaN : advised;
    this.standing = advised;
    this.columns.signal.set(signal);
    this.columns.standingSignal.set(advised);
    return signal;
  }

  saveState(): z.infer<typeof signalGeneratorState> {
    return { standing: this.standing as -1 | 0 | 1, filter: this.filter?.saveState() ?? null };
  }

  loadState({ standing, filter }: z.infer<typeof signalGeneratorState>): void {
    this.standing = standing;
    if (filter) this.filter?.loadState(filter);
  }

  private startFilter(): void {
    this.filter = this.settings.accuracyFilter.enabled ? new AccuracyFilter(this.history, this.settings) : undefined;
  }

  private adviceOfForecast(): number {
    const { settings, history } = this;
    const { threshold, cashBelowThreshold } = settings.accuracyFilter;
    if (this.filter && !this.filter.reaches(threshold)) {
      return advise(0, this.standing, { allowShort: settings.allowShort, cashOutsideRange: cashBelowThreshold });
    }
    const bar = history.lastBar;
    const call = forecastDirection(this.forecasts.at(bar), this.closes.at(bar), settings.significantRange);
    return advise(call || 0, this.standing, settings);
  }
}
