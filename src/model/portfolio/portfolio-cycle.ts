import * as z from 'zod/mini';
import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { YEAR } from '../../core/calendar/clock.js';
import { AdaptiveMarketError, damaged } from '../../core/errors.js';
import { History, historyState } from '../../core/history.js';
import { didYouMean } from '../../core/nearest-match.js';
import { NoticeLog, noticeLogState } from '../../core/notice-log.js';
import { count } from '../../core/state-schema.js';
import { showValue } from '../../core/validate.js';
import { PortfolioEngine, portfolioEngineState } from '../../engine/portfolio/portfolio-engine.js';
import type { Security } from '../../engine/portfolio/security.js';
import { checkBar } from '../../forecast/check-bar.js';
import { PortfolioRecord } from '../../forecast/portfolio-record.js';
import type { GeneSet } from '../../genome/gene-set.js';
import { Allocator, allocatorState, type Candidate } from '../../signals/sizing/allocator.js';
import { PortfolioSimulator, portfolioSimulatorState } from '../../simulation/portfolio-simulator.js';
import { mayCostMore, tradingTerms } from '../../simulation/trading-terms.js';
import type { PortfolioView } from '../../verdict/portfolio/portfolio-verdict.js';
import { isGroup } from '../settings.js';
import { SettingsHistory, settingsHistoryState } from '../settings-history.js';
import type { PortfolioBars } from './align-by-time.js';
import type { ResolvedPortfolioSettings } from './settings.js';

/** A security has stopped trading once it has missed so many of the portfolio's bars, over at least so long. */
const MOST_MISSED_BARS = 20;
const LONGEST_CLOSURE = YEAR / 26;

export const portfolioCycleState = z.strictObject({
  history: historyState,
  /** Every symbol that it has had. */
  symbols: z.array(z.string()),
  /** By symbol that may be held: the bar at which it last had one. */
  lastBars: z.array(z.tuple([z.string(), count])),
  engine: portfolioEngineState,
  allocator: allocatorState,
  simulator: portfolioSimulatorState,
  log: noticeLogState,
  settingChanges: settingsHistoryState,
});

/** A portfolio's bar cycle: checks, history, the shared rules, the weights and the account. */
export class PortfolioCycle {
  readonly record: PortfolioRecord;
  readonly engine: PortfolioEngine;
  readonly log = new NoticeLog();
  readonly settingsHistory = new SettingsHistory();
  readonly simulator: PortfolioSimulator;
  private readonly allocator = new Allocator();
  private lastBars = new Map<string, number>();
  /** By the securities' places, of the step that is under way. */
  private readonly closesBefore: number[] = [];

  constructor(
    public settings: ResolvedPortfolioSettings,
    geneSet: GeneSet,
  ) {
    this.engine = new PortfolioEngine(settings, geneSet);
    this.record = new PortfolioRecord(new History(settings.historyBars));
    this.simulator = new PortfolioSimulator(this.record, this.log);
  }

  /** False if there was no bar to take. */
  step(bySymbol: PortfolioBars): boolean {
    const { engine, record } = this;
    const bars = this.check(bySymbol);
    const latest = bars.reduce((one, other) => (other && !(one && one.time >= other.time) ? other : one), undefined);
    if (!latest) return false;
    record.advance(latest);
    for (let index = 0; index < bars.length; index++) {
      const bar = bars[index];
      if (!bar) continue;
      const { symbol, close } = engine.securities[index];
      this.closesBefore[index] = close;
      record.setPrices(symbol, bar);
      this.lastBars.set(symbol, record.history.lastBar);
    }
    engine.step(bars, latest);
    this.endIdleSecurities(latest.time);
    this.allocate(bars);
    this.simulator.follow(this.settings.simulator, engine.started !== undefined);
    return true;
  }

  configure(settings: ResolvedPortfolioSettings): void {
    this.engine.configure(settings);
    if (mayCostMore(settings.simulator, this.settings.simulator)) this.allocator.forgetEvidence();
    this.settingsHistory.record(this.record.history.lastBar, this.settings, settings);
    this.settings = settings;
  }

