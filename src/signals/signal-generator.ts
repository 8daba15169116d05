import * as z from 'zod/mini';
import type { History } from '../core/history.js';
import type { NoticeLog } from '../core/notice-log.js';
import { forecastColumnOf } from '../forecast/forecast-sources.js';
import { AccuracyFilter, accuracyFilterState } from './accuracy-filter.js';
import { type AdviceContext, type AdviceSettings, type AdvisedSecurity, type Adviser, mandateOf } from './adviser.js';
import { forecastDirection, isSignificant } from './score-forecast.js';
import type { SignalSettings } from './settings.js';
import { DIRECTIONS } from './signal.js';
import { policyFor, policyState, type SavedPolicy } from './sizing/policies.js';
import type { Mandate, SizingBasis } from './sizing/policy.js';

const COLUMNS = [
  'time',
  'close',
  'forecast',
  'expectedReturn',
  'drift',
  'volatility',
  'rulePosition',
  'signal',
  'standingSignal',
] as const;

export const signalGeneratorState = z.strictObject({
  standing: z.number(),
  sizer: z.nullable(policyState),
  filter: z.nullable(accuracyFilterState),
  lacksFilterSource: z.boolean(),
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

/** Turns each of a model's forecasts into a signal, or into none when the advised position is the standing one. */
export class SignalGenerator implements Adviser {
  /** The advised exposure. Without sizing it is the direction of the last signal. */
  standing: number = DIRECTIONS.cash;
  readonly securities: readonly [AdvisedSecurity];
  policy: SavedPolicy | undefined;
  private readonly columns;
  private filter: AccuracyFilter | undefined;
  private lacksFilterSource = false;

  constructor(
    private readonly history: History,
    private readonly log: NoticeLog,
    private settings: AdviceSettings,
  ) {
    this.columns = history.columnsOf(COLUMNS);
    const prices = history.columnsOf(['open', 'close', 'bid', 'ask']);
    this.securities = [{ symbol: '', prices, advice: this.columns.standingSignal }];
    this.startFilter();
  }

  get hasForecasts(): boolean {
    const { lastBar } = this.history;
    const { forecast, standingSignal } = this.columns;
    return !Number.isNaN(forecast.at(lastBar)) || !Number.isNaN(standingSignal.at(lastBar - 1));
  }

  configure(settings: AdviceSettings): void {
    if (!settings.sizing.enabled) this.policy = undefined;
    const isSameMeasurement = measurementOf(settings.signals) === measurementOf(this.settings.signals);
    this.settings = settings;
    if (!isSameMeasurement) this.startFilter();
  }

  advise(context: AdviceContext): void {
    this.filter?.observe();
    if (!this.hasForecasts) return;
    this.watchFilterSource();
    const advised = this.settings.sizing.enabled ? this.sizedAdvice(context) : this.wholeAdvice(context.mustBeFlat);
    this.columns.signal.set(advised === this.standing ? Number.NaN : advised);
    this.columns.standingSignal.set(advised);
    this.standing = advised;
  }

  sizingBasis(barsPerYear: number): SizingBasis | undefined {
    return this.policy?.basis?.(this.mandate({ barsPerYear, mustBeFlat: false }));
  }

  saveState(): z.infer<typeof signalGeneratorState> {
    return {
      standing: this.standing,
      sizer: this.policy?.saveState() ?? null,
      filter: this.filter?.saveState() ?? null,
      lacksFilterSource: this.lacksFilterSource,
    };
  }

  loadState({ standing, sizer, filter, lacksFilterSource }: z.infer<typeof signalGeneratorState>): void {
    this.standing = standing;
    this.lacksFilterSource = lacksFilterSource;
    this.policy = sizer ? policyFor(this.settings, 'model', sizer) : undefined;
    if (filter) this.filter?.loadState(filter);
  }

  private mandate({ barsPerYear, mustBeFlat }: Pick<AdviceContext, 'barsPerYear' | 'mustBeFlat'>): Mandate {
    const time = this.columns.time.at(this.history.lastBar);
    return mandateOf(this.settings, { time, barsPerYear, mustBeFlat, isNew: false });
  }

  private startPolicy(): SavedPolicy {
    const { settings, columns, history } = this;
    if (settings.forecast?.rule !== undefined && settings.sizing.policy === 'trader') {
      const message =
        'The advice stays neutral until your rule has paid after costs. To follow the rule from the start, turn off sizing.enabled.';
      this.log.add({ bar: history.lastBar, time: columns.time.at(history.lastBar), code: 'RULE_ON_TRIAL', message });
    }
    return policyFor(settings, 'model');
  }

  private startFilter(): void {
    const { signals } = this.settings;
    this.filter = signals.accuracyFilter.enabled ? new AccuracyFilter(this.history, signals) : undefined;
  }

  /** A change of the source, or of what the engine works out, can take it away at any bar. */
  private watchFilterSource(): void {
    const { enabled, source } = this.settings.signals.accuracyFilter;
    const bar = this.history.lastBar;
    const wasMissing = this.lacksFilterSource;
    this.lacksFilterSource = enabled && Number.isNaN(this.history.column(forecastColumnOf(source)).at(bar));
    if (wasMissing || !this.lacksFilterSource) return;
    const message = `The accuracy filter scores "${source}", which is not worked out, so no forecast will give a signal. Set signals.accuracyFilter.source to "forecast".`;
    this.log.add({ bar, time: this.columns.time.at(bar), code: 'FILTER_SOURCE_MISSING', message });
  }

  /** A forecast that the filter or the significant range keeps out is no opinion. */
  private sizedAdvice(context: AdviceContext): number {
    const { columns, standing } = this;
    const { signals, sizing } = this.settings;
    const bar = this.history.lastBar;
    const expected = columns.expectedReturn.at(bar);
    const counts =
      isSignificant(expected, signals.significantRange) &&
      this.filter?.reaches(signals.accuracyFilter.threshold) !== false;
    const drift = columns.drift.at(bar);
    // To a trader a recent drift is no edge. It counts only as far as they would hold anyway, and never as a reason to sell.
    const edge = sizing.policy === 'trader' ? expected - drift + sizing.neutral * Math.max(0, drift) : expected;
    const [{ symbol, prices }] = this.securities;
    const maxExposure = Math.min(sizing.maxExposure, context.termsOf(symbol).maxWeight);
    const candidate = {
      symbol,
      standing,
      edge: counts ? edge : Number.NaN,
      drift,
      rulePosition: columns.rulePosition.at(bar),
      volatility: columns.volatility.at(bar),
      age: bar,
      barsPerYear: context.barsPerYear,
      maxWeight: maxExposure,
      bar: context.tradedBar(symbol, prices),
    };
    this.policy ??= this.startPolicy();
    return this.policy.advise([candidate], { ...this.mandate(context), maxExposure })[0];
  }

  private wholeAdvice(mustBeFlat: boolean): number {
    if (mustBeFlat) return DIRECTIONS.cash;
    const standing = Math.sign(this.standing);
    const { columns, history } = this;
    const settings = this.settings.signals;
    const { threshold, cashBelowThreshold } = settings.accuracyFilter;
    if (this.filter && !this.filter.reaches(threshold)) {
      return advise(0, standing, { allowShort: settings.allowShort, cashOutsideRange: cashBelowThreshold });
    }
    const bar = history.lastBar;
    const asked = columns.rulePosition.at(bar);
    if (!Number.isNaN(asked)) return settings.allowShort ? asked : Math.max(0, asked);
    const call = forecastDirection(columns.forecast.at(bar), columns.close.at(bar), settings.significantRange);
    return advise(call || 0, standing, settings);
  }
}
