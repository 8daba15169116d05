import { trendOf } from '../../src/genome/genes/readings';
import { DAYS_TAPE, FIRST_CUSTOM_TAPE, MAX_LAG, SHEET_LENGTH, SHEET_SLOW, Sheet, Slow } from '../../src/genome/layout';
import { Doubles, doublesFrom, Integers, pairOf, setPair } from '../arrays';
import { allocate } from '../host';
import { rankValues } from '../ranks';
import { MarketTapes } from '../stand-ins/market-tapes';

const WINDOWS = MAX_LAG + 1;
const RETURNS = i32(offsetof<MarketTapes>('logReturns') / sizeof<usize>());
const SQUARES = i32(offsetof<MarketTapes>('squaredLogReturns') / sizeof<usize>());

enum Figure {
  MeanTrend,
  MeanMove,
  ReturnRank,
  RiskRank,
  /** Its window is the input's number. */
  InputRank,
  Count,
}
const MEANS = i32(Figure.ReturnRank);
const RANKS = Figure.Count - MEANS;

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
  /** By kind of mean and window. */
  private means: Doubles;
  /** By kind of rank, window and security. */
  private ranks: Doubles;
  private sums: Doubles;
  private scratch: Integers;
  private capacity: i32;

  /** `sibling` is another thread's group, unless this is the first. */
  static create(sibling: PeerGroup): PeerGroup {
    const group = changetype<PeerGroup>(allocate(1, offsetof<PeerGroup>()));
    group.announced = changetype<usize>(sibling) ? sibling.announced : allocate(Figure.Count * WINDOWS, sizeof<u64>());
    group.means = changetype<Doubles>(allocate(MEANS * WINDOWS, sizeof<f64>()));
    return group;
  }

  /** Only in the thread that may allocate. */
  begin(sheets: Doubles, count: i32, pass: f64): void {
    this.sheets = sheets;
    this.count = count;
    this.pass = u32(u64(pass));
    if (count <= this.capacity) return;
    this.capacity = max(count, 2 * this.capacity);
    this.ranks = changetype<Doubles>(allocate(RANKS * WINDOWS * this.capacity, sizeof<f64>()));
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

  inputRanks(index: i32): Doubles {
    return this.figure(Figure.InputRank, index);
  }

  leadOver(place: i32, days: i32): f64 {
    return this.moveOver(place, days) - this.figure(Figure.MeanMove, days)[0];
  }

  private figure(figure: Figure, bars: i32): Doubles {
    const place = this.announced + (figure * WINDOWS + bars) * sizeof<u64>();
    const known = atomic.load<u64>(place);
    if (u32(known >> 32) === this.pass) return changetype<Doubles>(u32(known));
    const values = figure < MEANS ? this.average(figure, bars) : this.rank(figure, bars);
    atomic.store<u64>(place, (u64(this.pass) << 32) | u64(changetype<u32>(values)));
    return values;
  }

  private average(figure: Figure, window: i32): Doubles {
    const isTrend = figure === Figure.MeanTrend;
    const mean = doublesFrom(this.means, figure * WINDOWS + window);
    let sum: f64 = 0;
    if (isTrend) this.sumTapes(RETURNS, window);
    for (let place = 0; place < this.count; place++)
      sum += isTrend
        ? trendOf(this.sums[place], this.cell(place, Sheet.RealVolatility), window)
        : this.moveOver(place, window);
    mean[0] = sum / this.count;
    return mean;
  }

  private rank(figure: Figure, bars: i32): Doubles {
    const isRisk = figure === Figure.RiskRank;
    const ranks = doublesFrom(this.ranks, ((figure - MEANS) * WINDOWS + bars) * this.count);
    if (figure === Figure.InputRank) return this.rankInput(bars, ranks);
    this.sumTapes(isRisk ? SQUARES : RETURNS, bars);
    for (let place = 0; isRisk && place < this.count; place++)
      this.sums[place] /= min(this.cell(place, Sheet.Bar), f64(bars));
    rankValues(this.sums, this.count, ranks, this.scratch);
    return ranks;
  }

  /** Among those that have the input. The others get 0. */
  private rankInput(index: i32, ranks: Doubles): Doubles {
    let ranked = 0;
    for (let place = 0; place < this.count; place++)
      if (this.hasInput(place, index)) this.sums[ranked++] = this.tapeOf(place, FIRST_CUSTOM_TAPE + index)[1];
    rankValues(this.sums, ranked, ranks, this.scratch);
    for (let place = this.count - 1; place >= 0; place--)
      ranks[place] = this.hasInput(place, index) ? ranks[--ranked] : 0;
    return ranks;
  }

  /** One that has only ever been 0 is missing. */
  private hasInput(place: i32, index: i32): bool {
    const measures = SHEET_SLOW + Slow.Inputs + 2 * index;
    const hasTape = FIRST_CUSTOM_TAPE + index < i32(this.cell(place, Sheet.TapeCount));
    return hasTape && (this.cell(place, measures) !== 0 || this.cell(place, measures + 1) !== 0);
  }

  private moveOver(place: i32, days: i32): f64 {
    const path = this.tapeOf(place, DAYS_TAPE);
    return path[1] - path[1 + days];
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
