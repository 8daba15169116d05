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
  const evidence = {
    from: '2020-01-02',
    firstBar: 1,
    lastBar: 200,
    contenders,
    excessReturn: { alwaysLong: { low, high } },
  };
  expect(glanceCards({ position: 'cash' }, { finding: 'noEvidence', evidence })[1]).toMatchObject({
    answer,
    detail: `+${100 * totalReturn}.0% against +30.0% for holding, since 2020-01-02, after costs. Best rival AR(1), +70.0%.`,
  });
});

test.each([
  [0.4, 'Only by taking more risk', 'neutral'],
  [0.6, 'Yes', 'up'],
])('a clear lead at a Sharpe ratio of %s against 0.5 has paid: %s', (sharpeRatio, answer, tone) => {
  const held = { totalReturn: 1, annualReturn: null, sharpeRatio: 0.5 };
  const model = { ...held, totalReturn: 2, sharpeRatio };
  const contenders = { model, alwaysLong: held, repeatLastMove: held, ar1: held };
  const evidence = { firstBar: 1, lastBar: 200, contenders, excessReturn: { alwaysLong: { low: 0.1, high: 2 } } };
  expect(glanceCards({ position: 'long' }, { finding: 'noEvidence', evidence })[1]).toMatchObject({ answer, tone });
});

test('a caution stands on the card whose answer it puts in doubt', () => {
  const outcome = (totalReturn) => ({ transactions: 1, accuracy: 0.5, totalReturn, annualReturn: null });
  const contenders = { model: outcome(2), alwaysLong: outcome(0), repeatLastMove: outcome(0), ar1: outcome(0) };
  const evidence = { firstBar: 1, lastBar: 200, contenders, excessReturn: { alwaysLong: { low: 1, high: 3 } } };
  const cautions = [
    { code: 'COSTS_TOO_LOW', message: 'Of costs.' },
    { code: 'MARKET_STALLED', message: 'Of the market.' },
  ];
  expect(glanceCards({ position: 'cash' }, { finding: 'skill', evidence, cautions })).toMatchObject([
    { cautions: [{ message: 'Of the market.' }] },
    { answer: 'On paper, yes', cautions: [{ message: 'Of costs.' }] },
    { tone: 'up' },
  ]);
});

test('skill that the advice never acted on is not cheered', () => {
  const held = { accuracy: 0.53, totalReturn: 15, annualReturn: 0.2 };
  const contenders = { model: held, alwaysLong: held, repeatLastMove: held, ar1: held };
  const neutral = { ...held, exposure: 1, awayShare: 0 };
  const evidence = { from: '2004-12-02', firstBar: 1, lastBar: 200, contenders, neutral };
  const [, paid, right] = glanceCards({ position: 'long' }, { finding: 'skill', evidence, cautions: [] });
  expect(paid).toMatchObject({ answer: 'It simply held', detail: '+20.0% a year since 2004-12-02, after costs.' });
  expect(right).toMatchObject({ tone: 'neutral', detail: expect.stringMatching(/^Better than luck, but never/) });
});
