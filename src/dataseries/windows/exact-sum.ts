/** 2^27 + 1, which splits a double into two halves whose products are exact. */
const SPLITTER = 134_217_729;

/** What rounding took from `a * b` (Dekker). */
function productError(a: number, b: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aLow * bLow - (a * b - aHigh * bHigh - aLow * bHigh - aHigh * bLow);
}

/**
 * A sum with no rounding error, held as a few doubles whose bits do not overlap (Shewchuk). Its value depends only on
 * the terms that it holds, not on their order or on terms added and taken out again. That is why a window that has
 * slid for a million bars equals, bit for bit, one that is built afresh.
 */
export class ExactSum {
  /** The first `size` are in use, smallest first. */
  private parts: number[] = [];
  private size = 0;

  /** The term must be finite. */
  add(term: number): void {
    if (term === 0) return;
    const { parts } = this;
    let carry = term;
    let kept = 0;
    for (let index = 0; index < this.size; index++) {
      const part = parts[index];
      const sum = carry + part;
      const fromPart = sum - carry;
      const error = carry - (sum - fromPart) + (part - fromPart);
      if (error !== 0) parts[kept++] = error;
      carry = sum;
    }
    if (carry !== 0) parts[kept++] = carry;
    this.size = kept;
  }

  addProduct(a: number, b: number): void {
    this.add(productError(a, b));
    this.add(a * b);
  }

  /** The double nearest to the sum. */
  get value(): number {
    const { parts } = this;
    let index = this.size;
    let total = 0;
    let error = 0;
    while (index > 0 && error === 0) {
      const part = parts[--index];
      const sum = total + part;
      error = part - (sum - total);
      total = sum;
    }
    // What looked like a tie is none if the smaller parts lie on the same side as the error.
    if (index > 0 && error < 0 === parts[index - 1] < 0) {
      const away = total + 2 * error;
      if (away - total === 2 * error) return away;
    }
    return total;
  }

  /** The double nearest to what `value` leaves out. */
  get remainder(): number {
    const { value } = this;
    this.add(-value);
    const remainder = this.value;
    this.add(value);
    return remainder;
  }

  saveState(): number[] {
    return this.parts.slice(0, this.size);
  }

  loadState(parts: readonly number[]): void {
    this.parts = [...parts];
    this.size = parts.length;
  }
}

/** Below this share of its terms, a difference is within the rounding of double-double arithmetic. */
const CANCELLED = 1e-29;

/** Σ(x − x̄)(y − ȳ) = (n Σxy − Σx Σy) / n, in twice the precision of a double, since the two sides nearly cancel. */
export function centredProduct(count: number, sumXY: ExactSum, sumX: ExactSum, sumY: ExactSum): number {
  const xy = sumXY.value;
  const x = sumX.value;
  const y = sumY.value;
  const small =
    productError(count, xy) - productError(x, y) + (count * sumXY.remainder - x * sumY.remainder - y * sumX.remainder);
  const difference = count * xy - x * y + small;
  return Math.abs(difference) <= CANCELLED * Math.abs(x * y) ? 0 : difference / count;
}
