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

test('a caution stands on the card whose answer it puts in doubt', () => {
  const outcome = (totalReturn) => ({ accuracy: 0.5, totalReturn, annualReturn: null });
  const contenders = { model: outcome(2), alwaysLong: outcome(0), repeatLastMove: outcome(0), ar1: outcome(0) };
  const evidence = { firstBar: 1, lastBar: 200, contenders, excessReturn: { alwaysLong: { low: 1, high: 3 } } };
  const cautions = [
    { code: 'COSTS_TOO_LOW', message: 'Of costs.' },
    { code: 'MARKET_STALLED', message: 'Of the market.' },
  ];
  expect(glanceCards({ position: 'cash' }, { finding: 'skill', evidence, cautions })).toMatchObject([
    { cautions: [{ message: 'Of the market.' }] },
    { tone: 'up' },
    { answer: 'On paper, yes', cautions: [{ message: 'Of costs.' }] },
  ]);
});
