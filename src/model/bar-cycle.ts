import * as z from 'zod/mini';
import { type Bar, formatWallTime, MAX_CUSTOM_INPUTS, wallClock } from '../core/bar.js';
import { type History, historyState } from '../core/history.js';
import { NoticeLog, noticeLogState } from '../core/notice-log.js';
import type { UserSeries } from '../dataseries/series-access.js';
import { finite } from '../dataseries/series-definition.js';
import { SeriesRegistry, seriesRegistryState } from '../dataseries/series-registry.js';
import { noteOddBar } from '../forecast/bar-notices.js';
import { completeQuote } from '../forecast/bar-record.js';
import { checkBar } from '../forecast/check-bar.js';
import type { ForecastEngine } from '../forecast/forecast-engine.js';
import type { Outlook, OutlookRequest } from '../forecast/outlook/outlook.js';
import { modelOutlook } from '../forecast/outlook/security-outlook.js';
import { RiskForecaster, riskState } from '../forecast/risk/risk-forecaster.js';
import { type Signal, signalOf } from '../signals/signal.js';
import { SignalGenerator, signalGeneratorState } from '../signals/signal-generator.js';
import { assertLimitsApply } from '../signals/sizing/settings.js';
import { assertTermsApply, symbolOfModel } from '../simulation/account-rules.js';
import { checkAccount, checkQuantity, type OrderPlan } from '../simulation/orders.js';
import { PaperTrader, paperTraderState } from '../simulation/paper-trader.js';
import { noteMissingInputs } from './rule-notices.js';
import { StepGuard } from './run-guard.js';
import { changeSettings, type ResolvedSettings, type Settings, withCashRate } from './settings.js';
import { SettingsHistory, settingsHistoryState } from './settings-history.js';

/** What a bar led to. */
export interface StepResult {
  /** The price expected at the next close; undefined during warm-up. */
  forecast: number | undefined;
  /** The chance that the next close is higher. Only while the consensus is worked out. */
  riseProbability: number | undefined;
  /** The new signal, if this bar gave one. */
  signal: Signal | undefined;
  /** The standing signal: `cash` until the first is given. */
  position: Signal;
  /** The next bar's expected return, as a fraction and not rounded to a tick; undefined during warm-up. */
  expectedReturn: number | undefined;
  /** The forecast standard deviation of the next bar's log return; undefined during warm-up. */
  volatility: number | undefined;
  /** The next close lies between these prices nine times in ten; undefined during warm-up. */
  interval: { low: number; high: number } | undefined;
  /**
   * The advised position as a fraction of wealth: from −1 to 1, unless leverage is allowed. It changes only when a trade is advised. Without sizing
   * it is `position` as 1, 0 or −1. Undefined during warm-up.
   */
  exposure: number | undefined;
  /** Whether the simulator trades on this bar's advice. To follow it, place `orders` whenever this is true. */
  isTradeDue: boolean;
}

export const barCycleState = z.strictObject({
  history: historyState,
  customNames: z.optional(z.array(z.string()).check(z.maxLength(MAX_CUSTOM_INPUTS))),
  /** Null in a model from format 1, which learns its risk from its history when it is opened. */
  risk: z.nullable(riskState),
  signals: signalGeneratorState,
  trading: paperTraderState,
  log: noticeLogState,
  series: seriesRegistryState,
  settingChanges: settingsHistoryState,
});

/** The bar cycle around an engine: checks, history, signals, the simulator and the series. */
export class BarCycle<Engine extends ForecastEngine<ResolvedSettings> = ForecastEngine<ResolvedSettings>> {
  readonly history: History;
  readonly trading: PaperTrader;
  readonly series: SeriesRegistry;
  readonly settingsHistory = new SettingsHistory();
  private readonly signals: SignalGenerator;
  private readonly risk = new RiskForecaster();
  /** Whether an ensemble steps it, so that its user may not. */
  isMember = false;
  private readonly guard = new StepGuard();

  constructor(
    public settings: ResolvedSettings,
    readonly engine: Engine,
    userSeries?: readonly UserSeries[],
  ) {
    assertLimitsApply(settings.sizing);
    assertTermsApply(settings);
    this.history = engine.record.history;
    const log = new NoticeLog();
    this.signals = new SignalGenerator(this.history, log, settings);
    this.trading = new PaperTrader(this.history, log, this.signals, settings);
    this.series = new SeriesRegistry(
      { engine: engine.view, trading: this.trading.view, geneNames: engine.geneNames },
      userSeries,
    );
  }