  get verdictView(): PortfolioView {
    const { history, columns, securities } = this.record;
    return {
      firstBar: history.firstBar,
      lastBar: history.lastBar,
      columns,
      securities: [...securities.values()],
      firstForecastBar: this.engine.started?.bar,
      simulatorStart: this.simulator.start,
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
      throw error instanceof AdaptiveMarketError
        ? new AdaptiveMarketError(error.code, `${security.symbol}: ${error.message}`)
        : error;
    }
  }

  saveState(): z.infer<typeof portfolioCycleState> {
    return {
      history: this.record.history.saveState(),
      symbols: [...this.record.securities.keys()],
      lastBars: [...this.lastBars],
      engine: this.engine.saveState(),
      allocator: this.allocator.saveState(),
      simulator: this.simulator.saveState(),
      log: this.log.saveState(),
      settingChanges: this.settingsHistory.changes,
    };
  }

  loadState(state: z.infer<typeof portfolioCycleState>): void {
    if (state.engine.clock.bar !== state.history.lastBar)
      throw damaged('its agents and its history are at different bars');
    this.record.history.loadState(state.history);
    for (const symbol of state.symbols) this.record.of(symbol);
    this.lastBars = new Map(state.lastBars);
    this.engine.loadState(state.engine);
    this.allocator.loadState(state.allocator);
    this.simulator.loadState(state.simulator);
    this.log.loadState(state.log);
    this.settingsHistory.changes = state.settingChanges;
  }

  /** The usable bars, by the securities' places. Nothing changes before all have passed. */
  private check(bySymbol: PortfolioBars): (Bar | undefined)[] {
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
    }
    return usable;
  }

  /** One that trades again comes back with its next bar. */
  private endIdleSecurities(time: number): void {
    const { record, lastBars } = this;
    const bar = record.history.lastBar;
    for (const symbol of lastBars.keys()) {
      const lastBar = lastBars.get(symbol) as number;
      if (lastBar === bar) continue;
      const security = this.engine.securities.find((one) => one.symbol === symbol);
      const isIdle = security && bar - lastBar >= MOST_MISSED_BARS && time - security.lastTime >= LONGEST_CLOSURE;
      if (security && !isIdle && !Number.isNaN(security.close)) continue;
      lastBars.delete(symbol);
      record.of(symbol).ended.set(1);
      if (!isIdle) continue;
      const message = `${symbol} has had no bar for ${bar - lastBar} bars, so it is taken to have stopped trading, and counts as sold at its last close.`;
      this.log.add({ bar, time, code: 'SECURITY_ENDED', message });
    }
  }

  private allocate(bars: readonly (Bar | undefined)[]): void {
    const { engine, record, settings, closesBefore } = this;
    const { firstBar, lastBar } = record.history;
    const { time } = record.columns;
    const barsPerYear = ((lastBar - firstBar) * YEAR) / (time.at(lastBar) - time.at(firstBar) || Infinity);
    const candidates: Candidate[] = [];
    for (let index = 0; index < bars.length; index++) {
      const { symbol, score, expectedReturn, risk } = engine.securities[index];
      if (!this.lastBars.has(symbol)) continue;
      const { volatility } = risk;
      const columns = record.of(symbol);
      if (bars[index]) columns.score.set(score);
      const terms = bars[index] && tradingTerms(columns, lastBar, closesBefore[index], settings.simulator, barsPerYear);
      candidates.push({ symbol, edge: expectedReturn - engine.drift * volatility, volatility, terms });
    }
    const { weights, maxWeight, sizing, signals } = settings;
    const limits = { ...sizing, allowShort: signals.allowShort, weights, maxWeight };
    const areLimitsNew = this.settingsHistory.changes.some(
      ({ bar, setting }) => bar === lastBar - 1 && /^(weights|maxWeight|sizing)\b/.test(setting),
    );
    const advised = this.allocator.allocate(candidates, limits, barsPerYear, areLimitsNew);
    for (let index = 0; index < candidates.length; index++)
      record.of(candidates[index].symbol).weight.set(advised[index]);
  }
}
