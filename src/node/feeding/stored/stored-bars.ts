import { type Bar, wallClock } from '../../../core/bar.js';
import { type BarInterval, detectInterval } from '../../../core/bar-interval.js';
import type { Column } from '../../../core/history.js';

export const PRICES = ['close', 'open', 'high', 'low'] as const;
const TELLING_BARS = 256;

/** The bars of one security that have been taken, as columns. Both ends are read anew at each use. */
export interface StoredBars {
  readonly history: { readonly firstBar: number; readonly lastBar: number };
  readonly columns: Readonly<Record<(typeof PRICES)[number] | 'time' | 'utcOffset' | 'volume', Column>>;
  readonly custom?: readonly Column[];
}

export function storedBar({ columns }: StoredBars, number: number): Bar {
  const [close, open, high, low] = PRICES.map((name) => columns[name].at(number));
  return { time: columns.time.at(number), utcOffset: columns.utcOffset.at(number) || 0, open, high, low, close };
}

/** The last ones, oldest first. */
export function recentBars(stored: StoredBars, count = TELLING_BARS): Bar[] {
  const { firstBar, lastBar } = stored.history;
  const length = Math.min(count, lastBar - firstBar + 1);
  return Array.from({ length }, (_, index) => storedBar(stored, lastBar - length + 1 + index));
}

/** Undefined while there are too few bars to be sure of it. */
export function storedInterval(stored: StoredBars): BarInterval | undefined {
  const bars = recentBars(stored);
  return bars.length >= 5 ? detectInterval(bars.map(wallClock)) : undefined;
}
