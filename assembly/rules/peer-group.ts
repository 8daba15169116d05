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
 * its first use in a pass. Each thread has a group of its own, and announces what it has worked out. So a thread takes what
 * another has, but never waits for it.
 */
export class PeerGroup {
  private sheets: Doubles;
  private count: i32;
  private pass: u32;
  /** Shared by all threads. By figure and window: the pass that it is known for in the high half, and its address. */
  private announced: usize;
  /** By window. */
  private meanTrends: Doubles;
  /** By kind of rank, window and security. */
  private ranks: Doubles;
  private sums: Doubles;
  private scratch: Integers;
  private capacity: i32;

  /** `sibling` is another thread's group, unless this is the first. */
  static create(sibling: PeerGroup): PeerGroup {
    const group = changetype<PeerGroup>(allocate(1, offsetof<PeerGroup>()));
    group.announced = changetype<usize>(sibling) ? sibling.announced : allocate(Figure.Count * WINDOWS, sizeof<u64>());
    group.meanTrends = changetype<Doubles>(allocate(WINDOWS, sizeof<f64>()));
    return group;
  }

  /** Only in the thread that may allocate. */
  begin(sheets: Doubles, count: i32, pass: f64): void {
    this.sheets = sheets;
    this.count = count;
    this.pass = u32(u64(pass));
    if (count <= this.capacity) return;
    this.capacity = max(count, 2 * this.capacity);
    this.ranks = changetype<Doubles>(allocate(2 * WINDOWS * this.capacity, sizeof<f64>()));
    this.sums = changetype<Doubles>(allocate(this.capacity, sizeof<f64>()));
    this.scratch = changetype<Integers>(allocate(2 * this.capacity, sizeof<i32>()));
  }

  meanTrend(bars: i32): f64 {
    return this.figure(Figure.MeanTrend, bars)[0];
  }

  returnRanks(bars: i32): Doubles {
    return this.figure(Figure.ReturnRank, bars);
  }

  riskRanks(bars: i32): Doubles {
    return this.figure(Figure.RiskRank, bars);
  }

  private figure(figure: Figure, bars: i32): Doubles {
    const place = this.announced + (figure * WINDOWS + bars) * sizeof<u64>();
    const known = atomic.load<u64>(place);
    if (u32(known >> 32) === this.pass) return changetype<Doubles>(u32(known));
    const values = figure === Figure.MeanTrend ? this.averageTrends(bars) : this.rank(figure, bars);
    atomic.store<u64>(place, (u64(this.pass) << 32) | u64(changetype<u32>(values)));
    return values;
  }

  private averageTrends(bars: i32): Doubles {
    this.sumTapes(RETURNS, bars);
    let sum: f64 = 0;
    for (let place = 0; place < this.count; place++)
      sum += trendOf(this.sums[place], this.cell(place, Sheet.RealVolatility), bars);
    this.meanTrends[bars] = sum / this.count;
    return doublesFrom(this.meanTrends, bars);
  }

  private rank(figure: Figure, bars: i32): Doubles {
    const isRisk = figure === Figure.RiskRank;
    const ranks = doublesFrom(this.ranks, (i32(isRisk) * WINDOWS + bars) * this.count);
    this.sumTapes(isRisk ? SQUARES : RETURNS, bars);
    for (let place = 0; isRisk && place < this.count; place++)
      this.sums[place] /= min(this.cell(place, Sheet.Bar), f64(bars));
    rankValues(this.sums, this.count, ranks, this.scratch);
    return ranks;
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
