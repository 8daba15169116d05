import * as z from 'zod/mini';
import { rescalePopulation } from '../agents/population-state.js';
import { type Bar, wallClock } from '../core/bar.js';
import { damaged } from '../core/errors.js';
import { History } from '../core/history.js';
import { kernelModule } from '../core/kernel/kernel.js';
import type { Rescaling } from '../core/rescaling.js';
import { real } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import { detectTickSize } from '../core/tick-size.js';
import { BarRecord } from '../forecast/bar-record.js';
import type { EngineView } from '../forecast/engine-view.js';
import type { ForecastEngine } from '../forecast/forecast-engine.js';
import { SOURCE_COLUMNS } from '../forecast/forecast-sources.js';
import { FastEvaluator } from '../genome/evaluation/fast-evaluator.js';
import type { GeneSet } from '../genome/gene-set.js';
import { GeneInputs, geneInputsState, NO_AGENT, rescaleGeneInputs } from '../genome/inputs/gene-inputs.js';
import type { Quote } from '../genome/inputs/market-tapes.js';
import { type EvaluatorKind, Evolution, evolutionState } from './evolution.js';
import { type Executor, ONE_THREAD } from './executor.js';
import { FixedRule } from './fixed-rule.js';
import { GeneCounter } from './inspection/gene-counter.js';
import { inspectEngine } from './inspection/inspect-engine.js';
import { MarketRound, marketRoundState, rescaleMarketRound } from './market-round.js';
import { assertUsable, type EngineSettings, isBeforeStart } from './settings.js';

const modelStart = z.strictObject({
  bar: count,
  time: z.number(),
  utcOffset: z.number(),
  close: real({ above: 0 }),
  detectedTickSize: real({ above: 0 }),
});

export const engineState = z.strictObject({
  inputs: geneInputsState,
  started: z.nullable(
    z.strictObject({ at: modelStart, market: z.strictObject({ ...evolutionState.shape, ...marketRoundState.shape }) }),
  ),
});

export type EngineState = z.infer<typeof engineState>;
type StartedState = NonNullable<EngineState['started']>;

export function rescaleEngine({ inputs, started }: EngineState, by: Rescaling, hasWholeShares: boolean): void {
  rescaleGeneInputs(inputs, by);
  if (!started || by.price === 1) return;
  const { at, market } = started;
  rescalePopulation(market.population, by.price, inputs.real.close[inputs.real.close.length - 1], hasWholeShares);
  const isTickDetected = market.tickSize === at.detectedTickSize;
  rescaleMarketRound(market, by.price, (isTickDetected && by.tickSize) || market.tickSize);
  at.close *= by.price;
  at.detectedTickSize = by.tickSize ?? at.detectedTickSize;
}

/** The agents and their inputs while another thread steps them. */
export interface Absence {
  /** Waits for their results at the newest bar, and writes those into the record. False if they will never come. */
  recordBar(): boolean;
  /** As of the last bar that the engine has counted. */
  state(): EngineState;
  end(): void;
}

/** What there is once the warm-up is over. Were it an object literal, V8 would drop a bar's fast code at the second model. */
class Started {
  constructor(
    readonly at: z.infer<typeof modelStart>,
    readonly evolution: Evolution,
    readonly market: MarketRound,
  ) {}
}

/** The agent-based model: bars in, and forecasts out into history. */
export class AgentEngine implements ForecastEngine<EngineSettings> {
  readonly record: BarRecord;
  readonly view: EngineView;
  readonly geneNames: readonly string[];
  readonly inputs: GeneInputs;
  executor: Executor = ONE_THREAD;
  /** Tests and benchmarks put the reference evaluator here, before the warm-up ends. */
  Evaluator: EvaluatorKind = FastEvaluator;
  readonly geneCounter: GeneCounter;
  /** With one, the agents do nothing. */
  readonly fixedRule: FixedRule | undefined;
  /** The standard deviation that the last vote is measured in. */
  private voteVolatility = Number.NaN;
  /** How many names of custom inputs the agents have been told of. */
  private namedInputs = 0;
  private present: Started | undefined;
  private away: { at: Started['at']; absence: Absence } | undefined;
  /** The last bar at which anything but the engine itself needed the agents. */
  private lastRead = -Infinity;

  constructor(
    public settings: EngineSettings,
    readonly geneSet: GeneSet,
  ) {
    // Better to fail here than at the end of the warm-up.
    kernelModule();
    assertUsable(settings, geneSet, true);
    const { rule } = settings.forecast;
    this.fixedRule = rule === undefined ? undefined : new FixedRule(String(rule), geneSet);
    this.record = new BarRecord(new History(settings.historyBars));
    this.geneNames = geneSet.names;
    this.inputs = new GeneInputs(settings.seed, settings.population.positionStep);
    this.geneCounter = new GeneCounter(geneSet.names, this.inputs);
    this.view = inspectEngine(this, settings.seed);
  }

