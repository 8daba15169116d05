import { AdaptiveMarketError } from '../../core/errors.js';
import { didYouMean } from '../../core/nearest-match.js';
import { GENE_TYPES } from '../gene.js';
import type { GeneSet } from '../gene-set.js';
import { ADVICE_TYPE, Form } from '../layout.js';
import type { GenomeSettings } from '../settings.js';

/** The selected genes that can start a subtree of one type within one depth. */
interface Candidates {
  genes: number[];
  /** Running totals of their weights. */
  totals: number[];
  /** The gene that starts the smallest such subtree, and that subtree's size; Infinity when there is none. */
  smallestGene: number;
  smallestSize: number;
  /** How many different subtrees there are, counted up to `PLENTY`. */
  variety: number;
}

const PLENTY = 1e12;

/** Each gene's weight in new rules; 0 when it is off. */
export function geneWeights(geneSet: GeneSet, chosen: GenomeSettings['genes'], hasCustomInputs: boolean): number[] {
  for (const name of Object.keys(chosen)) {
    if (geneSet.numberOf(name) !== undefined) continue;
    throw new AdaptiveMarketError(
      'CONFIG_UNKNOWN',
      `Unknown gene "${name}" in setting "genome.genes".${didYouMean(name, geneSet.names)}`,
    );
  }
  return geneSet.genes.map(({ name, selected, lags }) => {
    if (lags?.(Number(hasCustomInputs)).some(({ length }) => length === 0)) return 0;
    if (Object.hasOwn(chosen, name)) return Number(chosen[name]);
    return Number(selected === 'withCustomInputs' ? hasCustomInputs : selected);
  });
}

/** The genes that new subtrees are made of, arranged so that growing one never meets a dead end. */
export class GeneSelection {
  readonly weights: readonly number[];
  /** By gene: for each argument, the lags to draw from, if the gene says. */
  readonly lags: readonly (readonly (readonly number[])[] | undefined)[];
  /** By depth, then type. */
  readonly candidates: Candidates[][] = [];

  constructor(
    private readonly geneSet: GeneSet,
    private readonly settings: GenomeSettings,
    customInputs: number,
  ) {
    this.weights = geneWeights(geneSet, settings.genes, customInputs > 0);
    this.lags = geneSet.genes.map(({ lags }) => lags?.(customInputs));
    for (let depth = 0; depth <= settings.maxInitialDepth; depth++) this.candidates.push(this.candidatesWithin(depth));
  }

  smallestSize(type: number, depth: number): number {
    return this.candidates[depth][type].smallestSize;
  }

  /** The fewest nodes in a subtree that starts with `gene` and has at most `depth` levels. */
  smallestSizeFrom(gene: number, depth: number): number {
    const types = this.geneSet.argumentTypes[gene];
    if (this.lags[gene]) return depth > 1 ? 1 + types.length : Infinity;
    let size = 1;
    for (let index = 0; index < types.length; index++) size += this.smallestSize(types[index], depth - 1);
    return size;
  }

  /** Throws unless the selection can build `needed` different genomes. */
  assertCanBuild(needed: number): void {
    const { maxInitialDepth, maxSize } = this.settings;
    const { smallestSize, variety } = this.candidates[maxInitialDepth][ADVICE_TYPE];
    const refuse = (problem: string) =>
      new AdaptiveMarketError('CONFIG_GENE_SELECTION', `The genes selected in "genome.genes" ${problem}`);
    if (smallestSize === Infinity) {
      const lacks = (type: (typeof GENE_TYPES)[number]) =>
        this.smallestSize(GENE_TYPES.indexOf(type), maxInitialDepth - 1) === Infinity;
      const missing = (['Position', 'Limit'] as const).find(lacks);
      const remedy = missing
        ? `no ${missing} can be made. Select a gene that gives one, with genes for its arguments, or raise genome.maxInitialDepth.`
        : 'every rule needs the gene "advice". Select it.';
      throw refuse(`cannot build a rule of at most ${maxInitialDepth} levels: ${remedy}`);
    }
    if (smallestSize > maxSize) throw refuse(`need ${smallestSize} nodes for a rule. Raise genome.maxSize.`);
    if (variety < needed) {
      throw refuse(
        `give only ${variety} different rules, for ${needed} agents. Select more genes, raise genome.maxInitialDepth, or turn off genome.unique.`,
      );
    }
  }

  private candidatesWithin(depth: number): Candidates[] {
    const { geneSet, weights } = this;
    const byType = GENE_TYPES.map(
      (): Candidates => ({ genes: [], totals: [], smallestGene: 0, smallestSize: Infinity, variety: 0 }),
    );
    for (let gene = 0; depth > 0 && gene < weights.length; gene++) {
      const size = weights[gene] > 0 ? this.smallestSizeFrom(gene, depth) : Infinity;
      if (size === Infinity) continue;
      const candidates = byType[geneSet.returnTypes[gene]];
      candidates.genes.push(gene);
      candidates.totals.push((candidates.totals.at(-1) ?? 0) + weights[gene]);
      if (size < candidates.smallestSize) {
        candidates.smallestGene = gene;
        candidates.smallestSize = size;
      }
      let variety = geneSet.forms[gene] === Form.Literal ? this.settings.longestDrawnLag : 1;
      for (const [index, type] of geneSet.argumentTypes[gene].entries())
        variety *= this.lags[gene]?.[index].length ?? this.candidates[depth - 1][type].variety;
      candidates.variety = Math.min(PLENTY, candidates.variety + variety);
    }
    return byType;
  }
}
