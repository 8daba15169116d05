import * as z from 'zod/mini';
import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { AdaptiveMarketError, damaged, naming } from '../../core/errors.js';
import { History, historyState } from '../../core/history.js';
import { didYouMean } from '../../core/nearest-match.js';
import { NoticeLog, noticeLogState } from '../../core/notice-log.js';
import { showValue } from '../../core/validate.js';
import type { UserSeries } from '../../dataseries/series-access.js';
import { SeriesRegistry, seriesRegistryState } from '../../dataseries/series-registry.js';
import { PortfolioEngine, portfolioEngineState } from '../../engine/portfolio/portfolio-engine.js';
import type { Security } from '../../engine/portfolio/security.js';
import { checkBar } from '../../forecast/check-bar.js';
import { PortfolioRecord } from '../../forecast/portfolio-record.js';
import type { GeneSet } from '../../genome/gene-set.js';
import { type AdvisedPortfolio, PortfolioAdviser } from '../../signals/portfolio-adviser.js';
import { isLimit } from '../../signals/sizing/limits.js';
import { givenShareOf } from '../../signals/sizing/neutral-weights.js';
import { policyState } from '../../signals/sizing/policies.js';
import { checkAccount, checkQuantity, type OrderPlan } from '../../simulation/orders.js';
import { PaperTrader, paperTraderState } from '../../simulation/paper-trader.js';
import { lastBarOf } from '../../simulation/traded-bar.js';
import type { PortfolioView } from '../../verdict/portfolio/portfolio-verdict.js';
import { noteMissingInputs } from '../rule-notices.js';
import { isGroup } from '../settings.js';
import { SettingsHistory, settingsHistoryState } from '../settings-history.js';
import type { PortfolioBars } from './align-by-time.js';
import { Roster, rosterState } from './roster.js';
import { portfolioSeriesView } from './series-view.js';
import { ignoredSettings, type ResolvedPortfolioSettings } from './settings.js';

const FIRST_BENCHMARK = 100;

export const portfolioCycleState = z.strictObject({
  history: historyState,
  /** Every symbol that it has had. */
  symbols: z.array(z.string()),
  roster: rosterState,
  engine: portfolioEngineState,
  allocator: policyState,
  trading: paperTraderState,
  series: seriesRegistryState,
  log: noticeLogState,
  settingChanges: settingsHistoryState,
});

/** A portfolio's bar cycle: checks, history, the shared rules, and the path from their forecasts to the account. */
export class PortfolioCycle implements AdvisedPortfolio {
  readonly record: PortfolioRecord;
  readonly engine: PortfolioEngine;
  readonly log = new NoticeLog();
  readonly settingsHistory = new SettingsHistory();
  readonly roster: Roster;
  readonly trading: PaperTrader;
  readonly series: SeriesRegistry;
  private readonly adviser: PortfolioAdviser;

  constructor(
    public settings: ResolvedPortfolioSettings,
    geneSet: GeneSet,
    userSeries?: readonly UserSeries[],
  ) {
    this.engine = new PortfolioEngine(settings, geneSet);
    this.record = new PortfolioRecord(new History(settings.historyBars));
    this.roster = new Roster(this.record, this.log);
    this.adviser = new PortfolioAdviser(this);
    this.trading = new PaperTrader(this.record.history, this.log, this.adviser, settings);
    this.series = new SeriesRegistry(portfolioSeriesView(this.record, this.trading.view, settings.seed), userSeries);
    this.noteIgnored(ignoredSettings(settings));
  }

  /** Takes bars that have passed `check`, by the securities' places. False if there is none. */
  step(bars: readonly (Bar | undefined)[]): boolean {
    const { engine, record, roster, trading } = this;
    const latest = bars.reduce((one, other) => (other && !(one && one.time >= other.time) ? other : one), undefined);
    if (!latest) return false;
    const isRepeated = latest.time === record.columns.time.at(record.history.lastBar);
    record.advance(latest);
    if (isRepeated) this.noteRepeatedTime(latest);
    this.recordBenchmark(bars);
    for (let index = 0; index < bars.length; index++) {
      const bar = bars[index];
      if (!bar) continue;
      record.setPrices(engine.securities[index].symbol, bar);
      roster.noteBar(engine.securities[index].symbol);
    }
    roster.endAbsent(engine.securities, latest.time);
    trading.mark();
    engine.step(bars, latest);
    this.recordForecasts(bars);
    if (engine.started?.bar === record.history.lastBar) {
      const at = { bar: record.history.lastBar, time: latest.time };
      noteMissingInputs(this.log, at, this.settings, { names: engine.inputNames, idles: true });
    }
    trading.act();
    for (const [symbol, { profit }] of record.securities) profit.set(trading.simulator.profitOf(symbol));
    return true;
  }

