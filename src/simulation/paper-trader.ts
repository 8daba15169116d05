import { mean } from 'simple-statistics';
import * as z from 'zod/mini';
import type { CalendarPoint } from '../core/calendar/calendar-view.js';
import { type TradingHoursSettings, tradingHoursSettings } from '../core/calendar/settings.js';
import { calendarState, TradingCalendar } from '../core/calendar/trading-calendar.js';
import type { History } from '../core/history.js';
import { NoticeLog } from '../core/notice-log.js';
import { real } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import type { AdviceSettings, Adviser, Prices } from '../signals/adviser.js';
import { signalSettings } from '../signals/settings.js';
import { sizingSettings } from '../signals/sizing/settings.js';
import { type SimulatorSettings, simulatorSettings } from './settings.js';
import { Simulator, simulatorState } from './simulator.js';
import { lastBarOf, tradedBar, transactionCost } from './traded-bar.js';
import type { SimulatorStart, SimulatorView, TradingView } from './trading-view.js';

/** To be spread into the model's settings. */
export const tradingSettings = {
  signals: signalSettings,
  sizing: sizingSettings,
  simulator: simulatorSettings,
  tradingHours: tradingHoursSettings,
};

export interface TradingSettings extends AdviceSettings {
  readonly simulator: SimulatorSettings;
  readonly tradingHours: TradingHoursSettings;
}

const point = z.strictObject({ bar: count, time: z.number(), tradingDays: z.number(), tradingTime: z.number() });

export const paperTraderState = z.strictObject({
  modelStart: z.nullable(point),
  simulatorStart: z.nullable(
    z.strictObject({ ...point.shape, utcOffset: z.number(), close: real({ above: 0 }), capital: real({ above: 0 }) }),
  ),
  /** Null in a portfolio from format 2, which learns its calendar from its history when it is opened. */
  calendar: z.nullable(calendarState),
  simulator: simulatorState,
});

const isPortfolio = ({ weights }: TradingSettings) => weights !== undefined;
const rulesOf = (settings: TradingSettings) => ({ ...settings.simulator, rebalances: isPortfolio(settings) });

/**
 * The path from forecasts to an account, for one security or many. It reads bars and forecasts from history and writes
 * its own columns there. For every bar, call `mark` before the forecast is made and `act` after it.
 */
export class PaperTrader {
  readonly view: TradingView;
  readonly simulator: Simulator;
  private readonly calendar: TradingCalendar;
  private modelStart: CalendarPoint | undefined;
  private simulatorStart: SimulatorStart | undefined;

  constructor(
    private readonly history: History,
    readonly log: NoticeLog,
    private readonly adviser: Adviser,
    private settings: TradingSettings,
  ) {
    // A portfolio's bars are those of several markets, so a gap between them is no missing quote.
    this.calendar = new TradingCalendar(history, isPortfolio(settings) ? new NoticeLog() : log, settings.tradingHours);
    this.simulator = new Simulator(history, log, adviser, rulesOf(settings));
    this.view = this.createView();
  }

  /** Places the newest bar in time, fills earlier orders and values the account. */
  mark(): void {
    this.calendar.observe();
    this.simulator.mark();
  }

  /** Has the policy advise weights, and the account follow them. */
  act(): void {
    const { adviser, calendar, history, settings } = this;
    const bar = history.lastBar;
    const mustBeFlat = settings.signals.cashAtClose && calendar.closesSession(bar);
    adviser.advise({ mustBeFlat, barsPerYear: calendar.barsPer('year'), tradedBar: this.tradedBar });
    if (!this.modelStart && !adviser.hasForecasts) return;
    this.modelStart ??= calendar.pointAt(bar);
    if (!this.simulatorStart && settings.simulator.enabled && bar >= settings.simulator.startBar) this.startSimulator();
    this.simulator.act(mustBeFlat);
  }

  /** The settings apply from the next bar on. */
  configure(settings: TradingSettings): void {
    this.chargeEvidence(this.settings, settings);
    this.settings = settings;
    this.calendar.configure(settings.tradingHours);
    this.simulator.configure(rulesOf(settings));
  }

  /** The columns are saved with history, and the adviser, the log and the settings by whoever owns them. */
  saveState(): z.infer<typeof paperTraderState> {
    return {
      modelStart: this.modelStart ?? null,
      simulatorStart: this.simulatorStart ?? null,
      calendar: this.calendar.saveState(),
      simulator: this.simulator.saveState(),
    };
  }

  loadState({ modelStart, simulatorStart, calendar, simulator }: z.infer<typeof paperTraderState>): void {
    this.modelStart = modelStart ?? undefined;
    this.simulatorStart = simulatorStart ?? undefined;
    this.simulator.loadState(simulator);
    if (calendar) {
      this.calendar.loadState(calendar);
      return;
    }
    this.history.revisit(() => this.calendar.observe());
    for (const start of [modelStart, simulatorStart])
      if (start && start.bar >= this.history.firstBar) Object.assign(start, this.calendar.pointAt(start.bar));
  }

  private readonly tradedBar = (_symbol: string, prices: Prices) =>
    tradedBar(prices, this.history, this.settings.simulator);

  /** A gain that was shown under the costs and fills before may be none under the new ones. */
  private chargeEvidence(before: TradingSettings, after: TradingSettings): void {
    const paperAccounts = this.adviser.policy?.paperAccounts;
    if (!paperAccounts) return;
    const { firstBar, lastBar: bar } = this.history;
    const { trust } = paperAccounts;
    const rises = this.adviser.securities.flatMap(({ prices, advice }) => {
      const [was, is] = [before, after].map(({ simulator }) =>
        transactionCost(prices, lastBarOf(prices, bar, firstBar), simulator),
      );
      return Number.isNaN(advice.at(bar))
        ? []
        : [{ cost: is.cost - was.cost || 0, fixedCost: is.fixedCost - was.fixedCost }];
    });
    if (rises.length === 0) return;
    const extra = {
      cost: mean(rises.map(({ cost }) => cost)),
      fixedCost: mean(rises.map(({ fixedCost }) => fixedCost)),
    };
    paperAccounts.charge(after.simulator.fill === before.simulator.fill ? extra : undefined);
    if (trust === 0 || paperAccounts.trust > 0) return;
    const message =
      'Under the new costs or fills the forecasts have not been shown to pay, so the advice is neutral until they have.';
    this.log.add({ bar, time: this.history.column('time').at(bar), code: 'TRUST_LOST', message });
  }

  private startSimulator(): void {
    const { history } = this;
    this.simulator.start();
    this.simulatorStart = {
      ...this.calendar.pointAt(history.lastBar),
      utcOffset: history.column('utcOffset').at(history.lastBar) || 0,
      close: history.column('close').at(history.lastBar),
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
        return trader.simulator.trades;
      },
    };
    return {
      columns: { ...this.history.columnsOf(['signal', 'standingSignal']), ...this.simulator.columns },
      simulator,
      calendar: this.calendar,
      log: this.log,
      get settings() {
        return trader.settings;
      },
      get sizingBasis() {
        return trader.adviser.sizingBasis?.(trader.calendar.barsPer('year'));
      },
      get modelStart() {
        return trader.modelStart;
      },
    };
  }
}
