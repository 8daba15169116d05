import * as z from 'zod/mini';
import { count } from '../state-schema.js';
import { modulo } from './clock.js';

const MOST_BREAKS = 40;

const breakState = z.strictObject({ from: z.number(), length: z.number(), strength: count });
export const recurringBreaksState = z.array(breakState).check(z.maxLength(MOST_BREAKS));

/** `from` is the time of day or week of the last bar before it, and `length` the time from that bar to the next. */
export type Break = z.infer<typeof breakState>;

/** Learns the gaps between bars that come at the same time each day, or each week. */
export class RecurringBreaks {
  private breaks: Break[] = [];

  /** A break is believed once it has come `confirmations` times, and still is after it has failed to come once. */
  constructor(
    private readonly period: number,
    private readonly confirmations: number,
  ) {}

  get believed(): Break[] {
    return this.breaks.filter(({ strength }) => strength >= this.confirmations);
  }

  /** The break that follows a bar at this wall time. */
  after(time: number): Break | undefined {
    const { breaks, confirmations } = this;
    const from = modulo(time, this.period);
    // A plain loop, since a model calls this within a step.
    for (let index = 0; index < breaks.length; index++) {
      if (breaks[index].from === from && breaks[index].strength >= confirmations) return breaks[index];
    }
    return undefined;
  }

  /** A bar at wall time `now` followed one at `before`. Gives whether that changes what is believed. */
  observe(before: number, now: number, isGap: boolean): boolean {
    const { breaks, period, confirmations } = this;
    if (!isGap && breaks.length === 0) return false;
    const from = modulo(before, period);
    // A weekend or a holiday makes a break longer by whole days.
    const length = isGap ? modulo(now - before, period) || period : 0;
    let isKnown = false;
    let hasChanged = false;
    for (let index = breaks.length - 1; index >= 0; index--) {
      const known = breaks[index];
      if (known.from !== from) continue;
      const wasBelieved = known.strength >= confirmations;
      isKnown ||= known.length === length;
      known.strength = known.length === length ? Math.min(known.strength + 1, confirmations + 1) : known.strength - 1;
      hasChanged ||= wasBelieved !== known.strength >= confirmations;
      if (known.strength <= 0) breaks.splice(index, 1);
    }
    if (!isGap) return hasChanged;
    // A break that has moved to an earlier time leaves the old one inside it.
    for (const known of breaks) {
      const distance = modulo(known.from - from, period);
      if (distance === 0 || distance >= length || now - before > period || known.strength === 0) continue;
      hasChanged ||= known.strength-- === confirmations;
    }
    if (!isKnown) this.add({ from, length, strength: 1 });
    return hasChanged;
  }

  saveState(): Break[] {
    return this.breaks.map((known) => ({ ...known }));
  }

  loadState(breaks: readonly Break[] = []): void {
    this.breaks = breaks.map((known) => ({ ...known }));
  }

  /** The gaps of a thin market come at any time, and must not crowd out those that recur. */
  private add(fresh: Break): void {
    const { breaks } = this;
    if (breaks.length === MOST_BREAKS) {
      const weakest = Math.min(...breaks.map(({ strength }) => strength));
      if (weakest >= this.confirmations) return;
      breaks.splice(
        breaks.findIndex(({ strength }) => strength === weakest),
        1,
      );
    }
    breaks.push(fresh);
  }
}
