import { plantedBars } from '../../bench/support/patterns.js';

/** The share of what knowing the pattern earns that the model's calls earn, over the second half of the bars. */
export function shareOfEdge(model, pattern, count, seed = 1) {
  let [found, possible] = [0, 0];
  for (const [index, { bar, expected }] of plantedBars(pattern, count, seed).entries()) {
    const { expectedReturn } = model.step(bar);
    if (index < count / 2) continue;
    found += Math.sign(expectedReturn) * expected;
    possible += Math.abs(expected);
  }
  return found / possible;
}