  /** Undefined during warm-up. */
  get start(): Started['at'] | undefined {
    return (this.present ?? this.away)?.at;
  }

  /** The same. Agents that are away are called back. */
  get started(): Started | undefined {
    this.lastRead = this.inputs.bar;
    this.callBack();
    return this.present;
  }

  /** Whether there are agents, and nothing has needed them here for so many bars. */
  canLeave(bars: number): boolean {
    const isUndisturbed = this.executor === ONE_THREAD && !this.geneCounter.isTracking;
    return this.present !== undefined && isUndisturbed && this.inputs.bar - this.lastRead > bars;
  }

  /** Lets go of the agents, which go on elsewhere. The inputs only count bars until they are back. Only between bars. */
  leave(absence: Absence): void {
    if (!this.present) return;
    this.present.evolution.evaluator.dismiss(this.inputs);
    this.inputs.agent = NO_AGENT;
    this.away = { at: this.present.at, absence };
    this.present = undefined;
  }

  callBack(): void {
    if (!this.away) return;
    const { absence } = this.away;
    const { inputs, started } = absence.state();
    this.inputs.loadState(inputs);
    this.resume(started as StartedState);
    this.away = undefined;
    absence.end();
  }

  /** Takes a bar that the record already holds: the agents are judged on it, bred, and asked about the next. */
  step(bar: Bar, quote: Quote, volatility: number): void {
    const { inputs, settings } = this;
    if (this.away?.absence.recordBar()) {
      inputs.bar++;
      return;
    }
    this.callBack();
    const customInputs = inputs.custom.length;
    inputs.push(wallClock(bar), quote, this.virtualQuote(quote), bar.custom);
    const defaults = this.present ? this.learn(this.present) : 0;
    // Only now, since it moves the agents to the new close, and judging needs the old one.
    if (inputs.custom.length !== customInputs || this.record.customNames.length !== this.namedInputs)
      this.present?.evolution.configure(settings);
    this.namedInputs = this.record.customNames.length;
    this.present ??= this.startIfWarm(bar);
    if (this.present) this.fixedRule?.forecast(inputs, this.record, volatility);
    if (!this.present || this.fixedRule) return;

    const { at, evolution } = this.present;
    const isBreedingBar = (inputs.bar - at.bar) % settings.evolution.cycleLength === 0;
    this.voteVolatility = evolution.regression ? volatility : inputs.real.recentVolatility();
    evolution.recruit(inputs.bar - at.bar);
    this.geneCounter.countEvaluations(evolution);
    if (settings.market.enabled) this.trade(this.present, isBreedingBar);
    else this.adviseOnly(this.present, isBreedingBar);
    this.recordForecast(this.present);
    evolution.deliver();
    this.recordTurnover(evolution, defaults);
  }

  /** The agents' rules give advice, which becomes orders, which the auction clears. */
  private trade({ at, evolution, market }: Started, isBreedingBar: boolean): void {
    const { executor, inputs, settings } = this;
    const { tickSize } = settings.market;
    const tick = tickSize === 'auto' ? at.detectedTickSize : tickSize;
    const rules = market.open(settings.population, tick, inputs.real.recentVolatility());
    executor.beginOrders(market, rules);
    // Fitness does not depend on this bar's trades, so the newborns are conceived while other threads work on orders.
    evolution.conceive(isBreedingBar);
    this.record.columns.marginCalls.set(executor.finishOrders(market, rules));
    market.clear(settings.population);
    this.recordMarket(market, evolution);
  }

  private adviseOnly({ evolution, market }: Started, isBreedingBar: boolean): void {
    evolution.evaluator.advise(evolution.population.columns);
    market.orders.count = 0;
    if (!evolution.regression) evolution.conceive(isBreedingBar);
  }

  takeFailure(): unknown {
    const { failure } = this.inputs;
    this.inputs.failure = undefined;
    return failure;
  }

  configure(settings: EngineSettings): void {
    assertUsable(settings, this.geneSet, !this.started);
    this.settings = settings;
    this.inputs.positionStep = settings.population.positionStep;
    this.present?.evolution.configure(settings);
  }

  saveState(): EngineState {
    if (this.away) return this.away.absence.state();
    const started = this.present;
    return {
      inputs: this.inputs.saveState(),
      started: started
        ? { at: started.at, market: { ...started.evolution.saveState(), ...started.market.saveState() } }
        : null,
    };
  }

