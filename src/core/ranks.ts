/** Each value's rank, from −1 for the lowest to 1 for the highest. Equal values share the mean of their ranks. */
export function ranksOf(values: ArrayLike<number>): Float64Array {
  const { length } = values;
  const order = Array.from({ length }, (_, index) => index).sort((one, other) => values[one] - values[other]);
  const ranks = new Float64Array(length);
  for (let first = 0, end = 1; length > 1 && first < length; first = end++) {
    while (end < length && values[order[end]] === values[order[first]]) end++;
    for (let place = first; place < end; place++) ranks[order[place]] = (first + end - 1) / (length - 1) - 1;
  }
  return ranks;
}
