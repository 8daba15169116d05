import { expect, it } from 'vitest';
import { NeutralWeights } from '../../../src/signals/sizing/neutral-weights.js';
import { candidatesOf } from '../../support/candidates.js';

function sharesOf(mix, ...list) {
  const neutral = new NeutralWeights();
  neutral.observe(candidatesOf(...list), mix);
  return list.map((_, index) => Number(neutral.shareOf(index).toFixed(10)));
}

it("shares out equally, by the user's weights, or by inverse volatility", () => {
  const securities = [{ volatility: 0.01 }, { volatility: 0.04 }];
  expect(sharesOf('equal', ...securities)).toEqual([0.5, 0.5]);
  expect(sharesOf({ S1: 30 }, ...securities)).toEqual([0, 1]);
  expect(sharesOf('inverseVolatility', ...securities)).toEqual([0.8, 0.2]);
});

it("takes a newcomer to be as risky as the others' mean", () => {
  const newcomer = { volatility: 1e-6, age: 2 };
  const shares = sharesOf('inverseVolatility', { volatility: 0.01 }, { volatility: 0.03 }, newcomer);
  expect(shares).toEqual([6 / 11, 2 / 11, 3 / 11].map((share) => expect.closeTo(share, 9)));
});

it('gives the return above cash that the standing shares had', () => {
  const neutral = new NeutralWeights();
  neutral.observe(candidatesOf({}, {}), { S0: 3, S1: 1 });
  const moved = candidatesOf({ bar: { change: 0.021, interest: 0.001 } }, { bar: { change: -0.04 } });
  expect(neutral.observe(moved, 'equal').change).toBeCloseTo(0.75 * 0.02 - 0.25 * 0.04, 12);
});
