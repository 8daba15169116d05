import { describe, expect, it } from 'vitest';
import { describeInterval, detectInterval } from '../../src/core/bar-interval.js';

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

/** A hundred times whose gaps repeat a pattern. */
function timesOf(gaps, unit = 1) {
  let time = 0;
  return Array.from({ length: 101 }, (_, index) => (time += gaps[index % gaps.length] * unit));
}
const months = (step) => Array.from({ length: 30 }, (_, index) => Date.UTC(2000, index * step + 1, 0));

describe('detectInterval', () => {
  it.each([
    [timesOf([1]), '1 millisecond'],
    [timesOf([1, 2, 1, 5, 3, 7, 2, 1, 4], MINUTE), '1 minute'],
    [timesOf([1, 1, 1, 1, 1, 1, 0.5, 17.5], HOUR), '1 hour'],
    [timesOf([4, 20], HOUR), '4 hours'],
    [timesOf([1, 1, 1, 1, 3], DAY), '1 day'],
    [timesOf([DAY + 3000, DAY - 1000, DAY + 400]), '1 day'],
    [timesOf([7, 7, 8, 6], DAY), '1 week'],
    [months(1), '1 month'],
    [months(3), '3 months'],
    [months(12), '12 months'],
    [timesOf([100, 4200, 0, 700, 6500]), 'variable, about 2.3 seconds'],
    [timesOf([100, 4200, 0, 700, 6500, 2 * DAY]), 'variable, about 2.3 seconds'],
  ])('case %#', (times, words) => {
    expect(describeInterval(detectInterval(times))).toBe(words);
  });

  it('needs two different times', () => {
    expect([[], [5], [5, 5]].map(detectInterval)).toEqual([undefined, undefined, undefined]);
  });
});
