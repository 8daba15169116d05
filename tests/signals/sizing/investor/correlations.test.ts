import { expect, test } from 'vitest';
import { Correlations } from '../../../../src/signals/sizing/investor/correlations.js';
import { candidatesOf } from '../../../support/candidates.js';
import { sum, times } from '../../../support/engine.js';
import { about, normals } from '../../../support/random-walks.js';

const named = (count) => candidatesOf(...times(count, () => ({})));

/** Each list has one move for each round. */
function correlationsOf(lists) {
  const correlations = new Correlations();
  correlations.admit(named(lists.length));
  for (const round of lists[0].keys()) {
    for (const [index, list] of lists.entries()) correlations.observe(index, list[round]);
    correlations.closeRound();
  }
  return correlations;
}

const sharing = (count, rounds, share) => {
  const common = normals(rounds, 99);
  return times(count, (index) =>
    normals(rounds, index + 1).map((own, round) => Math.sqrt(share) * common[round] + Math.sqrt(1 - share) * own),
  );
};

/** Of the last 156 rounds, with four more in which all are correlated by 0.3. */
function denseMatrix(lists) {
  const product = (one, other) => sum(one.slice(-156).map((move, at) => move * other.slice(-156)[at]));
  const size = (list) => Math.sqrt(product(list, list) + 4);
  return lists.map((one) =>
    lists.map((other) => (one === other ? 1 : (product(one, other) + 1.2) / (size(one) * size(other)))),
  );
}
const applied = (matrix, vector) => matrix.map((row) => sum(row.map((value, at) => value * vector[at])));

test('gives the variance and the solution that the dense matrix gives', () => {
  const lists = sharing(6, 200, 0.5);
  const [correlations, matrix] = [correlationsOf(lists), denseMatrix(lists)];
  const right = Float64Array.of(1, -2, 0.5, 3, 0, 1);
  expect(correlations.varianceOf(right)).toBeCloseTo(sum(applied(matrix, right).map((x, at) => x * right[at])), 4);
  const solution = correlations.solve(right, 0.4);
  expect(applied(matrix, solution).map((value, at) => 0.4 * solution[at] + 0.6 * value)).toEqual(
    Array.from(right, (value) => expect.closeTo(value, 1)),
  );
});

test('a security that is left out gets nothing, and changes nothing for the others', () => {
  const lists = sharing(4, 100, 0.5);
  const [first, second, third, last] = correlationsOf(lists).solve(Float64Array.of(1, 2, -1, Number.NaN), 0.5);
  const without = correlationsOf(lists.slice(0, 3)).solve(Float64Array.of(1, 2, -1), 0.5);
  expect([first, second, third, last]).toEqual([...Array.from(without, (value) => expect.closeTo(value, 9)), 0]);
});

test('a newcomer has a variance of 1, and moves with the others as they do with each other', () => {
  const correlations = correlationsOf(sharing(20, 156, 0.6));
  correlations.admit(named(21));
  const only = (...places) => Float64Array.from({ length: 21 }, (_, index) => Number(places.includes(index)));
  expect(correlations.varianceOf(only(20))).toBeCloseTo(1, 9);
  expect(correlations.varianceOf(only(3, 20)) / 2 - 1).toEqual(about(0.6, 0.2));
});
