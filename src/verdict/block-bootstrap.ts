import type { RandomStream } from '../core/random-stream.js';
import { dependenceSpan } from './sample.js';

/**
 * The circular block bootstrap of several paths of running sums (each from 0, and of one length). Each resample holds
 * the total of every path over the same random blocks, which keeps the dependence between paths and between near bars.
 */
export function resampleTotals(paths: readonly (readonly number[])[], resamples: number, random: RandomStream) {
  const steps = paths[0].length - 1;
  const block = dependenceSpan(steps);
  return Array.from({ length: resamples }, () => {
    const totals = paths.map(() => 0);
    for (let drawn = 0; drawn < steps; drawn += block) {
      const start = random.below(steps);
      const end = start + Math.min(block, steps - drawn);
      for (let index = 0; index < paths.length; index++) {
        const path = paths[index];
        totals[index] += (end <= steps ? path[end] : path[steps] + path[end - steps]) - path[start];
      }
    }
    return totals;
  });
}