  /** History must have been loaded first. */
  loadState({ inputs, started }: EngineState): void {
    if (inputs.bar !== this.record.history.lastBar) throw damaged('its agents and its history are at different bars');
    this.inputs.loadState(inputs);
    this.record.expectCustomInputs(inputs.custom.length);
    this.namedInputs = this.record.customNames.length;
    if (started) this.resume(started);
  }

  private resume(started: StartedState): void {
    this.present = this.startAt(started.at);
    this.voteVolatility = this.present.evolution.regression
      ? this.record.columns.volatility.at(this.inputs.bar)
      : this.inputs.real.recentVolatility();
    this.present.evolution.loadState(started.market);
    this.present.market.loadState(started.market);
  }

  /** The auction that was held for the bar that just closed. Where there was none, the real market is mirrored. */
  private virtualQuote({ close: realClose }: Quote): Quote {
    const { marketPrice, marketVolume, marketBid, marketAsk } = this.record.columns;
    const { bar } = this.inputs;
    const close = marketPrice.at(bar) || realClose;
    return {
      open: close,
      high: close,
      low: close,
      close,
      volume: marketVolume.at(bar) || 0,
      bid: marketBid.at(bar) || 0,
      ask: marketAsk.at(bar) || 0,
    };
  }

  private startIfWarm({ time, utcOffset = 0, close }: Bar): Started | undefined {
    const { inputs, settings } = this;
    if (inputs.bar < settings.warmUpBars || isBeforeStart(settings.start, time, inputs.wallTime)) return undefined;
    const detectedTickSize = detectTickSize(inputs.real.close.oldestFirst().slice(-inputs.bar));
    const started = this.startAt({ bar: inputs.bar, time, utcOffset, close, detectedTickSize });
    started.evolution.createAgents();
    return started;
  }

  private startAt(at: Started['at']): Started {
    const evolution = new Evolution(this.settings, this.geneSet, this.inputs, this.record.customNames, this.Evaluator);
    return new Started(at, evolution, new MarketRound(evolution.population, evolution.evaluator, this.settings.seed));
  }

  /** Marks the agents to the new close, scores their last calls, and replaces those that defaulted. Returns how many did. */
  private learn({ evolution, market }: Started): number {
    const { population, vote } = evolution;
    const previousPrice = population.price;
    evolution.moveToLastBar();
    const defaults = this.executor.mark(market);
    vote?.learn(population.price / previousPrice - 1, this.voteVolatility, this.settings.evolution);
    evolution.replaceDefaulted(defaults);
    return defaults;
  }

  private recordMarket(market: MarketRound, { selection: { best } }: Evolution): void {
    const { columns } = this.record;
    const { auction, orders, scale } = market;
    const marketPrice = auction.volume > 0 ? market.priceOf(auction.price) : this.inputs.virtual.close.at(1);
    columns.marketPrice.set(marketPrice);
    columns.marketBid.set(scale.toPrice(auction.bid));
    columns.marketAsk.set(scale.toPrice(auction.ask));
    columns.marketVolume.set(2 * auction.volume);
    columns.bestAgentsPrice.set(market.priceOf(auction.priceAmong(orders, best.slots, best.count)) || marketPrice);
  }

  private recordForecast({ evolution: { vote, population }, market }: Started): void {
    const { columns } = this.record;
    const { source } = this.settings.forecast;
    const close = population.price;
    vote?.vote();
    const voted = vote ? vote.expectedMove * this.voteVolatility : Number.NaN;
    if (vote) {
      columns.consensusPrice.set(
        this.settings.market.enabled
          ? market.onTick(vote.expectedMove, this.voteVolatility)
          : close * Math.max(0.01, 1 + voted),
      );
      columns.riseProbability.set(vote.riseProbability);
    }
    const forecast = columns[SOURCE_COLUMNS[source]].at(this.inputs.bar);
    columns.forecast.set(forecast);
    columns.drift.set(vote && source === 'consensus' ? vote.drift * this.voteVolatility : 0);
    columns.priorReturn.set(
      (source === 'consensus' ? (vote?.priorMove ?? Number.NaN) : Number.NaN) * this.voteVolatility,
    );
    columns.expectedReturn.set(source === 'consensus' ? voted : forecast / close - 1);
  }

  private recordTurnover({ breeder, regression }: Evolution, defaults: number): void {
    const { columns } = this.record;
    const births = defaults + (regression?.recruiter.births ?? breeder.count);
    columns.defaults.set(defaults);
    columns.creations.set(births);
    columns.terminations.set(births);
    columns.mutations.set((regression?.recruiter ?? breeder).mutations);
  }
}
