import type { Bar } from '../core/bar.js';
import type { TradingHours } from '../core/calendar/calendar-view.js';
import { displayed } from '../core/display.js';
import { AdaptiveMarketError } from '../core/errors.js';
import type { Column } from '../core/history.js';
import type { Notice, NoticeLogView } from '../core/notice-log.js';
import { type AgentMeasureName, measureAgents } from '../dataseries/catalogue/agent-measures.js';
import { computeOverview } from '../dataseries/overview/compute-overview.js';
import type { PerformanceOptions, PerformanceOverview } from '../dataseries/overview/performance-overview.js';
import { wallTimeAt } from '../dataseries/period.js';
import type { SeriesAccess } from '../dataseries/series-access.js';
import type { BarRecord } from '../forecast/bar-record.js';
import { checkOutlookRequest, type Outlook, type OutlookOptions } from '../forecast/outlook/outlook.js';
import type { QuoteInput } from '../quotes/quote-source.js';
import type { OrderPlan } from '../simulation/orders.js';
import type { Trade } from '../simulation/trade-list.js';
import type { TradingView } from '../simulation/trading-view.js';
import { computeVerdict } from '../verdict/compute-verdict.js';
import type { Verdict, VerdictOptions, VerdictView } from '../verdict/verdict.js';
import type { BarCycle, StepResult } from './bar-cycle.js';
import { forecasterDisplay, overviewDisplay, verdictDisplay } from './displays.js';
import type { FileNotes } from './file-notes.js';
import { type RunOptions, runBars } from './run-bars.js';
import { RunGuard } from './run-guard.js';
import type { ResolvedSettings, Settings } from './settings.js';
import type { SettingChange } from './settings-history.js';
import { packSnapshot } from './snapshot/container.js';
import type { SnapshotDocument } from './snapshot/document.js';

/**
 * What a `Model` and an `Ensemble` have in common: bars go in, and forecasts, signals and series come out. Use it as a
 * type or with `instanceof`; it is not meant to be extended.
 */
export abstract class Forecaster<Result extends StepResult = StepResult> implements SeriesAccess {
  /** A series' value at the last bar; undefined where it has none. */
  readonly value: SeriesAccess['value'];
  /** A series' past values, oldest first. */
  readonly history: SeriesAccess['history'];
  /** Several series as plain records, one for each bar. */
  readonly table: SeriesAccess['table'];
  /** Calls a listener with a series' value after each bar, until the returned function is called. */
  readonly subscribe: SeriesAccess['subscribe'];
  /** The catalogue of series. */
  readonly series: SeriesAccess['series'];
  /**
   * For src/model alone.
   * @internal
   */
  readonly cycle!: BarCycle;
  readonly #fileNotes: FileNotes = {};
  readonly #runGuard = new RunGuard();

  /** @internal */
  protected constructor(cycle: BarCycle) {
    const { series } = cycle;
    // Not enumerable, so that logging a model in a notebook does not print its insides.
    Object.defineProperty(this, 'cycle', { value: cycle, enumerable: false });
    this.value = series.value.bind(series);
    this.history = series.history.bind(series);
    this.table = series.table.bind(series);
    this.subscribe = series.subscribe.bind(series);
    this.series = series.series;
    displayed<Forecaster>(this, forecasterDisplay);
  }

  /** The settings in force, with every default filled in. Frozen: use `configure` to change them. */
  get settings(): ResolvedSettings {
    return this.cycle.settings;
  }

  /** The seed that was given or drawn. */
  get seed(): number {
    return this.settings.seed;
  }

  /** How many bars it has taken, warm-up included. */
  get barCount(): number {
    return this.cycle.history.lastBar;
  }

  /** The time of the last bar, in epoch milliseconds; undefined before the first. */
  get lastTime(): number | undefined {
    return this.barCount > 0 ? this.cycle.engine.record.columns.time.at(this.barCount) : undefined;
  }

  /** When the bar that the forecast speaks of is due, in epoch milliseconds. Holidays are not foreseen. */
  get nextTime(): number | undefined {
    return this.cycle.trading.view.calendar.nextBarTime;
  }

  /** What the last bar led to. */
  get latest(): Result {
    return this.resultOf(this.cycle.lastResult());
  }

  /** Takes the bar that just closed. A bar that is refused changes nothing. */
  step(bar: Bar): Result {
    this.#refuseIfMember('step');
    this.#runGuard.admit('step');
    return this.resultOf(this.cycle.step(bar));
  }

