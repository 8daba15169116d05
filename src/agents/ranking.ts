import type { RandomStream } from '../core/random-stream.js';

/** A list of agents with a score each, from which the best can be picked without sorting it. */
export class Ranking {
  count = 0;
  readonly slots: Int32Array;
  readonly scores: Float64Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(capacity + 1);
    this.scores = new Float64Array(capacity + 1);
  }

  /** Moves the `wanted` highest scores among the first `among` to the front, in no particular order (quickselect). */
  bringBestToFront(wanted: number, among = this.count): void {
    const { scores } = this;
    let low = 0;
    let high = among - 1;
    while (low < wanted && wanted <= high) {
      const pivot = scores[(low + high) >> 1];
      let left = low;
      let right = high;
      while (left <= right) {
        while (scores[left] > pivot) left++;
        while (scores[right] < pivot) right--;
        if (left <= right) this.swap(left++, right--);
      }
      if (wanted <= right) high = right;
      else if (wanted >= left) low = left;
      else return;
    }
  }

  /** Moves `wanted` random entries of the first `among` to the front, in random order. */
  bringRandomToFront(wanted: number, among: number, random: RandomStream): void {
    for (let index = 0; index < wanted; index++) this.swap(index, index + random.below(among - index));
  }

  private swap(one: number, other: number): void {
    const { slots, scores } = this;
    const slot = slots[one];
    const score = scores[one];
    slots[one] = slots[other];
    scores[one] = scores[other];
    slots[other] = slot;
    scores[other] = score;
  }
}
