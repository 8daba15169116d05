/** A series cut into buckets of bars, so that a chart of any length has about a point for each pixel. */
export interface Buckets {
  /** The last value in each bucket; null where it has none. */
  values: (number | null)[];
  /** The extremes within each bucket, so that no spike is lost. Left out when a bucket is one bar. */
  lows?: (number | null)[];
  highs?: (number | null)[];
}

/** The last bar of each bucket. Buckets end on multiples of their size, so they stay put as a chart moves on. */
export function bucketEnds(fromBar: number, toBar: number, size: number): number[] {
  const ends = [];
  for (let end = Math.ceil(fromBar / size) * size; end < toBar; end += size) ends.push(end);
  return toBar >= fromBar ? [...ends, toBar] : [];
}

/** `valueAt` gives NaN for a bar without a value. */
export function bucketsOf(valueAt: (bar: number) => number, fromBar: number, ends: readonly number[]): Buckets {
  const buckets: Required<Buckets> = { values: [], lows: [], highs: [] };
  let bar = fromBar;
  for (const end of ends) {
    let last: number | null = null;
    let low = Infinity;
    let high = -Infinity;
    for (; bar <= end; bar++) {
      const value = valueAt(bar);
      if (Number.isNaN(value)) continue;
      last = value;
      if (value < low) low = value;
      if (value > high) high = value;
    }
    buckets.values.push(last);
    buckets.lows.push(last === null ? null : low);
    buckets.highs.push(last === null ? null : high);
  }
  return bar - fromBar > ends.length ? buckets : { values: buckets.values };
}

/** The mean of each bucket, for a series that has a value at every bar. */
export function meansOf(valueAt: (bar: number) => number, fromBar: number, ends: readonly number[]): Buckets {
  const values = ends.map((end, index) => {
    const first = index === 0 ? fromBar : ends[index - 1] + 1;
    let sum = 0;
    for (let bar = first; bar <= end; bar++) sum += valueAt(bar);
    return Number.isNaN(sum) ? null : sum / (end - first + 1);
  });
  return { values };
}
