import { TWO_TO_THE_32, uniformOf } from '../../core/chance.js';
import type { Kernel } from '../../core/kernel/kernel.js';
import { log, pow } from '../../core/portable-math.js';
import { GUIDE_BITS } from '../layout.js';
import type { GeneSelection } from './gene-selection.js';

/** The size of a subtree that cannot be made. */
const NEVER = 1 << 30;
const ALL_BITS = TWO_TO_THE_32 - 1;

/** The highest random bits whose uniform number still `holds`, which stops at about `boundary`. */
function highestBits(boundary: number, holds: (uniform: number) => boolean): number {
  let bits = Math.min(ALL_BITS, Math.floor(boundary * TWO_TO_THE_32) + 2);
  while (bits >= 0 && !holds(uniformOf(bits))) bits--;
  return bits;
}

/**
 * A gene selection as the integers that assembly/genome/gene-selection.ts draws from. Places count from the first.
 *
 *   candidates  by depth, then type: the smallest size, the gene that gives it, and the place of a lottery of genes
 *   sizes       by depth, then gene: the smallest subtree that starts with it
 *   lag lists   by gene, for two arguments: the place of a count and so many lags, or 0
 *   a lottery   its number of prizes; a guide, from the top random bits to the first ticket that they may win; and the
 *               tickets, each the highest bits that win it and then its prize
 */
export class SelectionTable {
  private readonly words = [0];
  private readonly places: [candidates: number, sizes: number, lagLists: number, lagLottery: number];

  constructor(
    readonly selection: GeneSelection,
    longestDrawnLag: number,
  ) {
    const { candidates, lags } = selection;
    const rows = candidates
      .flat()
      .flatMap((one) => [Math.min(NEVER, one.smallestSize), one.smallestGene, this.addGenes(one.genes, one.totals)]);
    const sizes = candidates.flatMap((_, depth) =>
      lags.map((_, gene) => (depth > 0 ? Math.min(NEVER, selection.smallestSizeFrom(gene, depth)) : NEVER)),
    );
    const lists = lags.flatMap((own) =>
      [own?.[0], own?.[1]].map((list) => (list ? this.add([list.length, ...list]) : 0)),
    );
    this.places = [this.add(rows), this.add(sizes), this.add(lists), this.addLags(longestDrawnLag)];
  }

  bind(kernel: Kernel): void {
    const table = kernel.reserve('selection', this.words.length);
    table.set(this.words);
    kernel.functions.bindSelection(table.byteOffset, this.selection.lags.length, ...this.places);
  }

  private add(words: readonly number[]): number {
    for (const word of words) this.words.push(word | 0);
    return this.words.length - words.length;
  }

  /** A uniform number times the total weight draws the first gene whose running total reaches it. */
  private addGenes(genes: readonly number[], totals: readonly number[]): number {
    const total = totals[totals.length - 1];
    const bits = totals.map((own) => highestBits(own / total, (uniform) => uniform * total <= own));
    return genes.length > 1 ? this.addLottery(genes, bits) : this.add([genes.length]);
  }

  /** A uniform number u draws the lag ⌊(longest + 1) ^ u⌋. */
  private addLags(longest: number): number {
    const lags = Array.from({ length: longest }, (_, index) => index + 1);
    const bits = lags.map((lag) =>
      highestBits(log(lag + 1) / log(longest + 1), (uniform) => lag === longest || pow(longest + 1, uniform) < lag + 1),
    );
    return this.addLottery(lags, bits);
  }

  private addLottery(prizes: readonly number[], bits: readonly number[]): number {
    const firstTicket = this.words.length + 1 + (1 << GUIDE_BITS);
    const place = this.add([prizes.length]);
    // A prize that no bits win has −1, and so the guide passes over it.
    for (let top = 0, index = 0; top < 1 << GUIDE_BITS; top++) {
      while (bits[index] < top * (TWO_TO_THE_32 / (1 << GUIDE_BITS))) index++;
      this.words.push(firstTicket + 2 * index);
    }
    for (const [index, prize] of prizes.entries()) this.words.push(bits[index] | 0, prize);
    return place;
  }
}
