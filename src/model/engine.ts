import * as z from 'zod/mini';
import { type Bar, wallClock } from '../core/bar.js';
import { AdaptiveMarketError } from '../core/errors.js';
import { History } from '../core/history.js';
import { kernelModule } from '../core/kernel/kernel.js';
import { real } from '../core/schema.js';
import { count } from '../core/state-schema.js';
import { detectTickSize } from '../core/tick-size.js';
import type { EngineView, GeneCounts } from '../dataseries/engine-view.js';
import { FastEvaluator } from '../genome/evaluation/fast-evaluator.js';
import type { GeneSet } from '../genome/gene-set.js';
import { GeneInputs, geneInputsState } from '../genome/inputs/gene-inputs.js';
import type { Quote } from '../genome/inputs/market-tapes.js';
import { assertGenomesCanBeBuilt } from '../genome/operators/genetic-operators.js';
import { SOURCE_COLUMNS } from '../signals/forecast-sources.js';
import { TickScale } from '../virtual-market/tick-scale.js';
import { AgentMarket, agentMarketState, type EvaluatorKind } from './agent-market.js';
import { BarRecord } from './bar-record.js';
import type { ForecastEngine } from './forecast-pipeline.js';
import { countEvaluations } from './gene-census.js';
import { isBeforeStart, type ResolvedSettings } from './settings.js';
import { viewOfEngine } from './view-of-engine.js';
import { ONE_THREAD, type Workforce } from './workforce.js';

const modelStart = z.strictObject({
  bar: count,
  time: z.number(),
  utcOffset: z.number(),
  close: real({ above: 0 }),
  detectedTickSize: real({ above: 0 }),
});

export const engineState = z.strictObject({
  inputs: geneInputsState,
  started: z.nullable(z.strictObject({ at: modelStart, market: agentMarketState })),
});

/** The agent-based model: bars in, and forecasts out into history. */
export class Engine implements ForecastEngine {
  readonly record: BarRecord;
  readonly view: EngineView;
  readonly geneNames: readonly string[];
  readonly inputs: GeneInputs;
  /** Both undefined during warm-up. */
  start: z.infer<typeof modelStart> | undefined;
  market: AgentMarket | undefined;
  workforce: Workforce = ONE_THREAD;
  /** Tests and benchmarks put the reference evaluator here, before the warm-up ends. */
  Evaluator: EvaluatorKind = FastEvaluator;
  /** How many callers want gene evaluations counted, and the counts of the last bar. */
  evaluationTrackers = 0;
  evaluations: GeneCounts | undefined;
  private volatility = Number.NaN;

  constructor(
    private settings: ResolvedSettings,
    readonly geneSet: GeneSet,
  ) {
    // Better to fail here than at the end of the warm-up.
    kernelModule();
    this.assertUsable(settings);
    this.record = new BarRecord(new History(settings.historyBars));
    this.view = viewOfEngine(this, settings.seed);
    this.geneNames = geneSet.names;
    this.inputs = new GeneInputs(settings.seed, settings.population.positionStep);
  }

  /** Takes a bar that the record already holds, and has the agents trade on it. */
  step(bar: Bar, quote: Quote): void {
    const { inputs, workforce } = this;
    const { columns } = this.record;
    const customInputs = inputs.custom.length;
    inputs.push(wallClock(bar), quote, this.virtualQuote(quote), bar.custom);

    const defaults = this.market?.mark(workforce, this.volatility) ?? 0;
    // Only now, since it moves the agents to the new close, and marking needs the old one.
    if (inputs.custom.length !== customInputs) this.market?.configure(this.settings);
    if (!this.market) this.startIfWarm(bar);
    const { market, start } = this;
    if (!market || !start) return;

    this.volatility = inputs.real.recentVolatility();
    this.keepTickSize(market, start.detectedTickSize);
    this.evaluations = this.evaluationTrackers > 0 ? countEvaluations(market, inputs) : undefined;
    const isBreedingBar = (inputs.bar - start.bar) % this.settings.evolution.cycleLength === 0;
    columns.marginCalls.set(market.placeOrders(workforce, this.volatility, isBreedingBar));
    market.clear();
    this.forecast(market, quote.close);
    market.deliver();

    columns.defaults.set(defaults);
    columns.creations.set(defaults + market.breeder.count);
    columns.terminations.set(defaults + market.breeder.count);
    columns.mutations.set(market.breeder.mutations);
  }

