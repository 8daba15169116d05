import * as z from 'zod/mini';
import type { Bar } from '../../core/bar.js';
import { displayed } from '../../core/display.js';
import { AdaptiveMarketError } from '../../core/errors.js';
import type { Notice } from '../../core/notice-log.js';
import { showValue, validate } from '../../core/validate.js';
import { computeOverview } from '../../dataseries/overview/compute-overview.js';
import type { PerformanceOptions, PerformanceOverview } from '../../dataseries/overview/performance-overview.js';
import type { PortfolioAccess } from '../../dataseries/portfolio-access.js';
import { finite } from '../../dataseries/series-definition.js';
import { type ExplainOptions, type Explanation, explainScore } from '../../engine/explanation/explain-forecast.js';
import { describePortfolioAgent, type PortfolioAgent } from '../../engine/inspection/describe-agent.js';
import { checkOutlookRequest, type OutlookOptions, type PortfolioOutlook } from '../../forecast/outlook/outlook.js';
import { portfolioOutlook } from '../../forecast/outlook/portfolio-outlook.js';
import { GeneSet } from '../../genome/gene-set.js';
import type { QuoteInput } from '../../quotes/quote-source.js';
import type { OrderPlan } from '../../simulation/orders.js';
import type { Trade } from '../../simulation/trade-list.js';
import { computePortfolioVerdict } from '../../verdict/portfolio/compute-portfolio-verdict.js';
import type { PortfolioVerdict } from '../../verdict/portfolio/portfolio-verdict.js';
import type { VerdictOptions } from '../../verdict/verdict.js';
import { overviewDisplay, portfolioDisplay, verdictDisplay } from '../displays.js';
import { checkExtensions, type Extensions } from '../extensions.js';
import type { FileNotes } from '../file-notes.js';
import { type RunOptions, runBars } from '../run-bars.js';
import { RunGuard, StepGuard } from '../run-guard.js';
import { isGroup, type ResolvedSettings, withCashRate } from '../settings.js';
import type { SettingChange } from '../settings-history.js';
import { ownCopy, packSnapshot } from '../snapshot/container.js';
import { type PortfolioDocument, readDocument, rebuild, wrongKind } from '../snapshot/document.js';
import { alignByTime, type PortfolioBars } from './align-by-time.js';
import { type PortfolioRunOptions, runSteps } from './merge-feeds.js';
import { PortfolioCycle } from './portfolio-cycle.js';
import { latestResult, type PortfolioResult, resultSince } from './portfolio-result.js';
import {
  changePortfolioSettings,
  type PortfolioSettings,
  resolvePortfolioSettings,
  savedPortfolioSettings,
} from './settings.js';

const MOST_SECURITIES = 2000;
const symbolSchema = z.string().check(z.minLength(1), z.maxLength(200));

/** Many securities that one population of rules learns from together, and what to hold of each. */
export class Portfolio {
  /** A series' value at the last step; undefined where it has none. */
  readonly value: PortfolioAccess['value'];
  /** A series' past values, oldest first. */
  readonly history: PortfolioAccess['history'];
  /**
   * Several series as plain records, one for each bar. If a security's series is given no `symbol`, there is one for each
   * bar and security, with its `symbol`. With no columns, those are all of a security's series.
   */
  readonly table: PortfolioAccess['table'];
  /** Calls a listener after each step at which a series has a value, until the returned function is called. */
  readonly subscribe: PortfolioAccess['subscribe'];
  /** The catalogue of series. */
  readonly series: PortfolioAccess['series'];
  readonly #cycle: PortfolioCycle;
  readonly #fileNotes: FileNotes = {};
  readonly #stepGuard = new StepGuard();
  readonly #runGuard = new RunGuard();

  /** The order of the symbols changes nothing. Throws a `CONFIG_…` error for a setting that is unknown or out of range. */
  constructor(symbols: readonly string[], settings?: PortfolioSettings, extensions?: Extensions) {
    const listed = validate(z.array(symbolSchema), symbols, { code: 'CONFIG_INVALID', noun: 'symbol' });
    const resolved = resolvePortfolioSettings(settings);
    const { genes, series } = checkExtensions(extensions);
    this.#cycle = new PortfolioCycle(resolved, new GeneSet(genes), series);
    const access = this.#cycle.series as PortfolioAccess;
    this.value = access.value.bind(access);
    this.history = access.history.bind(access);
    this.table = access.table.bind(access);
    this.subscribe = access.subscribe.bind(access);
    this.series = access.series;
    for (const symbol of listed) this.add(symbol);
    this.#checkSymbols(this.settings);
    displayed<Portfolio>(this, portfolioDisplay);
  }

  /** A portfolio that goes on exactly as the one that gave the snapshot. Pass the genes and series that it was made with. */
  static restore(snapshot: Uint8Array | ArrayBuffer, extensions?: Extensions): Portfolio {
    const document = readDocument(ownCopy(snapshot));
    if (document.kind !== 'portfolio') throw wrongKind(document);
    return Portfolio.fromDocument(document, extensions);
  }

