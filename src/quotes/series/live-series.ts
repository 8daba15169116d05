import { type Bar, formatWallTime, wallClock } from '../../core/bar.js';
import { option, type Reading } from '../reading.js';
import type { Entry } from '../table/row-reader.js';
import type { TablePlan } from '../table/table-plan.js';
import { arrange, isNewestFirst, keyOf, sharesTimes } from './arrange.js';
import { BarFinisher } from './bar-finisher.js';
import { LastBarGate } from './last-bar-gate.js';
import { PriceScreen } from './price-screen.js';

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

  copy(): Watermark {
    return Object.assign(new Watermark(), { time: this.time, bars: [...this.bars] });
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
  private readonly gate: LastBarGate;
  private readonly screen: PriceScreen;
  /** How far the rows have got, which is beyond the bars handed out while some are held back. */
  private readonly mark: Watermark;
  /** Rows of a new copy of the file that were handed out from an earlier one. They only show what is usual. */
  private readonly old = new WeakSet<Entry>();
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
    private readonly handedOut: Watermark,
  ) {
    this.finisher = new BarFinisher(plan, reading);
    this.gate = new LastBarGate(reading);
    this.screen = new PriceScreen(reading);
    this.mark = handedOut.copy();
    this.isCatchingUp = handedOut.time > -Infinity;
    if (this.isCatchingUp) this.expected = handedOut.tally();
  }

  get hasHadBars(): boolean {
    return this.mark.last !== undefined;
  }

  /** The new bars among these entries, and among those that were held back. */
  push(entries: Entry[]): Bar[] {
    const isFirst = this.early.length === 0;
    if (this.early.length < TELLING_ROWS && entries.length > 0) this.learnFrom(entries);
    const taken: Entry[] = [];
    for (const entry of isFirst ? arrange(entries, this.plan, this.reading).entries : entries) this.take(entry, taken);
    return this.handOut(this.screen.push(this.gate.push(taken)));
  }

  /** No further row is there for now. */
  rest(): void {
    this.gate.rest();
    this.screen.rest();
  }

  end(): Bar[] {
    this.gate.rest();
    return this.handOut(this.screen.end());
  }

  private take(entry: Entry, taken: Entry[]): void {
    if (this.gate.isMisdated(entry)) return;
    const isOld = entry.bar.time < this.mark.time;
    if (entry.bar.time < this.previousTime && isOld) this.expected ??= this.mark.tally();
    this.previousTime = entry.bar.time;
    if (isOld && !this.isCatchingUp) {
      this.reading.warnings.add('QUOTE_LATE_SKIPPED', entry.line);
      return;
    }
    const bar = this.finisher.finish(entry);
    if (!bar) return;
    const { isCatchingUp } = this;
    if (isOld || (bar.time === this.mark.time && !this.replaces(bar, taken) && this.isRepeat(bar, entry.line))) {
      if (!isCatchingUp) return;
      this.old.add(entry);
      taken.push(entry);
      return;
    }
    this.expected = undefined;
    this.isCatchingUp = false;
    this.mark.advance(bar);
    taken.push(entry);
  }

  /** A later state of a bar takes its place for as long as that has not been handed out. */
  private replaces({ time }: Bar, taken: Entry[]): boolean {
    const { duplicates, lastBar } = this.reading.settings;
    if (this.keepsAll || duplicates === 'first' || time <= this.handedOut.time) return false;
    if (taken.length === 0) return this.gate.drop(time);
    return lastBar === 'forming' && taken.pop() !== undefined;
  }

  private handOut(entries: readonly Entry[]): Bar[] {
    const bars = entries.filter((entry) => !this.old.has(entry)).map(({ bar }) => bar);
    const newest = bars.at(-1)?.time;
    for (const bar of bars) if (bar.time === newest) this.handedOut.advance(bar);
    return bars;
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
      const remedy = `if they are states of a forming bar, the option ${option('lastBar', 'forming')} takes the last`;
      if (last && keyOf(last) === key) warnings.add('QUOTE_DUPLICATE_SKIPPED', line);
      else warnings.add('QUOTE_CONFLICT_SKIPPED', line, remedy);
    } else if (last && last.close !== bar.close) {
      const detail = `${bar.close} instead of ${last.close} on ${formatWallTime(wallClock(bar))}`;
      warnings.add('QUOTE_HISTORY_CHANGED', line, detail);
    }
    this.isCatchingUp = false;
    return true;
  }
}
