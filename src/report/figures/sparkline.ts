import { extentOf } from './axes.js';
import { bucketEnds, bucketsOf } from './buckets.js';

const LEVELS = '▁▂▃▄▅▆▇█';
const MOST_LETTERS = 72;

/** The shape of some values as one line of text, with a dot where there are none. */
export function sparkline(values: ArrayLike<number>): string {
  const ends = bucketEnds(1, values.length, Math.max(1, Math.ceil(values.length / MOST_LETTERS)));
  const points = bucketsOf((place) => values[place - 1], 1, ends).values;
  const [low, high] = extentOf(points) ?? [0, 0];
  const levelOf = (point: number) => Math.round(((LEVELS.length - 1) * (point - low)) / (high - low || 1));
  return points.map((point) => (point === null ? '·' : LEVELS[levelOf(point)])).join('');
}
