import * as z from 'zod/mini';
import { integer, withDefault } from '../core/schema.js';
import { validate } from '../core/validate.js';
import type { UserGene } from '../genome/define-gene.js';
import type { GeneType } from '../genome/gene.js';
import { GeneSet } from '../genome/gene-set.js';
import { geneWeights } from '../genome/operators/gene-selection.js';
import { type GenomeTest, runGenomeTest } from '../genome/operators/genome-tester.js';
import { type Rule, readRule } from '../genome/rule.js';
import type { GenomeSettings } from '../genome/settings.js';
import { checkExtensions, type Extensions } from './extensions.js';
import { resolveSettings, type Settings } from './settings.js';

/** A gene that a model knows. */
export interface GeneInfo {
  /** Its name in rules and in the setting `genome.genes`. */
  name: string;
  /** The type of its result. */
  returns: GeneType;
  /** The types of its arguments. */
  args: GeneType[];
  /** What it gives, in a sentence. */
  description: string;
  /** How often new rules draw it, relative to other genes of its type; 0 when it is off. */
  weight: number;
}

/** Options of `testGenomes`. */
export interface GenomeTestOptions {
  /** How many rules to create, up to a million. Default: 10,000. */
  count?: number;
  /** Whether to select genes as for bars that carry custom inputs. Default: false. */
  customInputs?: boolean;
  /** Your own genes. */
  genes?: readonly UserGene[];
}

const testOptions = z.strictObject({
  count: withDefault(integer({ min: 1, max: 1e6 }), 10_000),
  customInputs: withDefault(z.boolean(), false),
  genes: withDefault(z.array(z.custom<UserGene>()), []),
});

export function listGenes(geneSet: GeneSet, settings: GenomeSettings, hasCustomInputs: boolean): GeneInfo[] {
  const weights = geneWeights(geneSet, settings.genes, hasCustomInputs);
  return geneSet.genes.map(({ name, returns, args, description }, gene) => ({
    name,
    returns,
    args: [...args],
    description,
    weight: weights[gene],
  }));
}

/** Tries out the genome settings by creating and mutating many rules, on a random stream of its own. */
export function testGenomes(settings?: Settings, options: GenomeTestOptions = {}): GenomeTest {
  const { genes, ...rest } = validate(testOptions, options, { code: 'USAGE_INVALID_OPTION', noun: 'tester option' });
  const { genome, seed } = resolveSettings(settings);
  return runGenomeTest(new GeneSet(genes), genome, { ...rest, seed });
}

/** Reads a rule from its s-expression, checking names and types. Pass your own genes if it uses any. */
export function parseRule(text: string, extensions?: Extensions): Rule {
  return readRule(text, new GeneSet(checkExtensions(extensions).genes));
}