  configure(settings: ResolvedPortfolioSettings): void {
    this.engine.configure(settings);
    this.trading.configure(settings);
    this.noteIgnored(ignoredSettings(settings, this.settings));
    this.settingsHistory.record(this.record.history.lastBar, this.settings, settings);
    this.settings = settings;
  }

  /** A security that has been removed is sold. One that is halted, or has had no bar yet, is left alone. */
  orders(account: unknown): OrderPlan {
    const bySymbol = z.custom<Record<string, unknown>>(isGroup, 'expected quantities by symbol, such as { SPY: 120 }');
    const { holdings = {}, cash } = checkAccount(account, z.optional(bySymbol));
    const quantities = new Map(
      Object.entries(holdings).map(([symbol, quantity]) => {
        if (!this.record.securities.has(symbol)) this.securityOf(symbol);
        return [symbol, checkQuantity(quantity, symbol)];
      }),
    );
    const present = new Set(this.engine.securities.map(({ symbol }) => symbol));
    const held = this.adviser.securities.flatMap((security) => {
      const { symbol, advice } = security;
      if (present.has(symbol) && !this.roster.has(symbol)) return [];
      const weight = present.has(symbol) ? advice.at(this.record.history.lastBar) : 0;
      return [{ security, quantity: quantities.get(symbol) ?? 0, weight }];
    });
    return this.trading.orders(held, cash);
  }

  get areLimitsNew(): boolean {
    const { changes } = this.settingsHistory;
    for (let index = changes.length - 1; changes[index]?.bar === this.record.history.lastBar - 1; index--)
      if (isLimit(changes[index].setting)) return true;
    return false;
  }

  get verdictView(): PortfolioView {
    const { history, columns, securities } = this.record;
    return {
      firstBar: history.firstBar,
      lastBar: history.lastBar,
      columns: { ...columns, cashIndex: this.trading.view.columns.cashIndex },
      securities: [...securities.values()],
      symbols: [...securities.keys()],
      atZero: [...this.roster.atZero],
      firstForecastBar: this.engine.started?.bar,
      simulatorStart: this.trading.view.simulator.start,
      settings: this.settings,
      settingChanges: this.settingsHistory.changes,
    };
  }

  /** Throws for a symbol that it does not have. */
  securityOf(symbol: string): Security {
    const security = this.engine.securities.find((one) => one.symbol === symbol);
    if (security) return security;
    const hint = didYouMean(
      String(symbol),
      this.engine.securities.map((one) => one.symbol),
    );
    throw new AdaptiveMarketError(
      'MODEL_NO_SUCH_SECURITY',
      `The portfolio has no security ${showValue(symbol)}.${hint || ' Add it first.'}`,
    );
  }

  /** Throws for a bar that the security cannot take, naming it, and returns false for one that is to be skipped. */
  checkBarOf(security: Security, bar: Bar): boolean {
    try {
      const isUsable = checkBar(bar, security.nextBarContext(this.settings.skipNonPositive));
      if (bar.time !== security.lastTime) return isUsable;
      throw new AdaptiveMarketError(
        'QUOTE_TIME_BACKWARDS',
        `It already has a bar at ${formatWallTime(wallClock(bar))}. Give each once.`,
      );
    } catch (error) {
      throw naming(security.symbol, error);
    }
  }

  saveState(): z.infer<typeof portfolioCycleState> {
    return {
      history: this.record.history.saveState(),
      symbols: [...this.record.securities.keys()],
      roster: this.roster.saveState(),
      engine: this.engine.saveState(),
      allocator: this.adviser.policy.saveState(),
      trading: this.trading.saveState(),
      series: this.series.saveState(),
      log: this.log.saveState(),
      settingChanges: this.settingsHistory.changes,
    };
  }

  loadState(settings: ResolvedPortfolioSettings, state: z.infer<typeof portfolioCycleState>): void {
    if (state.engine.clock.bar !== state.history.lastBar)
      throw damaged('its agents and its history are at different bars');
    this.settings = settings;
    this.trading.configure(settings);
    this.record.history.loadState(state.history);
    for (const symbol of state.symbols) this.record.of(symbol);
    this.roster.loadState(state.roster);
    this.engine.loadState(state.engine);
    this.engine.configure(settings);
    this.adviser.loadState(state.allocator);
    this.trading.loadState(state.trading);
    this.series.loadState(state.series);
    this.log.loadState(state.log);
    this.settingsHistory.changes = state.settingChanges;
  }

