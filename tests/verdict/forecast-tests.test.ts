import { mean } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { RandomStream } from '../../src/core/random-stream.js';
import { directionalCovariance, squaredErrorGain, testAboveZero } from '../../src/verdict/forecast-tests.js';
import { listOf, runningSums } from '../support/lists.js';

// The reference value is from NumPy.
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
