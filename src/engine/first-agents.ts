import type { Prior } from '../agents/regression/horizon-vote.js';
import { AdaptiveMarketError } from '../core/errors.js';
import type { GeneSet } from '../genome/gene-set.js';
import { type Rule, readRule, withInputsByName } from '../genome/rule.js';
import type { GenomeSettings } from '../genome/settings.js';

/** Keeps the place of a first agent whose input the bars do not have. */
const IDLE_RULE = '(advice (pos Cash FullLev) MktOrder)';

/** The rules of the agents that have a prior weight, by slot. Throws `GENE_SYNTAX` for one that cannot be read. */
export function priorRulesOf({ priors = [] }: GenomeSettings, geneSet: GeneSet, inputNames: readonly string[]): Rule[] {
  return priors.map(({ rule }, index) => {
    try {
      return withInputsByName(readRule(rule, geneSet), inputNames) ?? readRule(IDLE_RULE, geneSet);
    } catch (error) {
      if (!(error instanceof AdaptiveMarketError)) throw error;
      throw new AdaptiveMarketError(error.code, `In the setting "genome.priors.${index}": ${error.message}`);
    }
  });
}

export function priorsOf({ priors = [] }: GenomeSettings, geneSet: GeneSet): Prior[] {
  const isConstant = ({ gene, args }: Rule): boolean =>
    (gene === 'advice' || geneSet.genes[geneSet.numberOf(gene) as number].scope === 'settings') &&
    args.every(isConstant);
  return priors.map(({ rule, sharpe }) => ({ sharpe, isConstant: isConstant(readRule(rule, geneSet)) }));
}
