/** Each value's rank, from −1 for the lowest to 1 for the highest. Equal values share the mean of their ranks. */
export function ranksOf(values: ArrayLike<number>): Float64Array {
  const { length } = values;
  // A typed array sorts itself several times as fast as places are sorted by a function.
  const sorted = new Float64Array(values).sort();
  const ranks = new Float64Array(length);
  for (let index = 0; length > 1 && index < length; index++) {
    const value = values[index];
    const first = countBelow(sorted, value, false);
    const end = sorted[first + 1] === value ? countBelow(sorted, value, true) : first + 1;
    ranks[index] = (first + end - 1) / (length - 1) - 1;
  }
  return ranks;
}

function countBelow(sorted: Float64Array, value: number, orEqual: boolean): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (orEqual ? sorted[middle] <= value : sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
