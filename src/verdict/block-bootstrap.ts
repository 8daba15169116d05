import type { RandomStream } from '../core/random-stream.js';
import { dependenceSpan } from './sample.js';

/** What a path adds over so many steps from `start`, going round from its end to its beginning. */
function totalOf(path: readonly number[], start: number, length: number): number {
  const steps = path.length - 1;
  const end = start + length;
  return (end <= steps ? path[end] : path[steps] + path[end - steps]) - path[start];
}

/** For each start, the totals of all paths side by side, so that a draw reads one place in memory. */
function blockTotalsOf(paths: readonly (readonly number[])[], block: number): Float64Array {
  const steps = paths[0].length - 1;
  const totals = new Float64Array(steps * paths.length);
  paths.forEach((path, index) => {
    for (let start = 0; start < steps; start++) totals[start * paths.length + index] = totalOf(path, start, block);
  });
  return totals;
}

/**
 * The circular block bootstrap of several paths of running sums (each from 0, and of one length). Each resample holds
 * the total of every path over the same random blocks, which keeps the dependence between paths and between near bars.
 */
export function resampleTotals(paths: readonly (readonly number[])[], resamples: number, random: RandomStream) {
  const steps = paths[0].length - 1;
  const block = dependenceSpan(steps);
  const blockTotals = blockTotalsOf(paths, block);
  const rows = new Int32Array(Math.floor(steps / block));
  const rest = steps % block;
  return Array.from({ length: resamples }, () => {
    for (let draw = 0; draw < rows.length; draw++) rows[draw] = random.below(steps) * paths.length;
    const lastStart = rest > 0 ? random.below(steps) : 0;
    return paths.map((path, index) => {
      let total = 0;
      for (let draw = 0; draw < rows.length; draw++) total += blockTotals[rows[draw] + index];
      return rest > 0 ? total + totalOf(path, lastStart, rest) : total;
    });
  });
}
