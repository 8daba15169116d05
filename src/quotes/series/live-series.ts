import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { option, type Reading } from '../reading.js';
import type { Entry } from '../table/row-reader.js';
import type { TablePlan } from '../table/table-plan.js';
import { arrange, isNewestFirst, keyOf, sharesTimes } from './arrange.js';
import { BarFinisher } from './bar-finisher.js';

/** The most ticks of one instant that are remembered, to tell them from their repeats. */
const MOST_KEPT_OF_AN_INSTANT = 100_000;
const TELLING_ROWS = 100;

/** How far a source has got. It outlives each copy of a followed file. */
export class Watermark {
  time = -Infinity;
  /** The bars that were handed out with that time. */
  private bars: Bar[] = [];

  get last(): Bar | undefined {
    return this.bars.at(-1);
  }

  advance(bar: Bar): void {
    if (bar.time > this.time) this.bars = [];
    this.time = bar.time;
    if (this.bars.length < MOST_KEPT_OF_AN_INSTANT) this.bars.push({ ...bar });
  }

  /** How often each bar of the latest instant was handed out. */
  tally(): Map<string, number> {
    const counts = new Map<string, number>();
    for (const key of this.bars.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
    return counts;
  }
}

/** Hands on bars as their rows come. It cannot sort, so it passes over every row that is not new. */
export class LiveSeries {
  private readonly finisher: BarFinisher;
  private readonly early: Entry[] = [];
  private keepsAll = false;
  private previousTime = -Infinity;
  /** While old rows are going by: the bars of the latest instant that have yet to go by. */
  private expected: Map<string, number> | undefined;
  /** Whether the old rows are those of a new copy of the file, which is no cause for a warning. */
  private isCatchingUp: boolean;

  constructor(
    private readonly plan: TablePlan,
    private readonly reading: Reading,
    private readonly mark: Watermark,
  ) {
    this.finisher = new BarFinisher(plan, reading);
    this.isCatchingUp = mark.time > -Infinity;
    if (this.isCatchingUp) this.expected = mark.tally();
  }

  /** Appends to `bars` as it goes, so that a refusal loses none that came before it. */
  push(entries: Entry[], bars: Bar[]): void {
    const isFirst = this.early.length === 0;
    if (this.early.length < TELLING_ROWS && entries.length > 0) this.learnFrom(entries);
    for (const entry of isFirst ? arrange(entries, this.plan, this.reading).entries : entries) {
      const isOld = entry.bar.time < this.mark.time;
      if (entry.bar.time < this.previousTime && isOld) this.expected ??= this.mark.tally();
      this.previousTime = entry.bar.time;
      if (isOld && !this.isCatchingUp) {
        this.reading.warnings.add('QUOTE_LATE_SKIPPED', entry.line);
        continue;
      }
      const bar = this.finisher.finish(entry);
      if (!bar || isOld || (bar.time === this.mark.time && this.isRepeat(bar, entry.line))) continue;
      this.expected = undefined;
      this.isCatchingUp = false;
      this.mark.advance(bar);
      bars.push(bar);
    }
  }

  private learnFrom(entries: readonly Entry[]): void {
    const first = this.early.length === 0 ? entries : [...this.early, ...entries];
    const isTelling = this.early.length === 0 || first.length > 2;
    if (isTelling && isNewestFirst(first, this.reading)) {
      throw this.reading.error(
        'QUOTE_TIME_BACKWARDS',
        first[1]?.line,
        'the rows run newest first, so they cannot be streamed or followed. Read the whole file, with readQuotes or ' +
          `without --follow, or have it written oldest first. The option ${option('order')} overrides this finding.`,
      );
    }
    this.keepsAll = sharesTimes(first, this.plan, this.reading);
    this.early.push(...entries.slice(0, TELLING_ROWS));
  }

  private isRepeat(bar: Bar, line: number): boolean {
    const { warnings } = this.reading;
    const key = keyOf(bar);
    if (this.keepsAll) {
      const count = this.expected?.get(key) ?? 0;
      if (count === 0) return false;
      this.expected?.set(key, count - 1);
      if (!this.isCatchingUp) warnings.add('QUOTE_DUPLICATE_SKIPPED', line);
      return true;
    }
    const { last } = this.mark;
    if (!this.isCatchingUp) {
      warnings.add(last && keyOf(last) === key ? 'QUOTE_DUPLICATE_SKIPPED' : 'QUOTE_CONFLICT_SKIPPED', line);
    } else if (last && last.close !== bar.close) {
      const detail = `${bar.close} instead of ${last.close} on ${formatWallTime(wallClock(bar))}; after a split, start a new model`;
      warnings.add('QUOTE_HISTORY_CHANGED', line, detail);
    }
    this.isCatchingUp = false;
    return true;
  }
}
