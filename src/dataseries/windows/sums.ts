import { centredProduct, ExactSum } from './exact-sum.js';
import { NumberQueue } from './number-queue.js';
import type { SavedAccumulator } from './window.js';

/** A bar's number, or NaN. */
export type Term = (bar: number) => number;

/** Writes a bar's numbers into `terms`, which holds zeros. A bar with a NaN among them is left out. */
export type Terms = (bar: number, terms: Float64Array) => void;

/** Products of sums of larger terms could overflow. */
const LARGEST_TERM = 1e140;

/** Exact sums, and a count, over the bars whose terms are all numbers. */
export class Sums implements SavedAccumulator {
  count = 0;
  protected readonly sums: ExactSum[];
  private readonly terms: Float64Array;
  private readonly held: NumberQueue | undefined;

  constructor(
    width: number,
    private readonly write: Terms,
    slides: boolean,
    sumCount = width,
  ) {
    this.terms = new Float64Array(width);
    this.sums = Array.from({ length: sumCount }, () => new ExactSum());
    this.held = slides ? new NumberQueue() : undefined;
  }

  sum(index = 0): number {
    return this.sums[index].value;
  }

  mean(index = 0): number {
    return this.sum(index) / this.count;
  }

  add(bar: number): void {
    const { terms, held } = this;
    for (let index = 0; index < terms.length; index++) terms[index] = 0;
    this.write(bar, terms);
    if (held) for (let index = 0; index < terms.length; index++) held.push(terms[index]);
    this.include(1);
  }

  dropOldest(): void {
    const { terms, held } = this;
    if (held) for (let index = 0; index < terms.length; index++) terms[index] = held.shift();
    this.include(-1);
  }

  saveState(): number[][] {
    return [[this.count], ...this.sums.map((sum) => sum.saveState())];
  }

  loadState([[count], ...sums]: readonly number[][]): void {
    this.count = count;
    for (const [index, sum] of this.sums.entries()) sum.loadState(sums[index]);
  }

  protected accumulate(terms: Float64Array, sign: number): void {
    for (let index = 0; index < terms.length; index++) this.sums[index].add(sign * terms[index]);
  }

  private include(sign: number): void {
    const { terms } = this;
    for (let index = 0; index < terms.length; index++) if (!(Math.abs(terms[index]) < LARGEST_TERM)) return;
    this.count += sign;
    this.accumulate(terms, sign);
  }
}

export function single(term: Term): Terms {
  return (bar, terms) => {
    terms[0] = term(bar);
  };
}

/** The mean and spread of one variable. */
export class Moments extends Sums {
  constructor(term: Term, slides: boolean) {
    super(1, single(term), slides, 2);
  }

  /** Σ(x − centre)², about the actual mean if no centre is given. */
  squaredDeviations(centre?: number): number {
    const [sum, squares] = this.sums;
    const offset = centre === undefined ? 0 : this.mean() - centre;
    return Math.max(0, centredProduct(this.count, squares, sum, sum)) + this.count * offset * offset;
  }

  protected override accumulate(terms: Float64Array, sign: number): void {
    this.sums[0].add(sign * terms[0]);
    this.sums[1].addProduct(sign * terms[0], terms[0]);
  }
}

/** The least-squares line through pairs (x, y). */
export class Regression extends Sums {
  constructor(writePair: Terms, slides: boolean) {
    super(2, writePair, slides, 5);
  }

  /** cov(x, y) / var(x). */
  get slope(): number {
    const [x, y, xx, , xy] = this.sums;
    const spread = centredProduct(this.count, xx, x, x);
    return spread > 0 ? centredProduct(this.count, xy, x, y) / spread : Number.NaN;
  }

  /** cov(x, y) / (sd(x) sd(y)). */
  get correlation(): number {
    const [x, y, xx, yy, xy] = this.sums;
    const spread = Math.sqrt(centredProduct(this.count, xx, x, x)) * Math.sqrt(centredProduct(this.count, yy, y, y));
    return spread > 0 ? Math.max(-1, Math.min(1, centredProduct(this.count, xy, x, y) / spread)) : Number.NaN;
  }

  protected override accumulate(terms: Float64Array, sign: number): void {
    const { sums } = this;
    const x = terms[0];
    const y = terms[1];
    sums[0].add(sign * x);
    sums[1].add(sign * y);
    sums[2].addProduct(sign * x, x);
    sums[3].addProduct(sign * y, y);
    sums[4].addProduct(sign * x, y);
  }
}