  /** @internal */
  static fromDocument(document: PortfolioDocument, given?: Extensions): Portfolio {
    return rebuild(document, given, (extensions) => {
      const settings = savedPortfolioSettings(document.settings);
      // A running population need not be able to give every agent a unique rule, and may have been configured so.
      const toLoadWith = {
        ...settings,
        weights: 'equal',
        securities: {},
        genome: { ...settings.genome, unique: false },
      } as const;
      const portfolio = new Portfolio([], toLoadWith, extensions);
      portfolio.#cycle.loadState(settings, document.cycle);
      return portfolio;
    });
  }

  /** Its securities, in order. */
  get symbols(): string[] {
    return this.#cycle.engine.securities.map(({ symbol }) => symbol);
  }

  /** The settings in force, with every default filled in. Frozen: use `configure` to change them. */
  get settings(): ResolvedSettings & Readonly<Required<Pick<PortfolioSettings, 'weights' | 'maxWeight'>>> {
    return this.#cycle.settings;
  }

  /** The seed that was given or drawn. */
  get seed(): number {
    return this.settings.seed;
  }

  /** How many steps it has taken, warm-up included. */
  get barCount(): number {
    return this.#cycle.record.history.lastBar;
  }

  /** The time of the last step, in epoch milliseconds; undefined before the first. */
  get lastTime(): number | undefined {
    return finite(this.#cycle.record.columns.time.at(this.barCount));
  }

  /** What the last step led to. */
  get latest(): PortfolioResult {
    return latestResult(this.#cycle);
  }

  /** Takes the bars that closed at one time, by symbol. Any may be absent. If one is refused, none is taken. */
  step(bars: PortfolioBars): PortfolioResult {
    this.#runGuard.admit('step');
    const { barCount } = this;
    this.#step(() => this.#cycle.check(bars));
    return resultSince(this.#cycle, barCount);
  }

  /**
   * Steps through lists or feeds of bars by symbol, which it merges by their times, or through steps as they come. It lets
   * the event loop turn, and gives what the last step led to.
   */
  async run(
    bars: Readonly<Record<string, QuoteInput>> | Iterable<PortfolioBars> | AsyncIterable<PortfolioBars>,
    options?: PortfolioRunOptions,
  ): Promise<PortfolioResult> {
    const { barCount } = this;
    const step = (given: PortfolioBars) => this.#step(() => this.#cycle.check(given));
    await runSteps(this.#cycle, this.#runGuard, step, bars, options);
    return resultSince(this.#cycle, barCount);
  }

  /**
   * Adds a security, which is held from its next bar on. `pastBars`, which end no later than the portfolio's last step,
   * warm it up, so that the shared rules forecast it from then too.
   */
  add(symbol: string, pastBars: Iterable<Bar> = []): void {
    this.#stepGuard.admit('add');
    const { engine, record } = this.#cycle;
    validate(z.object({ symbol: symbolSchema }), { symbol }, { code: 'CONFIG_INVALID', noun: 'argument' });
    if (this.symbols.includes(symbol))
      throw new AdaptiveMarketError(
        'CONFIG_INVALID',
        `The portfolio already has ${showValue(symbol)}. Give each symbol once.`,
      );
    if (engine.securities.length === MOST_SECURITIES)
      throw new AdaptiveMarketError(
        'CONFIG_INVALID',
        `A portfolio holds at most ${MOST_SECURITIES} securities. Split them up.`,
      );
    const security = engine.createSecurity(symbol);
    for (const { [symbol]: bar } of alignByTime({ [symbol]: pastBars }) as Record<string, Bar>[]) {
      if (!this.#cycle.checkBarOf(security, bar)) continue;
      if (bar.time > (this.lastTime ?? Infinity)) {
        throw new AdaptiveMarketError(
          'QUOTE_BAR_INVALID',
          `${symbol}: its past bars go beyond the portfolio's last. Give the later ones to step or run.`,
        );
      }
      security.take(bar);
    }
    engine.add(security, record);
    record.of(symbol);
  }

  /** Drops a security. The simulator sells it at its last close, and the verdict goes on counting its past. */
  remove(symbol: string): void {
    this.#stepGuard.admit('remove');
    const security = this.#cycle.securityOf(symbol);
    this.#cycle.roster.remove(security);
    this.#cycle.engine.remove(security);
  }

  /** Changes the given settings from the next step on, and leaves the rest. A refused change changes nothing. */
  configure(changes: PortfolioSettings): void {
    this.#stepGuard.admit('configure');
    const withRate = withCashRate(this.#cycle.settings, changes);
    if (withRate) {
      this.#cycle.settings = withRate;
      this.#cycle.trading.changeCashRate(withRate);
      return;
    }
    const settings = changePortfolioSettings(this.settings, changes);
    this.#checkSymbols(settings, this.settings);
    this.#cycle.configure(settings);
  }

  /**
   * What takes your own account to the advised weights at the last closes. `holdings` are shares or contracts by symbol,
   * negative for a short. Asking changes nothing.
   */
  orders(account: { holdings?: Readonly<Record<string, number>>; cash?: number }): OrderPlan {
    this.#stepGuard.admit('orders');
    return this.#cycle.orders(account);
  }

  /** The last 10,000 changes that `configure` made, oldest first. */
  settingChanges(): SettingChange[] {
    return structuredClone(this.#cycle.settingsHistory.changes);
  }

  /** What to expect of each security and of the advised weights, from 1 to 250 bars ahead; undefined during warm-up. */
  outlook(bars: number, options?: OutlookOptions): PortfolioOutlook | undefined {
    this.#stepGuard.admit('outlook');
    const { record, engine } = this.#cycle;
    return portfolioOutlook(
      record,
      engine.securities,
      this.settings.forecast.horizon,
      checkOutlookRequest(bars, options),
    );
  }

  /** Whether the scores have ranked the next returns better than chance, and what the weights earned beside simple rivals. */
  verdict(options?: VerdictOptions): PortfolioVerdict {
    this.#stepGuard.admit('verdict');
    return displayed(computePortfolioVerdict(this.#cycle.verdictView, options), verdictDisplay);
  }

  /** The simulator's closed trades that are still in history, oldest first. */
  trades(): (Trade & { symbol: string })[] {
    const { trading, record } = this.#cycle;
    const kept = trading.simulator.trades.filter(({ exitBar }) => exitBar >= record.history.firstBar);
    return structuredClone(kept) as (Trade & { symbol: string })[];
  }

  /**
   * The simulator's returns, risk and trades; undefined for a period before its start. `buyAndHold` is the securities in
   * equal weights, or in those of `weights`, kept so at no cost.
   */
  performance(options?: PerformanceOptions): PerformanceOverview | undefined {
    const overview = computeOverview(this.#cycle.series.view, options);
    return overview && displayed(overview, overviewDisplay);
  }

  /** The rules that weigh most in a security's score; undefined during its warm-up. Without a symbol, in the highest score. */
  explain(symbol?: string, options?: ExplainOptions): Explanation | undefined {
    const security = symbol === undefined ? undefined : this.#cycle.securityOf(symbol);
    return explainScore(this.#cycle.engine, security, this.settings, options);
  }

  /** The agent in a slot, from 0 to the population size less one. There are none during warm-up. */
  agent(slot: number): PortfolioAgent {
    return describePortfolioAgent(this.#cycle.engine, slot);
  }

  /** The last 1,000 notices, such as a security that has stopped trading, oldest first. */
  notices(): Notice[] {
    return structuredClone(this.#cycle.log.notices);
  }

  /** Its whole state, for `restore`. Listeners are not part of it, nor is the code of your own genes. */
  snapshot(): ReturnType<Uint8Array['slice']> {
    return packSnapshot(this.toDocument());
  }

  /** @internal */
  get fileNotes(): FileNotes {
    return this.#fileNotes;
  }

  /**
   * For the package's own verdict, files, pages and commands.
   * @internal
   */
  get cycle(): PortfolioCycle {
    return this.#cycle;
  }

  /**
   * It holds live arrays: pack it before the next step.
   * @internal
   */
  toDocument(): PortfolioDocument {
    this.#stepGuard.admit('snapshot');
    const genes = [...this.#cycle.engine.geneSet.ownNames];
    return { kind: 'portfolio', settings: { ...this.settings }, genes, cycle: this.#cycle.saveState() };
  }

  /**
   * `run` for bars that the caller has checked, each step in the order of `symbols`.
   * @internal
   */
  async runChecked(steps: Iterable<readonly (Bar | undefined)[]>, options?: RunOptions): Promise<void> {
    await runBars(this.#runGuard, (bars: readonly (Bar | undefined)[]) => this.#step(() => bars), steps, options);
  }

  #step(checked: () => readonly (Bar | undefined)[]): void {
    this.#stepGuard.admit('step');
    try {
      this.#stepGuard.phase = 'computing';
      if (!this.#cycle.step(checked())) return;
      const failure = this.#cycle.engine.takeFailure();
      this.#stepGuard.phase = 'notifying';
      this.#cycle.series.afterBar();
      if (failure) throw failure;
    } finally {
      this.#stepGuard.phase = 'idle';
    }
  }

  /** A mistyped symbol would silently lose its weight or its costs. One that has been removed since may stay. */
  #checkSymbols(settings: PortfolioSettings, before?: PortfolioSettings): void {
    for (const name of ['weights', 'securities'] as const) {
      const [given, known] = [settings[name], before?.[name]];
      for (const symbol of isGroup(given) ? Object.keys(given) : [])
        if (!(isGroup(known) && Object.hasOwn(known, symbol))) this.#cycle.securityOf(symbol);
    }
  }
}
