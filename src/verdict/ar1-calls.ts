import { returnAt } from './sample.js';
import type { VerdictView } from './verdict.js';

const AR1_MEMORY = 1000;

/**
 * The calls of an AR(1) with drift after each bar from `first` on. It is fitted by exponentially weighted least squares
 * to the bars up to that one, from the oldest in history.
 */
export function ar1Calls({ firstBar, lastBar, columns }: VerdictView, first: number): number[] {
  const calls: number[] = [];
  let weight = 0;
  let meanBefore = 0;
  let meanAfter = 0;
  let squares = 0;
  let products = 0;
  for (let bar = firstBar; bar <= lastBar; bar++) {
    const before = returnAt(columns.close, bar - 1);
    const after = returnAt(columns.close, bar);
    if (!Number.isNaN(before)) {
      const kept = 1 - 1 / AR1_MEMORY;
      const deviation = before - meanBefore;
      weight = weight * kept + 1;
      meanBefore += deviation / weight;
      meanAfter += (after - meanAfter) / weight;
      squares = squares * kept + deviation * (before - meanBefore);
      products = products * kept + deviation * (after - meanAfter);
    }
    const slope = squares > 0 ? products / squares : 0;
    if (bar >= first) calls.push(Math.sign(meanAfter + slope * (after - meanBefore)) || 0);
  }
  return calls;
}
