import { JOINING_GENES } from '../agents/regression/join.js';
import type { EvolutionSettings, PopulationSettings } from '../agents/settings.js';
import { AdaptiveMarketError } from '../core/errors.js';
import type { ForecastSettings } from '../forecast/settings.js';
import type { GeneSet } from '../genome/gene-set.js';
import { assertGenomesCanBeBuilt } from '../genome/operators/genetic-operators.js';
import { type Rule, readRule, withInputsByName } from '../genome/rule.js';
import type { GenomeSettings } from '../genome/settings.js';
import type { MarketSettings } from '../virtual-market/settings.js';
import { priorRulesOf } from './first-agents.js';

/** The settings that can change a forecast. A model's own settings include them. */
export interface EngineSettings {
  readonly seed: number;
  readonly start?: string | number;
  readonly warmUpBars: number;
  readonly historyBars: number;
  readonly population: PopulationSettings;
  readonly genome: GenomeSettings;
  readonly evolution: EvolutionSettings;
  readonly market: MarketSettings;
  readonly forecast: ForecastSettings;
}

/** The user's rules for the first agents, reading by name the inputs that they name. Throws `GENE_SYNTAX` for one that cannot be read. */
export function ownRulesOf({ genome }: EngineSettings, geneSet: GeneSet, inputNames: readonly string[] = []): Rule[] {
  const rules = (genome.rules ?? []).map((text) => readRule(String(text), geneSet));
  return rules.map((rule) => withInputsByName(rule, inputNames) ?? rule);
}

/** Whether agents are judged by `HorizonVote`, and not on the next bar. */
export function hasHorizonVote({ forecast, genome }: EngineSettings): boolean {
  return forecast.horizon > 1 || (genome.priors?.length ?? 0) > 0;
}

/** Throws for settings that are each valid, but cannot work together. Only new agents must all differ. */
export function assertUsable(settings: EngineSettings, geneSet: GeneSet, isNew: boolean): void {
  const { genome, population, market, forecast, evolution } = settings;
  if (!market.enabled && (forecast.source !== 'consensus' || evolution.fitness === 'wealth')) {
    throw new AdaptiveMarketError(
      'CONFIG_INVALID',
      'Without an auction, forecast.source must be "consensus" and evolution.fitness cannot be "wealth". Change those, or turn on market.enabled.',
    );
  }
  if (hasHorizonVote(settings) && evolution.fitness !== 'regression') {
    throw new AdaptiveMarketError(
      'CONFIG_INVALID',
      'forecast.horizon and genome.priors need evolution.fitness "regression". Use the investor preset, or leave them out.',
    );
  }
  const taken = JOINING_GENES.find((name) => geneSet.ownNames.includes(name));
  if (taken && evolution.fitness === 'regression')
    throw new AdaptiveMarketError(
      'GENE_DUPLICATE',
      `The regression breeds with the gene "${taken}". Give yours another name.`,
    );
  if (priorRulesOf(genome, geneSet, []).length + ownRulesOf(settings, geneSet).length > population.size) {
    throw new AdaptiveMarketError(
      'CONFIG_INVALID',
      'There are more genome.rules and genome.priors than agents. Raise population.size.',
    );
  }
  assertGenomesCanBeBuilt(geneSet, genome, genome.unique && isNew ? population.size : 1);
}

/** Whether a bar with this time and wall-clock time lies before the start date. */
export function isBeforeStart(start: EngineSettings['start'], time: number, wallTime: number): boolean {
  if (start === undefined) return false;
  if (typeof start === 'number') return time < start;
  if (!start.includes('T')) return wallTime < Date.parse(start);
  return /(Z|[+-]\d\d:\d\d)$/.test(start) ? time < Date.parse(start) : wallTime < Date.parse(`${start}Z`);
}
