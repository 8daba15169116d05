import { expect, test } from 'vitest';
import { glanceCards } from '../../../src/report/figures/glance.js';

test.each([
  [0.5, [0.01, 0.2], 'Yes'],
  [0.5, [-0.01, 0.2], 'Ahead, within luck'],
  [0.1, [-0.2, 0.01], 'Behind, within luck'],
  [0.1, [-0.2, -0.01], 'No'],
])('a return of %s against 0.3, with an excess within %j, beats holding: %s', (totalReturn, [low, high], answer) => {
  const outcome = (total) => ({ accuracy: 0.5, totalReturn: total, annualReturn: null });
  const contenders = {
    model: outcome(totalReturn),
    alwaysLong: outcome(0.3),
    repeatLastMove: outcome(0),
    ar1: outcome(0.7),
  };
  const evidence = { firstBar: 1, lastBar: 200, contenders, excessReturn: { alwaysLong: { low, high } } };
  expect(glanceCards({ position: 'cash' }, { finding: 'noEvidence', evidence })[2]).toMatchObject({
    answer,
    detail: `Return +${100 * totalReturn}.0% against +30.0%; AR(1) +70.0%`,
  });
});
