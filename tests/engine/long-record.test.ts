import { expect, test } from 'vitest';
import { Portfolio } from '../../src/index.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../support/panels.js';
import { areSameBytes, stepAll } from '../support/snapshots.js';

test('a portfolio passes over a long track record less often, and goes on alike after a restore', () => {
  const steps = stepsOf(panelOf(18, 1100, { reversal: 0.2 }));
  const portfolio = new Portfolio(Object.keys(steps[0]), SMALL_PORTFOLIO);
  const patienceAfter = (taken) => stepAll(portfolio, taken) && portfolio.cycle.engine.started.votes.patience;
  expect([patienceAfter(steps.slice(0, 900)), patienceAfter(steps.slice(900, 1040))]).toEqual([1, 2]);
  const restored = Portfolio.restore(portfolio.snapshot());
  expect(stepAll(restored, steps.slice(1040))).toEqual(stepAll(portfolio, steps.slice(1040)));
  expect(areSameBytes(restored.snapshot(), portfolio.snapshot())).toBe(true);
});
