import { trendOf } from '../../src/genome/genes/readings';
import { MAX_LAG, SHEET_LENGTH, Sheet } from '../../src/genome/layout';
import { Doubles, doublesFrom, Integers, pairOf, setPair } from '../arrays';
import { allocate } from '../host';
import { rankValues } from '../ranks';
import { MarketTapes } from '../stand-ins/market-tapes';

const WINDOWS = MAX_LAG + 1;
const RETURNS = i32(offsetof<MarketTapes>('logReturns') / sizeof<usize>());
const SQUARES = i32(offsetof<MarketTapes>('squaredLogReturns') / sizeof<usize>());

enum Figure {
  MeanTrend,
  ReturnRank,
  RiskRank,
  Count,
}

/**
 * The securities that have a bar at one time, as the genes that compare them see them. A figure is worked out for all at
 * its first use in a pass. Each thread has its own, so none waits for another.
 */
export class PeerGroup {
  private sheets: Doubles;
  private count: i32;
  private pass: f64;
  /** By figure and window: the pass that it is known for. */
  private passes: Doubles;
  /** By window. */
  private meanTrends: Doubles;
  /** By kind of rank, window and security. */
  private ranks: Doubles;
  private sums: Doubles;
  private scratch: Integers;
  private capacity: i32;

  static create(): PeerGroup {
    const group = changetype<PeerGroup>(allocate(1, offsetof<PeerGroup>()));
    group.passes = changetype<Doubles>(allocate(Figure.Count * WINDOWS, sizeof<f64>()));
    group.meanTrends = changetype<Doubles>(allocate(WINDOWS, sizeof<f64>()));
    return group;
  }

  /** Only in the thread that may allocate. */
  begin(sheets: Doubles, count: i32, pass: f64): void {
    this.sheets = sheets;
    this.count = count;
    this.pass = pass;
    if (count <= this.capacity) return;
    this.capacity = max(count, 2 * this.capacity);
    this.ranks = changetype<Doubles>(allocate(2 * WINDOWS * this.capacity, sizeof<f64>()));
    this.sums = changetype<Doubles>(allocate(this.capacity, sizeof<f64>()));
    this.scratch = changetype<Integers>(allocate(2 * this.capacity, sizeof<i32>()));
  }

  meanTrend(bars: i32): f64 {
    if (this.isFirstUse(Figure.MeanTrend, bars)) {
      this.sumTapes(RETURNS, bars);
      let sum: f64 = 0;
      for (let place = 0; place < this.count; place++)
        sum += trendOf(this.sums[place], this.cell(place, Sheet.RealVolatility), bars);
      this.meanTrends[bars] = sum / this.count;
    }
    return this.meanTrends[bars];
  }

  returnRanks(bars: i32): Doubles {
    const ranks = doublesFrom(this.ranks, bars * this.count);
    if (!this.isFirstUse(Figure.ReturnRank, bars)) return ranks;
    this.sumTapes(RETURNS, bars);
    rankValues(this.sums, this.count, ranks, this.scratch);
    return ranks;
  }

  riskRanks(bars: i32): Doubles {
    const ranks = doublesFrom(this.ranks, (WINDOWS + bars) * this.count);
    if (!this.isFirstUse(Figure.RiskRank, bars)) return ranks;
    this.sumTapes(SQUARES, bars);
    for (let place = 0; place < this.count; place++) this.sums[place] /= min(this.cell(place, Sheet.Bar), f64(bars));
    rankValues(this.sums, this.count, ranks, this.scratch);
    return ranks;
  }

  private isFirstUse(figure: Figure, bars: i32): bool {
    const isFirst = this.passes[figure * WINDOWS + bars] !== this.pass;
    this.passes[figure * WINDOWS + bars] = this.pass;
    return isFirst;
  }

  private cell(place: i32, cell: i32): f64 {
    return this.sheets[place * SHEET_LENGTH + cell];
  }

  private tapeOf(place: i32, tape: i32): Doubles {
    return changetype<Doubles>(u32(this.cell(min(place, this.count - 1), Sheet.Tapes + tape)));
  }

  /** Writes each security's `Tape.sum` into `sums`, four securities at a time. */
  private sumTapes(tape: i32, bars: i32): void {
    for (let place = 0; place < this.count; place += 4) {
      const first = this.tapeOf(place, tape);
      const second = this.tapeOf(place + 1, tape);
      const third = this.tapeOf(place + 2, tape);
      const fourth = this.tapeOf(place + 3, tape);
      let low = f64x2.splat(0);
      let high = low;
      for (let lag = 1; lag <= bars; lag++) {
        low = f64x2.add(low, pairOf(first, second, lag));
        high = f64x2.add(high, pairOf(third, fourth, lag));
      }
      setPair(this.sums, place, low);
      setPair(this.sums, place + 2, high);
    }
  }
}
