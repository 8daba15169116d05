import { Doubles, Integers, integersFrom, pick } from './arrays';

/** Merges each two neighbouring runs of so many places, which are in the order of their values. */
function mergeRuns(values: Doubles, runs: Integers, merged: Integers, length: i32, count: i32): void {
  for (let first = 0; first < count; first += 2 * length) {
    const middle = min(count, first + length);
    const end = min(count, middle + length);
    let left = first;
    let right = middle;
    let next = first;
    while (left < middle && right < end) {
      const isRightLower = values[runs[right]] < values[runs[left]];
      merged[next++] = pick(isRightLower, runs[right], runs[left]);
      right += i32(isRightLower);
      left += i32(!isRightLower);
    }
    while (left < middle) merged[next++] = runs[left++];
    while (right < end) merged[next++] = runs[right++];
  }
}

/** As `ranksOf` in src/core/ranks.ts. `scratch` has room for twice `count`. */
export function rankValues(values: Doubles, count: i32, ranks: Doubles, scratch: Integers): void {
  let order = scratch;
  let spare = integersFrom(scratch, count);
  for (let place = 0; place < count; place++) order[place] = place;
  for (let length = 1; length < count; length *= 2) {
    const merged = spare;
    mergeRuns(values, order, merged, length, count);
    spare = order;
    order = merged;
  }
  for (let first = 0, end = 1; first < count; first = end++) {
    while (end < count && values[order[end]] === values[order[first]]) end++;
    const rank = count > 1 ? f64(first + end - 1) / (count - 1) - 1 : 0;
    for (let place = first; place < end; place++) ranks[order[place]] = rank;
  }
}
