import type { Column } from '../../core/history.js';

/**
 * A portfolio's kept steps, gathered into rounds in which no security has two bars. Markets that close at three hours of
 * the day make three steps a day, and one round. Where all close together, a round is a step.
 */
export class Rounds {
  /** The oldest step that is in a round. */
  readonly firstBar: number;
  readonly count: number;
  /** By steps back from the last. */
  private readonly ages: number[] = [];

  constructor(
    closes: readonly Column[],
    firstBar: number,
    private readonly lastBar: number,
    most: number,
  ) {
    const lastSeenAt = new Int32Array(closes.length).fill(-1);
    let age = 0;
    for (let bar = lastBar; bar >= firstBar; bar--) {
      if (closes.some((close, index) => lastSeenAt[index] === age && close.at(bar) > 0)) age++;
      if (age === most) break;
      for (let index = 0; index < closes.length; index++) if (closes[index].at(bar) > 0) lastSeenAt[index] = age;
      this.ages.push(age);
    }
    this.firstBar = lastBar + 1 - this.ages.length;
    this.count = Math.min(age + 1, most);
  }

  /** How many rounds came after that of this step. */
  ageOf(bar: number): number {
    return this.ages[this.lastBar - bar];
  }
}
