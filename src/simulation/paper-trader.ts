import { mean } from 'simple-statistics';
import * as z from 'zod/mini';
import type { CalendarPoint } from '../core/calendar/calendar-view.js';
import { type TradingHoursSettings, tradingHoursSettings } from '../core/calendar/settings.js';
import { calendarState, TradingCalendar } from '../core/calendar/trading-calendar.js';
import type { History, WritableColumn } from '../core/history.js';
import { NoticeLog } from '../core/notice-log.js';
import { real } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import type { Adviser, Prices } from '../signals/adviser.js';
import { signalSettings } from '../signals/settings.js';
import { sizingSettings } from '../signals/sizing/settings.js';
import {
  type AccountRules,
  type AccountSettings,
  accountRules,
  type HoldingTerms,
  isPortfolio,
  termsOf,
} from './account-rules.js';
import { accruedBetween, type Clock } from './interest.js';
import { type HeldSecurity, type OrderPlan, planOrders } from './orders.js';
import { startsPeriod } from './schedule.js';
import { securitiesSettings, simulatorSettings } from './settings.js';
import { Simulator, simulatorState } from './simulator.js';
import { lastBarOf, tradedBar, transactionCost } from './traded-bar.js';
import type { SimulatorStart, SimulatorView, TradingView } from './trading-view.js';

/** To be spread into the model's settings. */
export const tradingSettings = {
  signals: signalSettings,
  sizing: sizingSettings,
  simulator: simulatorSettings,
  securities: securitiesSettings,
  tradingHours: tradingHoursSettings,
};

export interface TradingSettings extends AccountSettings {
  readonly tradingHours: TradingHoursSettings;
}

const point = z.strictObject({ bar: count, time: z.number(), tradingDays: z.number(), tradingTime: z.number() });

export const paperTraderState = z.strictObject({
  modelStart: z.nullable(point),
  simulatorStart: z.nullable(
    z.strictObject({
      ...point.shape,
      utcOffset: z.number(),
      close: real({ above: 0 }),
      capital: real({ above: 0 }),
      cashIndex: real({ above: 0 }),
    }),
  ),
  /** Null in a portfolio from format 2, which learns its calendar from its history when it is opened. */
  calendar: z.nullable(calendarState),
  simulator: simulatorState,
  /** Null in what was saved in format 2. */
  isTradeDue: z.nullable(z.boolean()),
});

/**
 * The path from forecasts to an account, for one security or many. It reads bars and forecasts from history and writes
 * its own columns there. For every bar, call `mark` before the forecast is made and `act` after it.
 */
