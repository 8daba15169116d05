import { AdaptiveMarketError } from '../core/errors.js';
import type { UserGene } from './define-gene.js';
import { GENE_TYPES, type Gene } from './gene.js';
import { EXTRA_GENES } from './genes/extra-genes.js';
import { MARKET_GENES } from './genes/market-genes.js';
import { OPERATOR_GENES } from './genes/operator-genes.js';
import { POSITION_GENES } from './genes/position-genes.js';
import { SLOW_GENES } from './genes/slow-genes.js';
import { TERMINALS } from './genes/terminals.js';
import { userGene } from './genes/user-gene.js';

/** Users may have had genes of these names before they were built in, so theirs go first. */
const LATER_GENES = [...POSITION_GENES, ...SLOW_GENES];

export const BUILT_IN_GENES: readonly Gene[] = [
  ...TERMINALS,
  ...MARKET_GENES,
  ...OPERATOR_GENES,
  ...EXTRA_GENES,
  ...LATER_GENES,
];

/** The genes that one model knows, numbered. The numbers are internal: only names are ever stored. */
export class GeneSet {
  readonly genes: readonly Gene[];
  readonly names: readonly string[];
  /** Those of the user's own genes. */
  readonly ownNames: readonly string[];
  /** By gene number. */
  readonly forms: Uint8Array;
  readonly arities: Uint8Array;
  /** Indexes into `GENE_TYPES`. */
  readonly returnTypes: Uint8Array;
  readonly argumentTypes: readonly (readonly number[])[];
  private readonly numbers = new Map<string, number>();

  constructor(definitions: readonly UserGene[] = []) {
    // Sorted, so that the order in which a user lists genes cannot change evolution.
    const own = definitions.map(userGene).sort((one, other) => (one.name < other.name ? -1 : 1));
    this.ownNames = own.map(({ name }) => name);
    const yields = (gene: Gene) => LATER_GENES.includes(gene) && this.ownNames.includes(gene.name);
    this.genes = [...BUILT_IN_GENES.filter((gene) => !yields(gene)), ...own];
    this.names = this.genes.map(({ name }) => name);
    this.forms = Uint8Array.from(this.genes, ({ form }) => form);
    this.arities = Uint8Array.from(this.genes, ({ args }) => args.length);
    this.returnTypes = Uint8Array.from(this.genes, ({ returns }) => GENE_TYPES.indexOf(returns));
    this.argumentTypes = this.genes.map(({ args }) => args.map((type) => GENE_TYPES.indexOf(type)));
    for (const [number, name] of this.names.entries()) {
      if (this.numbers.has(name)) {
        throw new AdaptiveMarketError(
          'GENE_DUPLICATE',
          `There is already a gene named "${name}". Give yours another name.`,
        );
      }
      this.numbers.set(name, number);
    }
  }

  numberOf(name: string): number | undefined {
    return this.numbers.get(name);
  }
}
