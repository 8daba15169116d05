/** A first-in, first-out queue of doubles in a ring that grows as needed. */
export class NumberQueue {
  length = 0;
  /** Its length is a power of two. */
  private ring = new Float64Array(16);
  private head = 0;

  /** 0 is the oldest. */
  at(index: number): number {
    return this.ring[(this.head + index) & (this.ring.length - 1)];
  }

  push(value: number): void {
    if (this.length === this.ring.length) {
      const grown = new Float64Array(2 * this.length);
      grown.set(this.toArray());
      this.ring = grown;
      this.head = 0;
    }
    this.ring[(this.head + this.length++) & (this.ring.length - 1)] = value;
  }

  shift(): number {
    const oldest = this.ring[this.head];
    this.head = (this.head + 1) & (this.ring.length - 1);
    this.length--;
    return oldest;
  }

  toArray(): Float64Array {
    const values = new Float64Array(this.length);
    for (let index = 0; index < this.length; index++) values[index] = this.at(index);
    return values;
  }
}
