import { TAPE_LENGTH, Tape } from '../../src/genome/inputs/tape';
import { allocate } from '../host';
import { Doubles, Integers } from './portable';

/** One thread's view of a tape that TypeScript writes, with scans of its own. */
export class TapeView extends Tape {
  /** Views that lie side by side, and read zeros until they are pointed at a tape. */
  static createMany(count: i32): usize {
    const views = allocate(count, offsetof<TapeView>());
    const length = TAPE_LENGTH + 1;
    const zeros = allocate(length, sizeof<f64>());
    const doubles = allocate(2 * count * length, sizeof<f64>());
    const integers = allocate(2 * count * length, sizeof<i32>());
    for (let index = 0; index < count; index++) {
      const view = TapeView.at(views, index);
      view.sums = changetype<Doubles>(doubles + 2 * index * length * sizeof<f64>());
      view.deviations = changetype<Doubles>(changetype<usize>(view.sums) + length * sizeof<f64>());
      view.lowestLags = changetype<Integers>(integers + 2 * index * length * sizeof<i32>());
      view.highestLags = changetype<Integers>(changetype<usize>(view.lowestLags) + length * sizeof<i32>());
      view.pointAt(zeros);
    }
    return views;
  }

  static at(views: usize, index: i32): TapeView {
    return changetype<TapeView>(views + index * offsetof<TapeView>());
  }

  pointAt(lagZero: usize): void {
    this.values = changetype<Doubles>(lagZero);
    this.forgetScans();
  }
}

/** Stands in for src/genome/inputs/market-tapes.ts. The tapes are in the order of its `all`. */
export class MarketTapes {
  open: Tape;
  high: Tape;
  low: Tape;
  close: Tape;
  volume: Tape;
  bid: Tape;
  ask: Tape;
  rises: Tape;
  gains: Tape;
  losses: Tape;
  inflows: Tape;
  outflows: Tape;
  logReturns: Tape;
  squaredLogReturns: Tape;
  recent: f64;

  recentVolatility(): f64 {
    return this.recent;
  }
}
