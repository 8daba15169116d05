import * as z from 'zod';
import { DAY, MINUTE } from '../../src/core/bar.js';
import { History } from '../../src/core/history.js';
import { NoticeLog } from '../../src/core/notice-log.js';
import { SettingsHistory } from '../../src/model/settings-history.js';
import { signalOf } from '../../src/signals/signal.js';
import { SignalGenerator, signalGeneratorState } from '../../src/signals/signal-generator.js';
import { PaperTrader, paperTraderState, tradingSettings } from '../../src/simulation/paper-trader.js';

export const tradingSchema = z.strictObject(tradingSettings);
export const MONDAY = Date.UTC(2021, 0, 4);

/** A paper trader whose forecasts are given by the test instead of by agents. */
export class TradingRig {
  history;
  system;
  signals;
  settings;
  settingsHistory = new SettingsHistory();

  constructor(settings = {}, capacity = 100_000) {
    this.settings = tradingSchema.parse(settings);
    this.history = new History(capacity);
    const log = new NoticeLog();
    this.signals = new SignalGenerator(this.history, log, this.settings);
    this.system = new PaperTrader(this.history, log, this.signals, this.settings);
  }

  get view() {
    return this.system.view;
  }

  get position() {
    return signalOf(this.signals.standing);
  }

  get verdictView() {
    const { firstBar, lastBar } = this.history;
    const names = [
      'time',
      'utcOffset',
      'open',
      'high',
      'low',
      'close',
      'bid',
      'ask',
      'forecast',
      'expectedReturn',
      'priorReturn',
      'rulePosition',
      'volatility',
      'marketPrice',
    ];
    const columns = Object.fromEntries(names.map((name) => [name, this.history.column(name)]));
    return { firstBar, lastBar, columns, trading: this.view, settingChanges: this.settingsHistory.changes };
  }

  /** Bars are a day apart unless they have a time. Fields beyond the bar's own are forecast columns. */
  step({ time = MONDAY + this.history.lastBar * DAY, utcOffset = 0, close = 100, open = close, ...forecasts }) {
    this.history.advance();
    this.set({ time, utcOffset, open, close });
    this.system.mark();
    this.set(forecasts);
    this.system.act();
    return signalOf(this.view.columns.signal.at(this.history.lastBar));
  }

  run(bars) {
    return bars.map((bar) => this.step(bar));
  }

  configure(settings) {
    const before = this.settings;
    this.settings = tradingSchema.parse(settings);
    this.settingsHistory.record(this.history.lastBar, before, this.settings);
    this.system.configure(this.settings);
    this.signals.configure(this.settings);
  }

  valuesOf(name) {
    return Array.from({ length: this.history.lastBar }, (_, index) => this.view.columns[name].at(index + 1));
  }

  saveState() {
    const parts = { history: this.history, signals: this.signals, system: this.system, log: this.system.log };
    return structuredClone(Object.fromEntries(Object.entries(parts).map(([name, part]) => [name, part.saveState()])));
  }

  restored() {
    const { history, signals, system, log } = this.saveState();
    const copy = new TradingRig(this.settings, this.history.capacity);
    copy.history.loadState(history);
    copy.system.loadState(paperTraderState.parse(system));
    copy.signals.loadState(signalGeneratorState.parse(signals));
    copy.system.log.loadState(log);
    return copy;
  }

  set(values) {
    for (const [name, value] of Object.entries(values)) this.history.column(name).set(value);
  }
}

/** Midnight of each of `count` weekdays. */
export function weekdays(count, from = MONDAY) {
  return Array.from({ length: count }, (_, index) => from + (index + 2 * Math.floor(index / 5)) * DAY);
}

/** On each day, a time every `step` minutes from `first` to `last` (hours, which may be fractional). */
export function sessionTimes(days, first, last, step) {
  const count = Math.round(((last - first) * 60) / step) + 1;
  return days.flatMap((day) => Array.from({ length: count }, (_, index) => day + (first * 60 + index * step) * MINUTE));
}
