import * as z from 'zod/mini';
import { DAY, MINUTE } from '../bar.js';
import type { BarInterval } from '../bar-interval.js';
import { anyNumber, count } from '../state-schema.js';
import { dialDistance, HOUR, modulo, SATURDAY, WEEK } from './clock.js';

/** This many closures in a row must agree before hours change, so that a half day changes nothing. */
const CONFIRMATIONS = 3;
/** A lunch break or a daily hour of maintenance is shorter than this. */
export const SHORTEST_CLOSURE = 4 * HOUR;

const edgeState = z.strictObject({ time: anyNumber, recent: z.array(z.number()).check(z.maxLength(CONFIRMATIONS)) });

/** The time of day or week at which the first or the last bar of a session usually comes. */
class Edge {
  /** NaN until one has been seen. */
  time = Number.NaN;
  private recent: number[] = [];

  /** `outward` is the direction in which the session grows: −1 for its first bar, 1 for its last. */
  constructor(
    private readonly period: number,
    private readonly outward: number,
  ) {}

  observe(wallTime: number): void {
    const seen = modulo(wallTime, this.period);
    const isSettling = this.recent.length < CONFIRMATIONS;
    this.recent = [...this.recent.slice(1 - CONFIRMATIONS), seen];
    if (isSettling) {
      const isInside = this.outward * dialDistance(seen, this.time, this.period) <= 0;
      if (!isInside) this.time = seen;
      return;
    }
    const shifts = this.recent.map((time) => dialDistance(time, this.time, this.period));
    const agreed = Math.max(0, Math.min(...shifts)) + Math.min(0, Math.max(...shifts));
    this.time = modulo(this.time + agreed, this.period);
  }

  saveState(): z.infer<typeof edgeState> {
    return { time: this.time, recent: this.recent };
  }

  loadState({ time, recent }: z.infer<typeof edgeState>): void {
    this.time = time;
    this.recent = recent;
  }
}

export const sessionDetectorState = z.strictObject({
  isRoundTheClock: z.boolean(),
  runStart: anyNumber,
  shortRuns: count,
  firstOfDay: edgeState,
  lastOfDay: edgeState,
  firstOfWeek: edgeState,
  lastOfWeek: edgeState,
});

/** Learns from the gaps between intraday bars when the market opens and closes. A run is the bars between two closures. */
export class SessionDetector {
  isRoundTheClock = false;
  readonly firstOfDay = new Edge(DAY, -1);
  readonly lastOfDay = new Edge(DAY, 1);
  readonly firstOfWeek = new Edge(WEEK, -1);
  readonly lastOfWeek = new Edge(WEEK, 1);
  private runStart = Number.NaN;
  private shortRuns = 0;

  /** A bar at wall time `now` followed one at `before` with the market open in between. */
  observeTrading(before: number, now: number): void {
    if (Number.isNaN(this.runStart)) this.runStart = before;
    if (now - this.runStart < DAY) return;
    this.isRoundTheClock = true;
    this.shortRuns = 0;
  }

  runLengthAt(now: number): number {
    return now - this.runStart;
  }

  /** The market was closed between bars at these wall times. */
  observeClosure(before: number, now: number, interval: BarInterval): void {
    const grid = interval.variable ? 5 * MINUTE : Math.min(interval.milliseconds, MINUTE);
    const last = Math.round(before / grid) * grid;
    const first = Math.round(now / grid) * grid;
    const wasLongRun = before - this.runStart >= DAY;
    this.runStart = now;
    if (!wasLongRun) {
      this.lastOfDay.observe(last);
      this.firstOfDay.observe(first);
      if (++this.shortRuns >= CONFIRMATIONS) this.isRoundTheClock = false;
    }
    const saturdayEvening = before + modulo(SATURDAY + 18 * HOUR - before, WEEK);
    if (now - before >= DAY && saturdayEvening < now) {
      this.lastOfWeek.observe(last);
      this.firstOfWeek.observe(first);
    }
  }

  saveState(): z.infer<typeof sessionDetectorState> {
    return {
      isRoundTheClock: this.isRoundTheClock,
      runStart: this.runStart,
      shortRuns: this.shortRuns,
      firstOfDay: this.firstOfDay.saveState(),
      lastOfDay: this.lastOfDay.saveState(),
      firstOfWeek: this.firstOfWeek.saveState(),
      lastOfWeek: this.lastOfWeek.saveState(),
    };
  }

  loadState(state: z.infer<typeof sessionDetectorState>): void {
    this.isRoundTheClock = state.isRoundTheClock;
    this.runStart = state.runStart;
    this.shortRuns = state.shortRuns;
    this.firstOfDay.loadState(state.firstOfDay);
    this.lastOfDay.loadState(state.lastOfDay);
    this.firstOfWeek.loadState(state.firstOfWeek);
    this.lastOfWeek.loadState(state.lastOfWeek);
  }
}
