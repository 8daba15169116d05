import { AgentEngine } from '../engine/agent-engine.js';
import { type ExplainOptions, type Explanation, explainForecast } from '../engine/explanation/explain-forecast.js';
import { type Agent, describeAgent } from '../engine/inspection/describe-agent.js';
import { GeneSet } from '../genome/gene-set.js';
import { type GenomeTest, runGenomeTest } from '../genome/operators/genome-tester.js';
import { computeStylisedFacts, type StylisedFacts, type StylisedFactsOptions } from '../verdict/stylised-facts.js';
import { type MarketDepth, marketDepth } from '../virtual-market/market-depth.js';
import { BarCycle, type StepResult } from './bar-cycle.js';
import { checkExtensions, type Extensions } from './extensions.js';
import { Forecaster } from './forecaster.js';
import { type GeneInfo, listGenes } from './genome-tools.js';
import { type ResolvedSettings, resolveSettings, type Settings, savedSettings } from './settings.js';
import { ownCopy } from './snapshot/container.js';
import { type ModelDocument, readDocument, rebuild, wrongKind } from './snapshot/document.js';

/** An evolving market of agents that forecasts one security's next close. */
export class Model extends Forecaster {
  /** @internal */
  declare readonly cycle: BarCycle<AgentEngine>;

  /** Throws a `CONFIG_…` error for a setting that is unknown or out of range. */
  constructor(settings?: Settings, extensions?: Extensions) {
    const { genes, series } = checkExtensions(extensions);
    const resolved = resolveSettings(settings);
    super(new BarCycle(resolved, new AgentEngine(resolved, new GeneSet(genes)), series));
  }

  /** A model that goes on exactly as the one that gave the snapshot. Pass the genes and series that it was made with. */
  static restore(snapshot: Uint8Array | ArrayBuffer, extensions?: Extensions): Model {
    const document = readDocument(ownCopy(snapshot));
    if (document.kind !== 'model') throw wrongKind(document);
    return Model.fromDocument(document, extensions);
  }

  /** @internal */
  static fromDocument(document: ModelDocument, given?: Extensions): Model {
    return rebuild(document, given, (extensions) => {
      const settings = savedSettings(document.settings);
      const model = new Model(Model.settingsToLoadWith(settings), extensions);
      model.load(settings, document);
      return model;
    });
  }

  /**
   * A new model must be able to give every agent a unique rule. A running one need not, and may have been configured so.
   * @internal
   */
  static settingsToLoadWith(settings: ResolvedSettings): Settings {
    return { ...settings, genome: { ...settings.genome, unique: false } };
  }

  /** The agent in a slot, from 0 to the population size less one. There are none during warm-up. */
  agent(slot: number): Agent {
    return describeAgent(this.cycle.engine, slot);
  }

  /** The rules that weigh most in the present forecast, simplified and in words; undefined during warm-up, and with `forecast.rule`. */
  explain(options?: ExplainOptions): Explanation | undefined {
    return explainForecast(this.cycle.engine, this.settings, options);
  }

  /** Every gene that this model knows, and its weight in new rules. */
  genes(): GeneInfo[] {
    const { geneSet, inputs } = this.cycle.engine;
    return listGenes(geneSet, this.settings.genome, inputs.custom.length > 0);
  }

  /** The orders of the last auction, before and after clearing; undefined during warm-up. */
  depth(): MarketDepth | undefined {
    const { started, record } = this.cycle.engine;
    const { marketVolume, marketPrice } = record.columns;
    const price = marketVolume.at(this.barCount) > 0 ? marketPrice.at(this.barCount) : undefined;
    return started && marketDepth(started.market.orders, started.market.scale, price);
  }

  /** Fat tails and autocorrelations of the virtual market's returns, beside the real market's. */
  stylisedFacts(options?: StylisedFactsOptions): StylisedFacts {
    return computeStylisedFacts({ ...this.verdictView, columns: this.record.columns }, options);
  }

  /**
   * For the threads that share its work.
   * @internal
   */
  get engine(): AgentEngine {
    return this.cycle.engine;
  }

  /**
   * `testGenomes` with the genes and custom inputs that this model has.
   * @internal
   */
  testGenomes(settings: Settings, count: number): GenomeTest {
    const { geneSet, inputs } = this.engine;
    const { genome, seed } = resolveSettings(settings);
    return runGenomeTest(geneSet, genome, { count, seed, customInputs: inputs.custom.length > 0 });
  }

  /** @internal */
  toDocument(): ModelDocument {
    const { cycle, settings } = this;
    const genes = [...cycle.engine.geneSet.ownNames];
    return {
      kind: 'model',
      settings: { ...settings },
      genes,
      pipeline: cycle.saveState(),
      engine: cycle.engine.saveState(),
    };
  }

  /**
   * Only for a model just made with `settingsToLoadWith`.
   * @internal
   */
  load(settings: ResolvedSettings, state: Pick<ModelDocument, 'pipeline' | 'engine'>): void {
    const { engine } = this.cycle;
    this.cycle.loadState(settings, state.pipeline, () => {
      engine.loadState(state.engine);
      engine.configure(settings);
    });
  }

  /** @internal */
  protected resultOf(result: StepResult): StepResult {
    return result;
  }
}
