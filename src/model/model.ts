import {
  computeStylisedFacts,
  type StylisedFacts,
  type StylisedFactsOptions,
} from '../dataseries/verdict/stylised-facts.js';
import { GeneSet } from '../genome/gene-set.js';
import { type MarketDepth, marketDepth } from '../virtual-market/market-depth.js';
import { type Agent, describeAgent } from './agent-info.js';
import { Engine } from './engine.js';
import { checkExtensions, type Extensions } from './extensions.js';
import { ForecastPipeline } from './forecast-pipeline.js';
import { Forecaster } from './forecaster.js';
import { type GeneInfo, listGenes } from './genome-tools.js';
import { resolveSettings, type Settings } from './settings.js';

/** An evolving market of agents that forecasts one security's next close. */
export class Model extends Forecaster {
  /** @internal */
  declare readonly pipeline: ForecastPipeline<Engine>;

  /** Throws a `CONFIG_…` error for a setting that is unknown or out of range. */
  constructor(settings?: Settings, extensions?: Extensions) {
    const { genes, series } = checkExtensions(extensions);
    const resolved = resolveSettings(settings);
    super(new ForecastPipeline(resolved, new Engine(resolved, new GeneSet(genes)), series));
  }

  /** The agent in a slot, from 0 to the population size less one. There are none during warm-up. */
  agent(slot: number): Agent {
    return describeAgent(this.pipeline.engine, slot);
  }

  /** Every gene that this model knows, and its weight in new rules. */
  genes(): GeneInfo[] {
    const { geneSet, inputs } = this.pipeline.engine;
    return listGenes(geneSet, this.settings.genome, inputs.custom.length > 0);
  }

  /** The orders of the last auction, before and after clearing; undefined during warm-up. */
  depth(): MarketDepth | undefined {
    const { market, record } = this.pipeline.engine;
    const { marketVolume, marketPrice } = record.columns;
    const price = marketVolume.at(this.barCount) > 0 ? marketPrice.at(this.barCount) : undefined;
    return market && marketDepth(market.orders, market.scale, price);
  }

  /** Fat tails and autocorrelations of the virtual market's returns, beside the real market's. */
  stylisedFacts(options?: StylisedFactsOptions): StylisedFacts {
    const { history, engine, trading } = this.pipeline;
    const { firstBar, lastBar } = history;
    return computeStylisedFacts({ firstBar, lastBar, columns: engine.record.columns, trading: trading.view }, options);
  }
}
