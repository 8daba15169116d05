import { linearRegression } from 'simple-statistics';
import { expect, it } from 'vitest';
import { FadingRegression } from '../../../src/agents/consensus/fading-regression.js';

function fitted(priors, rows, memory) {
  const regression = new FadingRegression(priors);
  for (const [inputs, outcome] of rows) {
    regression.inputs.set(inputs);
    regression.learn(outcome, memory);
  }
  return regression;
}

it('gives its priors before any data', () => {
  const regression = fitted(
    [
      { value: 2, strength: 1 },
      { value: -3, strength: 9 },
    ],
    [],
    10,
  );
  regression.inputs.set([1, 5]);
  expect(regression.predict()).toBe(-13);
});

it('is least squares, with weak priors and a long memory', () => {
  const points = [
    [1, 2.5],
    [2, 2],
    [4, 7],
    [5, 6.5],
    [9, 13],
  ];
  const weak = { value: 0, strength: 1e-9 };
  const regression = fitted(
    [weak, weak],
    points.map(([x, y]) => [[1, x], y]),
    1e15,
  );
  regression.inputs.set([1, 20]);
  const { b, m } = linearRegression(points);
  expect(regression.predict()).toBeCloseTo(b + 20 * m, 6);
});

it('fades old rows and weighs the prior as more data', () => {
  const regression = fitted(
    [{ value: 1, strength: 2 }],
    [
      [[2], 10],
      [[1], -1],
    ],
    2,
  );
  // (½ × 2 × 10 − 1 + 2 × 1) / (½ × 4 + 1 + 2)
  expect(regression.predict()).toBeCloseTo(11 / 5, 12);
});