  /** Steps through bars, letting the event loop turn, and gives what the last one led to: with none, no new signal or trade. */
  async run(bars: QuoteInput, options?: RunOptions): Promise<Result> {
    this.#refuseIfMember('run');
    const { barCount } = this;
    await runBars<Bar>(this.#runGuard, (bar) => this.step(bar), bars, options);
    return this.barCount > barCount ? this.latest : { ...this.latest, signal: undefined, isTradeDue: false };
  }

  /** Changes the given settings from the next bar on, and leaves the rest. A refused change changes nothing. */
  configure(changes: Settings): void {
    this.#refuseIfMember('configure');
    this.cycle.configure(changes);
  }

  /**
   * What takes your own account to the advice at the last close. `holdings` are shares or contracts, negative for a
   * short. There are no orders during warm-up. Asking changes nothing.
   */
  orders(account: { holdings?: number; cash?: number }): OrderPlan {
    return this.cycle.orders(account);
  }

  /** The last 10,000 changes of a setting, oldest first. */
  settingChanges(): SettingChange[] {
    return structuredClone(this.cycle.settingsHistory.changes);
  }

  /** Its whole state, for `restore`. Listeners are not part of it, nor is the code of your own genes and series. */
  // Spelled so, it is `Uint8Array<ArrayBuffer>`, which a Blob takes, and older TypeScript can still read it.
  snapshot(): ReturnType<Uint8Array['slice']> {
    return packSnapshot(this.toDocument());
  }

  /** The simulator's closed trades that are still in history, oldest first. */
  trades(): Trade[] {
    return structuredClone(this.cycle.trading.view.simulator.trades.filter(({ exitBar }) => exitBar >= this.firstBar));
  }

  /** The last 1,000 notices, such as a missing quote, oldest first. */
  notices(): Notice[] {
    return structuredClone(this.cycle.trading.log.notices);
  }

  /** The trading hours of intraday bars and each change of them, oldest first: the last are the present ones. */
  tradingHours(): TradingHours[] {
    return [...this.cycle.trading.view.calendar.hoursHistory];
  }

  /** The simulator's returns, risk and trades beside buy-and-hold; undefined for a period before its start. */
  performance(options?: PerformanceOptions): PerformanceOverview | undefined {
    const overview = computeOverview(this.cycle.series.view, options);
    return overview && displayed(overview, overviewDisplay);
  }

  /** The expected return, volatility and range of prices from 1 to 250 bars ahead; undefined during warm-up. */
  outlook(bars: number, options?: OutlookOptions): Outlook | undefined {
    return this.cycle.outlook(checkOutlookRequest(bars, options));
  }

  /** Whether the forecasts so far show skill, beside trivial rivals over the same bars and costs. */
  verdict(options?: VerdictOptions): Verdict {
    return displayed(computeVerdict(this.verdictView, options), verdictDisplay);
  }

  // What follows is all that the package's own files, pages and commands may read beyond the public members.

  /** @internal */
  get fileNotes(): FileNotes {
    return this.#fileNotes;
  }

  /**
   * The bars and forecasts in history.
   * @internal
   */
  get record(): BarRecord {
    return this.cycle.engine.record;
  }

  /**
   * The oldest bar in history.
   * @internal
   */
  get firstBar(): number {
    return this.cycle.history.firstBar;
  }

  /**
   * The signals, the simulator and the calendar.
   * @internal
   */
  get trading(): TradingView {
    return this.cycle.trading.view;
  }

  /** @internal */
  get noticeLog(): NoticeLogView {
    return this.cycle.trading.log;
  }

  /** @internal */
  get verdictView(): VerdictView {
    const { firstBar, barCount: lastBar, record, cycle } = this;
    const { forecast, market, population } = this.settings;
    const auction = { agents: population.size, tickSize: market.tickSize, volumes: this.marketVolumes };
    return {
      firstBar,
      lastBar,
      columns: record.columns,
      trading: cycle.trading.view,
      settingChanges: cycle.settingsHistory.changes,
      auction: market.enabled && forecast.source !== 'consensus' && !forecast.rule ? auction : undefined,
    };
  }

  /**
   * A bar's time on the market's wall clock; NaN for a bar that is not in history.
   * @internal
   */
  wallTimeAt(bar: number): number {
    return bar >= this.firstBar && bar <= this.barCount ? wallTimeAt(this.record, bar) : Number.NaN;
  }

  /**
   * The series `agent.<measure>` for every slot at once. Empty during warm-up, and for an ensemble.
   * @internal
   */
  measureAgents(measure: AgentMeasureName): Float64Array {
    return measureAgents(this.cycle.series.view, measure);
  }

  /**
   * It holds live arrays: pack it before the next step.
   * @internal
   */
  abstract toDocument(): SnapshotDocument;

  /**
   * That of each virtual market behind the forecast.
   * @internal
   */
  protected get marketVolumes(): Column[] {
    return [this.record.columns.marketVolume];
  }

  /** @internal */
  protected abstract resultOf(result: StepResult): Result;

  #refuseIfMember(method: string): void {
    if (!this.cycle.isMember) return;
    throw new AdaptiveMarketError(
      'MODEL_IS_MEMBER',
      `${method} was called on a member of an ensemble, which would put it out of step. Call it on the ensemble, or on Model.restore(member.snapshot()).`,
    );
  }
}
