import { mean, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { RandomStream } from '../../src/core/random-stream.js';
import { resampleTotals } from '../../src/verdict/block-bootstrap.js';
import { deflateSharpe } from '../../src/verdict/deflated-sharpe.js';
import { directionalCovariance, squaredErrorGain, testAboveZero } from '../../src/verdict/forecast-tests.js';
import { upperQuantile, upperTail } from '../../src/verdict/normal.js';

const listOf = (length, valueAt) => Array.from({ length }, (_, index) => valueAt(index));
const runningSums = (steps) => {
  let sum = 0;
  return [0, ...steps].map((step) => {
    sum += step;
    return sum;
  });
};

// Reference values in this file are from SciPy and NumPy.
test.each([
  [-1, 0.8413447460685429],
  [0.5, 0.3085375387259869],
  [2.49, 0.006387154764943171],
  [2.5, 0.006209665325776132],
  [5, 2.866515718791933e-7],
  [10, 7.61985302416047e-24],
])('the normal tail beyond %d', (z, tail) => {
  expect(upperTail(z) / tail).toBeCloseTo(1, 12);
  expect(upperQuantile(tail)).toBeCloseTo(z, 10);
});

test("the deflated Sharpe ratio of Bailey and López de Prado's example", () => {
  const sample = { sharpe: 2.5, trialVariance: 0.5, barsPerYear: 250, bars: 1250, skewness: -3, kurtosis: 10 };
  expect(deflateSharpe({ ...sample, trials: 100 }).probability).toBeCloseTo(0.9004, 4);
  expect(deflateSharpe({ ...sample, trials: 1 }).hurdle).toBe(0);
});

test('Diebold-Mariano', () => {
  const changes = listOf(200, (index) => 0.01 * Math.sin(index * index));
  const forecasts = changes.map((change, index) => 0.3 * change + 0.004 * Math.cos(3 * index * index));
  expect(testAboveZero(squaredErrorGain(forecasts, changes)).statistic).toBeCloseTo(4.746136880632741, 9);
  expect(squaredErrorGain(Array(200).fill(0), changes)).toBeUndefined();
});

describe('Pesaran-Timmermann', () => {
  test('is near the textbook statistic when calls are independent', () => {
    const random = new RandomStream(1, 'textbook');
    const moves = listOf(5000, () => (random.uniform() < 0.6 ? 1 : -1));
    const calls = moves.map((move) => (random.uniform() < 0.55 ? move : -move));
    const [ups, upCalls] = [moves, calls].map((list) => mean(list.map((value) => Number(value > 0))));
    const right = mean(moves.map((move, index) => Number(move === calls[index])));
    const byChance = ups * upCalls + (1 - ups) * (1 - upCalls);
    const textbook = (right - byChance) / Math.sqrt((4 * ups * (1 - ups) * upCalls * (1 - upCalls)) / 5000);
    expect(testAboveZero(directionalCovariance(calls, moves)).statistic / textbook).toBeCloseTo(1, 1);
  });

  test('has nothing to say of a caller who is nearly always long', () => {
    const moves = listOf(500, (index) => (index % 3 ? 1 : -1));
    expect(
      directionalCovariance(
        moves.map((move, index) => (index < 20 ? move : 1)),
        moves,
      ),
    ).toBeUndefined();
  });

  const sticky = (random, length) => {
    let value = 1;
    return listOf(length, () => {
      value *= random.uniform() < 0.15 ? -1 : 1;
      return value;
    });
  };
  const onWalk = (drift, callAt) => (random) => {
    const steps = listOf(600, () => drift + random.normal());
    const levels = runningSums(steps);
    return [steps.map((_, index) => callAt(levels, index, random)), steps.map(Math.sign)];
  };

  test.each([
    ['mostly long under strong drift', onWalk(0.5, (_, __, random) => (random.uniform() < 0.8 ? 1 : -1))],
    ['a slow contrarian', onWalk(0, (levels, index) => Math.sign(levels[Math.max(0, index - 250)] - levels[index]))],
    ['a bet on a return to the first price', onWalk(0, (levels, index) => Math.sign(0 - levels[index]))],
    ['calls and moves that both persist, unrelated', (random) => [sticky(random, 1000), sticky(random, 1000)]],
  ])('is not fooled by %s', (name, draw) => {
    const random = new RandomStream(1, name);
    const claims = listOf(1000, () => {
      const skill = directionalCovariance(...draw(random));
      return Number(skill !== undefined && testAboveZero(skill).pValue <= 0.05);
    });
    expect(mean(claims)).toBeLessThan(0.08);
  });
});

test('the block bootstrap keeps paths together and allows for serial correlation', () => {
  const random = new RandomStream(1, 'bootstrap');
  const noise = listOf(8001, () => random.normal());
  // Each step shares a draw with the next, so the total varies twice as much as that of as many single draws.
  const path = runningSums(listOf(8000, (index) => noise[index] + noise[index + 1]));
  const totals = resampleTotals([path, path.map((value) => 2 * value), listOf(8001, (index) => index)], 1000, random);
  expect(totals.every(([single, double, steps]) => double === 2 * single && steps === 8000)).toBe(true);
  const spread = sampleStandardDeviation(totals.map(([total]) => total));
  expect(Math.abs(spread / (2 * Math.sqrt(8000)) - 1)).toBeLessThan(0.1);
});
