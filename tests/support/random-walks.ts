import { RandomStream } from '../../src/core/random-stream.js';

const DAY = 86_400_000;

export const weekday = (index) => Date.UTC(2000, 0, 3) + (index + 2 * Math.floor(index / 5)) * DAY;

export function normals(count, seed) {
  const random = new RandomStream(seed, 'random walk');
  return Array.from({ length: count }, () => random.normal());
}

/** Closes that make these log returns. */
export function walk(moves, timeOf = weekday) {
  let close = 100;
  return moves.map((move, index) => {
    close *= Math.exp(move);
    return { time: timeOf(index), close };
  });
}

/** Matches a number within a share of the expected one. */
export const about = (expected, share) => ({
  asymmetricMatch: (value) => Math.abs(value / expected - 1) <= share,
  toString: () => `${expected} ±${100 * share}%`,
  toAsymmetricMatcher: () => `${expected} ±${100 * share}%`,
  $$typeof: Symbol.for('jest.asymmetricMatcher'),
});
