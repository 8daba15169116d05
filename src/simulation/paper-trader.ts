import * as z from 'zod/mini';
import type { CalendarPoint } from '../core/calendar/calendar-view.js';
import { type TradingHoursSettings, tradingHoursSettings } from '../core/calendar/settings.js';
import { calendarState, TradingCalendar } from '../core/calendar/trading-calendar.js';
import type { Column, History } from '../core/history.js';
import { NoticeLog, noticeLogState } from '../core/notice-log.js';
import { optional, real } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import { forecastColumnOf } from '../forecast/forecast-sources.js';
import { type SignalSettings, signalSettings } from '../signals/settings.js';
import { type Signal, signalOf } from '../signals/signal.js';
import { SignalGenerator, signalGeneratorState } from '../signals/signal-generator.js';
import { type SizingSettings, sizingSettings } from '../signals/sizing/settings.js';
import { type Prices, pricesIn } from './fill-loop.js';
import { type SimulatorSettings, simulatorSettings } from './settings.js';
import { simulatorState, TradingSimulator } from './trading-simulator.js';
import { mayCostMore, tradingTerms } from './trading-terms.js';
import type { SimulatorStart, SimulatorView, TradingView } from './trading-view.js';

/** To be spread into the model's settings. */
export const tradingSettings = {
  signals: signalSettings,
  sizing: sizingSettings,
  simulator: simulatorSettings,
  tradingHours: tradingHoursSettings,
};

export interface TradingSettings {
  readonly signals: SignalSettings;
  readonly sizing: SizingSettings;
  readonly simulator: SimulatorSettings;
  readonly tradingHours: TradingHoursSettings;
}

const point = z.strictObject({ bar: count, time: z.number(), tradingDays: z.number(), tradingTime: z.number() });

export const paperTraderState = z.strictObject({
  modelStart: z.nullable(point),
  simulatorStart: z.nullable(
    z.strictObject({ ...point.shape, utcOffset: z.number(), close: real({ above: 0 }), capital: real({ above: 0 }) }),
  ),
  calendar: calendarState,
  signals: signalGeneratorState,
  simulator: simulatorState,
  log: noticeLogState,
  lacksFilterSource: optional(z.boolean()),
});

/**
 * Everything that follows from a forecast: the calendar, the signal and the simulated trade. It reads bars and forecasts
 * from history and writes its own columns there. For every bar, call `mark` and then `act`.
 */
export class PaperTrader {
  readonly view: TradingView;
  readonly log = new NoticeLog();
  private readonly calendar: TradingCalendar;
  private readonly signals: SignalGenerator;
  private readonly simulator: TradingSimulator;
  private readonly prices: Prices;
  private readonly forecasts: Column;
  private modelStart: CalendarPoint | undefined;
  private simulatorStart: SimulatorStart | undefined;
  private lacksFilterSource = false;

  constructor(
    private readonly history: History,
    private settings: TradingSettings,
  ) {
    this.calendar = new TradingCalendar(history, this.log, settings.tradingHours);
    this.signals = new SignalGenerator(history, settings.signals, settings.sizing);
    this.simulator = new TradingSimulator(history, this.log, settings.simulator);
    this.prices = pricesIn(history);
    this.forecasts = history.column('forecast');
    this.view = this.createView();
  }

  /** The standing signal. */
  get position(): Signal {
    return signalOf(this.signals.standing) ?? 'cash';
  }

  /** Takes in the newest bar, once history holds its time, utcOffset, open and close. */
  mark(): void {
    this.calendar.observe();
    this.simulator.mark(this.signals.standing);
    this.signals.mark();
  }

  /** Gives the new signal, if any, and trades, once history holds the newest bar's forecasts. */
  act(): Signal | undefined {
    const bar = this.history.lastBar;
    if (!this.modelStart) {
      if (Number.isNaN(this.forecasts.at(bar))) return undefined;
      this.modelStart = this.calendar.pointAt(bar);
    }
    this.watchFilterSource(bar);
    const { signals, simulator } = this.settings;
    const mustBeFlat = signals.cashAtClose && this.calendar.closesSession(bar);
    const signal = this.signals.generate(mustBeFlat, () =>
      tradingTerms(this.prices, bar, this.prices.close.at(bar - 1), simulator, this.calendar.barsPer('year')),
    );
    if (!this.simulatorStart && simulator.enabled && bar >= simulator.startBar) this.startSimulator(bar);
    this.simulator.act(this.signals.standing, mustBeFlat);
    return signalOf(signal);
  }

  /** The settings apply from the next bar on. */
  configure(settings: TradingSettings): void {
    if (mayCostMore(settings.simulator, this.settings.simulator)) this.signals.forgetEvidence();
    this.settings = settings;
    this.calendar.configure(settings.tradingHours);
    this.signals.configure(settings.signals, settings.sizing);
    this.simulator.settings = settings.simulator;
  }

  /** The columns are saved with history, and the settings by whoever owns them. */
  saveState(): z.infer<typeof paperTraderState> {
    return {
      modelStart: this.modelStart ?? null,
      simulatorStart: this.simulatorStart ?? null,
      calendar: this.calendar.saveState(),
      signals: this.signals.saveState(),
      simulator: this.simulator.saveState(),
      log: this.log.saveState(),
      lacksFilterSource: this.lacksFilterSource,
    };
  }

  loadState(state: z.infer<typeof paperTraderState>): void {
    this.modelStart = state.modelStart ?? undefined;
    this.simulatorStart = state.simulatorStart ?? undefined;
    this.calendar.loadState(state.calendar);
    this.signals.loadState(state.signals);
    this.simulator.loadState(state.simulator);
    this.log.loadState(state.log);
    this.lacksFilterSource = state.lacksFilterSource ?? false;
  }

  /** A change of the source, or of what the engine works out, can take it away at any bar. */
  private watchFilterSource(bar: number): void {
    const { enabled, source } = this.settings.signals.accuracyFilter;
    const wasMissing = this.lacksFilterSource;
    this.lacksFilterSource = enabled && Number.isNaN(this.history.column(forecastColumnOf(source)).at(bar));
    if (wasMissing || !this.lacksFilterSource) return;
    const message = `The accuracy filter scores "${source}", which is not worked out, so no forecast will give a signal. Set signals.accuracyFilter.source to "forecast".`;
    this.log.add({ bar, time: this.history.column('time').at(bar), code: 'FILTER_SOURCE_MISSING', message });
  }

  private startSimulator(bar: number): void {
    this.simulator.start();
    this.simulatorStart = {
      ...this.calendar.pointAt(bar),
      utcOffset: this.history.column('utcOffset').at(bar) || 0,
      close: this.history.column('close').at(bar),
      capital: this.settings.simulator.startCapital,
    };
  }

  private createView(): TradingView {
    const trader = this;
    const simulator: SimulatorView = {
      get start() {
        return trader.simulatorStart;
      },
      get isOn() {
        return trader.simulator.isOn;
      },
      get ruinBar() {
        return trader.simulator.ruinBar;
      },
      get trades() {
        return trader.simulator.tradeList.trades;
      },
    };
    return {
      columns: { ...this.signals.columns, ...this.simulator.columns },
      simulator,
      calendar: this.calendar,
      log: this.log,
      get settings() {
        return trader.settings;
      },
      get sizingBasis() {
        return trader.signals.sizingBasis(trader.calendar.barsPer('year'));
      },
      get modelStart() {
        return trader.modelStart;
      },
    };
  }
}