  takeFailure(): unknown {
    const { failure } = this.inputs;
    this.inputs.failure = undefined;
    return failure;
  }

  configure(settings: ResolvedSettings): void {
    this.assertUsable(settings);
    this.settings = settings;
    this.inputs.positionStep = settings.population.positionStep;
    this.market?.configure(settings);
  }

  saveState(): z.infer<typeof engineState> {
    const { start, market } = this;
    return {
      inputs: this.inputs.saveState(),
      started: start && market ? { at: start, market: market.saveState() } : null,
    };
  }

  /** History must have been loaded first. */
  loadState({ inputs, started }: z.infer<typeof engineState>): void {
    if (inputs.bar !== this.record.history.lastBar) {
      throw new AdaptiveMarketError(
        'SNAPSHOT_DAMAGED',
        'The saved agents and history are at different bars. Use another copy of the model.',
      );
    }
    this.inputs.loadState(inputs);
    this.record.expectCustomInputs(inputs.custom.length);
    if (!started) return;
    this.start = started.at;
    this.volatility = this.inputs.real.recentVolatility();
    this.market = new AgentMarket(this.settings, this.geneSet, this.inputs, this.Evaluator);
    this.market.loadState(started.market);
  }

  private assertUsable({ genome, population }: ResolvedSettings): void {
    assertGenomesCanBeBuilt(this.geneSet, genome, genome.unique && !this.market ? population.size : 1);
  }

  /** The auction that was held for the bar that just closed. Until there is one, the real market is mirrored. */
  private virtualQuote(real: Quote): Quote {
    const { marketPrice, marketVolume, marketBid, marketAsk } = this.record.columns;
    const { bar } = this.inputs;
    const close = this.market ? marketPrice.at(bar) : real.close;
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

  private startIfWarm({ time, utcOffset = 0, close }: Bar): void {
    const { inputs, settings } = this;
    if (inputs.bar < settings.warmUpBars || isBeforeStart(settings.start, time, inputs.wallTime)) return;
    const detectedTickSize = detectTickSize(inputs.real.close.oldestFirst().slice(-inputs.bar));
    this.start = { bar: inputs.bar, time, utcOffset, close, detectedTickSize };
    this.market = new AgentMarket(settings, this.geneSet, inputs, this.Evaluator);
    this.market.createAgents();
  }

  private keepTickSize(market: AgentMarket, detected: number): void {
    const { tickSize } = this.settings.market;
    const size = tickSize === 'auto' ? detected : tickSize;
    if (market.scale.size !== size) market.scale = new TickScale(size);
  }

  private forecast(market: AgentMarket, close: number): void {
    const { columns } = this.record;
    const { auction, scale, consensus } = market;
    const closeTicks = scale.toTicks(close);
    // A price on the close's own tick is the close: what lies between them is float noise or rounding, not a direction.
    const priceOf = (ticks: number) => (ticks === closeTicks ? close : scale.toPrice(ticks));

    const marketPrice = auction.volume > 0 ? priceOf(auction.price) : this.inputs.virtual.close.at(1);
    columns.marketPrice.set(marketPrice);
    columns.marketBid.set(scale.toPrice(auction.bid));
    columns.marketAsk.set(scale.toPrice(auction.ask));
    columns.marketVolume.set(2 * auction.volume);
    columns.bestAgentsPrice.set(priceOf(market.bestAgentsPrice()) || marketPrice);
    if (consensus) {
      consensus.vote();
      const direction = Math.sign(consensus.expectedMove * this.volatility);
      const distance = Math.max(1, Math.round(Math.abs(consensus.expectedMove) * this.volatility * closeTicks));
      columns.consensusPrice.set(priceOf(Math.max(1, closeTicks + direction * distance)));
      columns.riseProbability.set(consensus.riseProbability);
    }
    columns.forecast.set(columns[SOURCE_COLUMNS[this.settings.forecast.source]].at(this.inputs.bar));
  }
}
