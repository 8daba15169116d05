import { expect, it } from 'vitest';
import { applyLimits, breachesLimits, volatilityCap } from '../../../src/signals/sizing/limits.js';
import { candidatesOf } from '../../support/candidates.js';

function limited(wanted, candidates, { standing = wanted.map(() => 0), allowShort = true, cap = 1 } = {}) {
  const weights = Float64Array.from(wanted);
  applyLimits(weights, standing, candidates, { allowShort }, cap);
  return [...weights].map((weight) => Number(weight.toFixed(10)));
}

it('caps exposure at the volatility target over the yearly volatility, and at the limit', () => {
  const capOf = (volatilityTarget, maxExposure) =>
    volatilityCap({ volatilityTarget, maxExposure, barsPerYear: 400 }, 0.01 ** 2);
  expect([capOf(0.1, 1), capOf(0.6, 2), capOf(0, 3)]).toEqual([expect.closeTo(0.5, 12), 2, 3]);
});

it('leaves in cash what a limit cuts off, and drops shorts unless they are allowed', () => {
  const candidates = candidatesOf({ maxWeight: 0.3 }, {}, {});
  expect(limited([0.5, 0.2, -0.1], candidates)).toEqual([0.3, 0.2, -0.1]);
  expect(limited([0.5, 0.2, -0.1], candidates, { allowShort: false })).toEqual([0.3, 0.2, 0]);
});

it('fits the others into the room that one without a bar leaves', () => {
  const candidates = candidatesOf({ bar: null }, {}, {});
  expect(limited([0.1, 0.6, -0.2], candidates, { standing: [0.6, 0, 0] })).toEqual([0.6, 0.3, -0.1]);
});

it.each([
  [[0.5, 0.5], false],
  [[0.7, 0.1], true],
  [[0.5, 0.6], true],
  [[0.5, -0.1], true],
])('finds whether %j breach a limit', (weights, isBreach) => {
  const mandate = { maxExposure: 1, allowShort: false };
  expect(breachesLimits(weights, candidatesOf({ maxWeight: 0.6 }, {}), mandate)).toBe(isBreach);
});
