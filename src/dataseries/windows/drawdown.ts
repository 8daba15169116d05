import type { PricePath } from '../price-path.js';
import type { SavedAccumulator } from './window.js';

/** The share of the highest level so far that a level has kept. */
function keptOf(level: number, highest: number): number {
  return level < highest ? level / highest : 1;
}

/** How far below the highest so far each level lies, as a positive fraction of it. */
export function drawdownsOf(levels: readonly number[]): number[] {
  let highest = 0;
  return levels.map((level) => {
    highest = Math.max(highest, level);
    return 1 - keptOf(level, highest);
  });
}

/** The highest and lowest of some consecutive levels, and the least share of an earlier level that a later one kept. */
class Stretch {
  constructor(
    public highest = 0,
    public lowest = Number.MAX_VALUE,
    public kept = 1,
  ) {}

  append(level: number): void {
    this.highest = Math.max(this.highest, level);
    this.lowest = Math.min(this.lowest, level);
    this.kept = Math.min(this.kept, keptOf(level, this.highest));
  }

  prepend(level: number): void {
    this.highest = Math.max(this.highest, level);
    this.lowest = Math.min(this.lowest, level);
    this.kept = Math.min(this.kept, keptOf(this.lowest, level));
  }
}

/**
 * The largest fall from a peak. The bars are split in two: for the older ones, the summary from each bar to the split
 * is stored; the newer ones have one running summary. When the older ones run out the split moves to the newest bar,
 * which makes sliding O(1) a bar on average.
 */
export class Drawdown implements SavedAccumulator {
  /** The oldest bar's entry is last. */
  private readonly olderHighest: number[] = [];
  private readonly olderKept: number[] = [];
  private newer = new Stretch();
  private newerBars = 0;
  private lastBar = 0;
  private isSplitDue = false;

  constructor(private readonly path: PricePath) {}

  add(bar: number): void {
    this.newer.append(this.path.baseAt(bar - 1));
    this.newer.append(this.path.at(bar - 1));
    this.newer.append(this.path.at(bar));
    this.newerBars++;
    this.lastBar = bar;
  }

  dropOldest(): void {
    this.olderKept.pop();
    if (this.olderHighest.pop() !== undefined) return;
    this.newerBars--;
    this.isSplitDue = true;
  }

  /** As a positive fraction of the peak. */
  get value(): number {
    if (this.isSplitDue) this.split();
    const across = keptOf(this.newer.lowest, this.olderHighest.at(-1) ?? 0);
    return 1 - Math.min(this.olderKept.at(-1) ?? 1, across, this.newer.kept);
  }

  saveState(): number[][] {
    return [[this.newer.highest], [this.newer.lowest], [this.newer.kept]];
  }

  loadState([[highest], [lowest], [kept]]: readonly number[][]): void {
    this.newer = new Stretch(highest, lowest, kept);
  }

  private split(): void {
    const older = new Stretch();
    for (let bar = this.lastBar; bar > this.lastBar - this.newerBars; bar--) {
      older.prepend(this.path.at(bar));
      older.prepend(this.path.at(bar - 1));
      older.prepend(this.path.baseAt(bar - 1));
      this.olderHighest.push(older.highest);
      this.olderKept.push(older.kept);
    }
    this.newer = new Stretch();
    this.newerBars = 0;
    this.isSplitDue = false;
  }
}