  step(bar: Bar): StepResult {
    const { engine, trading } = this;
    this.guard.admit('step');
    const context = engine.record.nextBarContext(this.settings.skipNonPositive);
    if (!checkBar(bar, context)) return this.skip(bar);
    try {
      this.guard.phase = 'computing';
      const quote = completeQuote(bar);
      engine.record.append(bar, quote);
      noteOddBar(bar, context.number, context.previousTime, trading.log);
      trading.mark();
      this.risk.observe(wallClock(bar), quote);
      engine.step(bar, quote, this.risk.volatility);
      engine.record.recordRisk(this.risk);
      if (engine.view.start?.bar === context.number) {
        const at = { bar: context.number, time: bar.time };
        noteMissingInputs(trading.log, at, this.settings, { names: engine.record.customNames, idles: false });
      }
      trading.act();
      const failure = engine.takeFailure();
      const result = this.lastResult();
      this.guard.phase = 'notifying';
      this.series.afterBar();
      if (failure) throw failure;
      return result;
    } finally {
      this.guard.phase = 'idle';
    }
  }

  lastResult(): StepResult {
    const { lastBar } = this.history;
    const { forecast, riseProbability, expectedReturn, volatility, intervalLow, intervalHigh } =
      this.engine.record.columns;
    const hasRisk = !Number.isNaN(volatility.at(lastBar));
    const exposure = this.trading.view.columns.standingSignal.at(lastBar);
    return {
      forecast: forecast.at(lastBar) || undefined,
      riseProbability: riseProbability.at(lastBar) || undefined,
      signal: signalOf(this.trading.view.columns.signal.at(lastBar)),
      position: signalOf(this.signals.standing) ?? 'cash',
      expectedReturn: finite(expectedReturn.at(lastBar)),
      volatility: finite(volatility.at(lastBar)),
      interval: hasRisk ? { low: intervalLow.at(lastBar), high: intervalHigh.at(lastBar) } : undefined,
      exposure: finite(exposure),
      isTradeDue: this.trading.isTradeDue,
    };
  }

  outlook(request: OutlookRequest): Outlook | undefined {
    this.guard.admit('outlook');
    return modelOutlook(this.engine.record, this.risk, this.settings.forecast.horizon, request);
  }

  orders(account: unknown): OrderPlan {
    this.guard.admit('orders');
    const { holdings = 0, cash } = checkAccount(account, z.optional(z.unknown()));
    const quantity = checkQuantity(holdings, '');
    const [security] = this.signals.securities;
    const weight = security.advice.at(this.history.lastBar);
    const plan = this.trading.orders(Number.isNaN(weight) ? [] : [{ security, quantity, weight }], cash);
    for (const order of plan.orders) order.symbol = symbolOfModel(this.settings);
    return plan;
  }

  configure(changes: Settings): void {
    this.guard.admit('configure');
    const withRate = withCashRate(this.settings, changes);
    if (withRate) {
      this.settings = withRate;
      this.trading.changeCashRate(withRate);
      this.engine.changeCashRate?.(withRate.simulator.cashRate);
      return;
    }
    const settings = changeSettings(this.settings, changes);
    assertLimitsApply(settings.sizing);
    assertTermsApply(settings);
    this.engine.configure(settings);
    this.trading.configure(settings);
    this.signals.configure(settings);
    this.settingsHistory.record(this.history.lastBar, this.settings, settings);
    this.settings = settings;
  }

  /** Without the settings and the engine's own state. */
  saveState(): z.infer<typeof barCycleState> {
    this.guard.admit('snapshot');
    const { customNames } = this.engine.record;
    return {
      history: this.history.saveState(),
      ...(customNames.length > 0 && { customNames: [...customNames] }),
      risk: this.risk.saveState(),
      signals: this.signals.saveState(),
      trading: this.trading.saveState(),
      log: this.trading.log.saveState(),
      series: this.series.saveState(),
      settingChanges: this.settingsHistory.changes,
    };
  }

  /** `loadEngine` is called once history is in place, and before anything reads the engine. */
  loadState(settings: ResolvedSettings, state: z.infer<typeof barCycleState>, loadEngine: () => void): void {
    const { history, trading, series, settingChanges } = state;
    this.settings = settings;
    this.settingsHistory.changes = settingChanges;
    this.history.loadState(history);
    this.engine.record.customNames.push(...(state.customNames ?? []));
    if (state.risk) this.risk.loadState(state.risk);
    else this.engine.record.replay((wallTime, quote) => this.risk.observe(wallTime, quote));
    loadEngine();
    this.signals.loadState(state.signals);
    this.trading.loadState(trading);
    this.trading.log.loadState(state.log);
    this.series.loadState(series);
  }

  private skip(bar: Bar): StepResult {
    const message = `The bar of ${formatWallTime(wallClock(bar))} was skipped: it has a price of zero or less.`;
    this.trading.log.add({ bar: this.history.lastBar, time: bar.time, code: 'BAR_SKIPPED', message });
    return { ...this.lastResult(), signal: undefined, isTradeDue: false };
  }
}