export class PaperTrader {
  readonly view: TradingView;
  readonly simulator: Simulator;
  /** Whether the account trades on the newest bar's advice. */
  isTradeDue = false;
  private readonly calendar: TradingCalendar;
  private readonly clock: Clock & { cashIndex: WritableColumn };
  private rules: AccountRules;
  private readonly terms = new Map<string, HoldingTerms>();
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
    this.clock = { ...history.columnsOf(['time', 'utcOffset']), cashIndex: history.sparseColumn('cashIndex') };
    this.rules = accountRules(settings);
    this.simulator = new Simulator(history, this.clock, log, adviser, this.rules);
    this.view = this.createView();
  }

  /** Places the newest bar in time, pays interest, fills earlier orders and values the account. */
  mark(): void {
    const { clock, history, rules } = this;
    const bar = history.lastBar;
    this.calendar.observe();
    const index = clock.cashIndex.at(bar - 1) || (rules.cashRate === 0 ? Number.NaN : 1);
    clock.cashIndex.set(index * (1 + accruedBetween(clock, bar - 1, bar, rules.cashRate)));
    this.simulator.mark();
  }

  /** Has the policy advise weights, and the account follow them if a trade is due. */
  act(): void {
    const { adviser, calendar, simulator, rules, tradedBar, termsOf } = this;
    const bar = this.history.lastBar;
    const mustBeFlat = this.settings.signals.cashAtClose && calendar.closesSession(bar);
    adviser.advise({ mustBeFlat, barsPerYear: calendar.barsPer('year'), tradedBar, termsOf });
    if (adviser.hasForecasts) this.modelStart ??= calendar.pointAt(bar);
    const isStarting = this.modelStart && !this.simulatorStart && rules.enabled && bar >= rules.startBar;
    if (isStarting) this.startSimulator();
    const isOnSchedule = isStarting || startsPeriod(this.clock, bar - 1, bar, rules.rebalance);
    const isDue = simulator.act(isOnSchedule, mustBeFlat);
    this.isTradeDue = simulator.isOn ? isDue : this.isAdviceDue(isOnSchedule);
  }

  /** What takes a user's own account to the advice. */
  orders(held: readonly HeldSecurity[], cash: number): OrderPlan {
    return planOrders(held, cash, this.clock, this.history, this.rules);
  }

  /** The settings apply from the next bar on. */
  configure(settings: TradingSettings): void {
    const before = this.rules;
    this.settings = settings;
    this.rules = accountRules(settings);
    this.terms.clear();
    this.chargeEvidence(before);
    this.calendar.configure(settings.tradingHours);
    this.simulator.configure(this.rules);
  }

  /** For settings in which nothing else is new. */
  changeCashRate(settings: TradingSettings): void {
    this.settings = settings;
    this.rules = { ...this.rules, cashRate: settings.simulator.cashRate };
  }

  /** The columns are saved with history, and the adviser, the log and the settings by whoever owns them. */
  saveState(): z.infer<typeof paperTraderState> {
    return {
      modelStart: this.modelStart ?? null,
      simulatorStart: this.simulatorStart ?? null,
      calendar: this.calendar.saveState(),
      simulator: this.simulator.saveState(),
      isTradeDue: this.isTradeDue,
    };
  }

  loadState({ modelStart, simulatorStart, calendar, simulator, isTradeDue }: z.infer<typeof paperTraderState>): void {
    this.modelStart = modelStart ?? undefined;
    this.simulatorStart = simulatorStart ?? undefined;
    this.simulator.loadState(simulator);
    this.isTradeDue = isTradeDue ?? this.isAdviceDue(true);
    if (calendar) {
      this.calendar.loadState(calendar);
      return;
    }
    this.history.revisit(() => this.calendar.observe());
    for (const start of [modelStart, simulatorStart])
      if (start && start.bar >= this.history.firstBar) Object.assign(start, this.calendar.pointAt(start.bar));
  }

  private readonly termsOf = (symbol: string): HoldingTerms => {
    if (!this.terms.has(symbol)) this.terms.set(symbol, termsOf(this.rules, symbol));
    return this.terms.get(symbol) as HoldingTerms;
  };

  private readonly tradedBar = (symbol: string, prices: Prices) =>
    tradedBar(prices, this.history, this.clock, this.termsOf(symbol), this.rules);

  /** While the simulator is not on, there is no drift to go by: a trade is due for first advice, new advice or a new period. */
  private isAdviceDue(isOnSchedule: boolean): boolean {
    const bar = this.history.lastBar;
    return this.adviser.securities.some(({ advice }) => {
      const [before, now] = [advice.at(bar - 1), advice.at(bar)];
      if (this.rules.rebalance === 'bar') return (now || 0) !== (before || 0);
      return !Number.isNaN(now) && (isOnSchedule || Number.isNaN(before));
    });
  }

  /** A gain that was shown under the costs and fills before may be none under the new ones. */
  private chargeEvidence(before: AccountRules): void {
    const paperAccounts = this.adviser.policy?.paperAccounts;
    if (!paperAccounts) return;
    const { firstBar, lastBar: bar } = this.history;
    const { trust } = paperAccounts;
    const advised = this.adviser.securities.filter(({ advice }) => !Number.isNaN(advice.at(bar)));
    const rises = advised.map(({ symbol, prices }) => {
      const [was, is] = [before, this.rules].map((rules) =>
        transactionCost(prices, lastBarOf(prices, bar, firstBar), termsOf(rules, symbol), rules),
      );
      return { cost: is.cost - was.cost || 0, fixedCost: is.fixedCost - was.fixedCost };
    });
    if (rises.length === 0) return;
    const extra = {
      cost: mean(rises.map(({ cost }) => cost)),
      fixedCost: mean(rises.map(({ fixedCost }) => fixedCost)),
    };
    const { fill, rebalance } = this.rules;
    paperAccounts.charge(fill === before.fill && rebalance === before.rebalance ? extra : undefined);
    if (trust === 0 || paperAccounts.trust > 0) return;
    const message =
      'Under the new costs, fills or schedule the forecasts have not been shown to pay, so the advice is neutral until they have.';
    this.log.add({ bar, time: this.clock.time.at(bar), code: 'TRUST_LOST', message });
  }

  private startSimulator(): void {
    const { history } = this;
    this.simulator.start();
    this.simulatorStart = {
      ...this.calendar.pointAt(history.lastBar),
      utcOffset: this.clock.utcOffset.at(history.lastBar) || 0,
      close: history.column('close').at(history.lastBar),
      capital: this.rules.startCapital,
      cashIndex: this.clock.cashIndex.at(history.lastBar) || 1,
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
      columns: {
        ...this.history.columnsOf(['signal', 'standingSignal']),
        ...this.simulator.columns,
        cashIndex: this.clock.cashIndex,
      },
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
