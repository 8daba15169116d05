import { expect, it } from 'vitest';
import { NeutralWeights } from '../../../src/signals/sizing/neutral-weights.js';
import { Tilts } from '../../../src/signals/sizing/tilts.js';
import { candidatesOf } from '../../support/candidates.js';

function tilted(candidates, account, strength) {
  const [neutral, tilts] = [new NeutralWeights(), new Tilts()];
  neutral.observe(candidates, 'equal');
  tilts.update(candidates);
  const weights = new Float64Array(candidates.length);
  tilts.targetWeights(weights, neutral, 1, account, strength);
  return [...weights].map((weight) => Number(weight.toFixed(10)));
}

it('doubles the weight of a typical edge at full strength, and leaves the sum alone', () => {
  const candidates = candidatesOf({ edge: 0.002 }, { edge: -0.002 }, { edge: Number.NaN }, { edge: Number.NaN });
  expect(tilted(candidates, 0, 1)).toEqual([0.5, 0, 0.25, 0.25]);
  expect(tilted(candidates, 0, 0.2)).toEqual([0.3, 0.2, 0.25, 0.25]);
});

it('tilts less the higher the hurdle', () => {
  const bar = { cost: 0.001 };
  const candidates = candidatesOf({ edge: 0.002, bar }, { edge: -0.002, bar });
  // Hurdles of one and of four times the cost leave half of the edge, and none.
  expect([2, 4].map((account) => tilted(candidates, account, 1))).toEqual([
    [0.75, 0.25],
    [0.5, 0.5],
  ]);
});
