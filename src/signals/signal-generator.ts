import * as z from 'zod/mini';
import type { Column, History, WritableColumn } from '../core/history.js';
import { real } from '../core/schema.js';
import { AccuracyFilter, accuracyFilterState } from './accuracy-filter.js';
import { forecastDirection } from './score-forecast.js';
import type { SignalSettings } from './settings.js';
import { DIRECTIONS } from './signal.js';
import type { TradingTerms } from './sizing/paper-position.js';
import type { SizingSettings } from './sizing/settings.js';
import { Sizer, type SizingBasis, sizerState } from './sizing/sizer.js';

export const signalGeneratorState = z.strictObject({
  standing: real({ min: -1, max: 1 }),
  sizer: z.nullable(sizerState),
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
  /** The advised exposure. Without sizing it is the direction of the last signal. */
  standing: number = DIRECTIONS.cash;
  readonly columns: { readonly signal: WritableColumn; readonly standingSignal: WritableColumn };
  private filter: AccuracyFilter | undefined;
  private sizer: Sizer | undefined;
  private sizing: SizingSettings & Pick<SignalSettings, 'allowShort'>;
  private readonly expectedReturns: Column;
  private readonly drifts: Column;
  private readonly rulePositions: Column;
  private readonly volatilities: Column;
  private readonly forecasts: Column;
  private readonly closes: Column;

  constructor(
    private readonly history: History,
    private settings: SignalSettings,
    sizing: SizingSettings,
  ) {
    this.sizing = { ...sizing, allowShort: settings.allowShort };
    this.expectedReturns = history.column('expectedReturn');
    this.rulePositions = history.column('rulePosition');
    this.drifts = history.column('drift');
    this.volatilities = history.column('volatility');
    this.columns = history.columnsOf(['signal', 'standingSignal']);
    this.forecasts = history.column('forecast');
    this.closes = history.column('close');
    this.startFilter();
  }

  configure(settings: SignalSettings, sizing: SizingSettings): void {
    this.sizing = { ...sizing, allowShort: settings.allowShort };
    if (!sizing.enabled) this.sizer = undefined;
    const isSameMeasurement = measurementOf(settings) === measurementOf(this.settings);
    this.settings = settings;
    if (!isSameMeasurement) this.startFilter();
  }

  forgetEvidence(): void {
    this.sizer?.forgetEvidence();
  }

  /** Scores the last forecast against the newest bar. */
  mark(): void {
    this.filter?.observe();
  }

  /** The new exposure, or NaN if the standing one holds. `mustBeFlat` overrides the forecast. */
  generate(mustBeFlat: boolean, termsOf: () => TradingTerms): number {
    const advised = this.sizing.enabled ? this.sizedAdvice(mustBeFlat, termsOf()) : this.wholeAdvice(mustBeFlat);
    const signal = advised === this.standing ? Number.NaN : advised;
    this.standing = advised;
    this.columns.signal.set(signal);
    this.columns.standingSignal.set(advised);
    return signal;
  }

  sizingBasis(barsPerYear: number): SizingBasis | undefined {
    return this.sizer?.basis(this.sizing, barsPerYear);
  }

  saveState(): z.infer<typeof signalGeneratorState> {
    return {
      standing: this.standing,
      sizer: this.sizer?.saveState() ?? null,
      filter: this.filter?.saveState() ?? null,
    };
  }

  loadState({ standing, sizer, filter }: z.infer<typeof signalGeneratorState>): void {
    this.standing = standing;
    this.sizer = sizer ? new Sizer() : undefined;
    if (sizer) this.sizer?.loadState(sizer);
    if (filter) this.filter?.loadState(filter);
  }

  private startFilter(): void {
    this.filter = this.settings.accuracyFilter.enabled ? new AccuracyFilter(this.history, this.settings) : undefined;
  }

  /** A forecast that the filter or the significant range keeps out is no opinion. */
  private sizedAdvice(mustBeFlat: boolean, terms: TradingTerms): number {
    const { significantRange, accuracyFilter } = this.settings;
    const bar = this.history.lastBar;
    const expected = this.expectedReturns.at(bar);
    const isInRange = Math.abs(expected) >= significantRange.min && Math.abs(expected) <= significantRange.max;
    const counts = isInRange && this.filter?.reaches(accuracyFilter.threshold) !== false;
    // A recent drift is no edge. It counts only as far as the user would hold anyway, and never as a reason to sell.
    const drift = this.drifts.at(bar);
    const opinion = expected - drift + this.sizing.neutral * Math.max(0, drift);
    this.sizer ??= new Sizer();
    return this.sizer.size(
      this.standing,
      counts ? opinion : Number.NaN,
      this.volatilities.at(bar),
      terms,
      this.sizing,
      mustBeFlat,
    );
  }

  private wholeAdvice(mustBeFlat: boolean): number {
    if (mustBeFlat) return DIRECTIONS.cash;
    const standing = Math.sign(this.standing);
    const { settings, history } = this;
    const { threshold, cashBelowThreshold } = settings.accuracyFilter;
    if (this.filter && !this.filter.reaches(threshold)) {
      return advise(0, standing, { allowShort: settings.allowShort, cashOutsideRange: cashBelowThreshold });
    }
    const bar = history.lastBar;
    const asked = this.rulePositions.at(bar);
    if (!Number.isNaN(asked)) return settings.allowShort ? asked : Math.max(0, asked);
    const call = forecastDirection(this.forecasts.at(bar), this.closes.at(bar), settings.significantRange);
    return advise(call || 0, standing, settings);
  }
}