  /** The usable bars, by the securities' places. Nothing changes before all have passed. */
  check(bySymbol: PortfolioBars): (Bar | undefined)[] {
    if (!isGroup(bySymbol)) {
      throw new AdaptiveMarketError(
        'QUOTE_BAR_INVALID',
        `Expected bars by symbol, such as { SPY: bar } (got ${showValue(bySymbol)}).`,
      );
    }
    const { securities } = this.engine;
    const bars = securities.map(({ symbol }) =>
      Object.hasOwn(bySymbol, symbol) ? (bySymbol[symbol] ?? undefined) : undefined,
    );
    const known = bars.reduce((sum, bar) => sum + Number(bar !== undefined), 0);
    const given = Object.keys(bySymbol).filter((symbol) => bySymbol[symbol] != null);
    if (known < given.length) for (const symbol of given) this.securityOf(symbol);
    const usable = bars.map((bar, index) =>
      bar !== undefined && this.checkBarOf(securities[index], bar) ? bar : undefined,
    );
    const { history, columns } = this.record;
    const late = bars.findIndex((bar) => bar && bar.time < columns.time.at(history.lastBar));
    if (late >= 0) {
      throw new AdaptiveMarketError(
        'QUOTE_TIME_BACKWARDS',
        `${securities[late].symbol}: its bar of ${formatWallTime(wallClock(bars[late] as Bar))} is before the portfolio's last. Give all securities' bars together, oldest first.`,
      );
    }
    for (let index = 0; index < bars.length; index++) {
      const bar = bars[index];
      if (!bar || usable[index]) continue;
      const message = `${securities[index].symbol}: the bar of ${formatWallTime(wallClock(bar))} was skipped: it has a price of zero or less.`;
      this.log.add({ bar: history.lastBar, time: bar.time, code: 'BAR_SKIPPED', message });
      this.roster.atZero.add(securities[index].symbol);
    }
    return usable;
  }

  private notify(code: string, message: string): void {
    const { history, columns } = this.record;
    this.log.add({ bar: history.lastBar, time: columns.time.at(history.lastBar) || 0, code, message });
  }

  private noteIgnored(settings: readonly string[]): void {
    for (const setting of settings)
      this.notify('SETTING_IGNORED', `The setting "${setting}" has no effect on a portfolio. Leave it out.`);
  }

  /** Once, since a program that does this does it at every bar. */
  private noteRepeatedTime(bar: Bar): void {
    if (this.log.notices.some(({ code }) => code === 'QUOTE_REPEATED_TIME')) return;
    this.notify(
      'QUOTE_REPEATED_TIME',
      `The bars of ${formatWallTime(wallClock(bar))} came in two steps. The verdict joins such steps, but the rules cannot rank across them, and series of risk count each as a bar, which makes risk look smaller. Give all bars of one time in one step.`,
    );
  }

  private recordBenchmark(bars: readonly (Bar | undefined)[]): void {
    const { engine, record, settings } = this;
    const { firstBar, lastBar } = record.history;
    let gain = 0;
    let shares = 0;
    for (let index = 0; index < bars.length; index++) {
      const { symbol } = engine.securities[index];
      if (!this.roster.has(symbol)) continue;
      const prices = record.of(symbol);
      const close = prices.close.at(lastBarOf(prices, lastBar - 1, firstBar));
      const share = givenShareOf(symbol, settings.weights);
      gain += share * ((bars[index]?.close ?? close) / close - 1 || 0);
      shares += share;
    }
    const before = record.columns.close.at(lastBar - 1) || FIRST_BENCHMARK;
    record.columns.close.set(before * (1 + gain / (shares || 1)));
  }

  private recordForecasts(bars: readonly (Bar | undefined)[]): void {
    for (let index = 0; index < bars.length; index++) {
      const { symbol, score, priorScore, expectedReturn, risk } = this.engine.securities[index];
      if (!bars[index] || Number.isNaN(score)) continue;
      const columns = this.record.of(symbol);
      columns.score.set(score);
      columns.priorScore.set(priorScore);
      columns.expectedReturn.set(expectedReturn);
      columns.volatility.set(risk.volatility);
      columns.intervalLow.set(risk.low);
      columns.intervalHigh.set(risk.high);
    }
  }
}
