import { linearRegression } from 'simple-statistics';
import { log } from '../../core/portable-math.js';
import { period } from '../parameters.js';
import { overPeriod } from '../period.js';
import { logReturnAt } from '../price-path.js';
import { computed } from '../series-definition.js';
import { NumberQueue } from '../windows/number-queue.js';
import { type Accumulator, Window } from '../windows/window.js';
import type { PathOf } from './path-series.js';

const LEAST_BARS = 1000;
const SMALLEST_BLOCK = 16;

/** Rescaled ranges of whole blocks, counted from the oldest bar, so that a growing period only ever adds blocks. */
class RescaledRanges implements Accumulator {
  private readonly returns = new NumberQueue();
  private bySize: { blocks: number; moving: number; sum: number }[] = [];

  constructor(private readonly returnAt: (bar: number) => number) {}

  add(bar: number): void {
    this.returns.push(this.returnAt(bar));
  }

  dropOldest(): void {
    this.returns.shift();
    this.bySize = [];
  }

  /** The slope of ln(mean R/S) against ln(block size). */
  get exponent(): number {
    const points = [];
    for (let size = SMALLEST_BLOCK, level = 0; size <= this.returns.length; size *= 2, level++) {
      this.bySize[level] ??= { blocks: 0, moving: 0, sum: 0 };
      const tally = this.bySize[level];
      for (; (tally.blocks + 1) * size <= this.returns.length; tally.blocks++) {
        const ratio = this.rescaledRange(tally.blocks * size, size);
        if (!Number.isFinite(ratio)) continue;
        tally.moving++;
        tally.sum += ratio;
      }
      if (tally.moving > 0) points.push([log(size), log(tally.sum / tally.moving)]);
    }
    return points.length < 2 ? Number.NaN : linearRegression(points).m;
  }

  /** The range of the running sum of deviations from the block's mean, over their standard deviation. */
  private rescaledRange(first: number, size: number): number {
    let total = 0;
    for (let index = first; index < first + size; index++) total += this.returns.at(index);
    let walk = 0;
    let highest = 0;
    let lowest = 0;
    let squares = 0;
    for (let index = first; index < first + size; index++) {
      const deviation = this.returns.at(index) - total / size;
      walk += deviation;
      squares += deviation * deviation;
      if (walk > highest) highest = walk;
      if (walk < lowest) lowest = walk;
    }
    return (highest - lowest) / Math.sqrt(squares / size);
  }
}

export function hurstSeries(pathOf: PathOf, subject: string) {
  const description = `The Hurst exponent of ${subject}, by rescaled range over blocks of 16, 32, … log returns. Noise scores about 0.54. It needs 1,000 bars.`;
  return computed('ratio', description, { period }, (context, params) => {
    const path = pathOf(context);
    const window = new Window(context, { create: () => new RescaledRanges((bar) => logReturnAt(path, bar)) });
    return overPeriod(context, path.origin, params.period, ({ from, to }) =>
      to - from < LEAST_BARS ? undefined : window.cover(from, to)?.exponent,
    );
  });
}
