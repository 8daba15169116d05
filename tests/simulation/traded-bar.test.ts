import { describe, expect, it } from 'vitest';
import { Model, Portfolio } from '../../src/index.js';
import { panelOf, stepsOf } from '../support/panels.js';
import { stepAll } from '../support/snapshots.js';

const SETTINGS = { preset: 'trader', seed: 1, warmUpBars: 10, population: { size: 60 }, simulator: { spread: 0.0002 } };
const steps = stepsOf(panelOf(4, 420, { seed: 1, reversal: 0.8 }));

describe.each([
  ['model', Model, () => new Model(SETTINGS), steps.map(({ S0 }) => S0), ({ exposure }) => exposure === 1],
  [
    'portfolio',
    Portfolio,
    () => new Portfolio(Object.keys(steps[0]), SETTINGS),
    steps,
    ({ securities }) => Object.values(securities).every(({ weight }) => weight === 0.25),
  ],
])('a %s that has found an edge', (_, Kind, create, bars, isNeutral) => {
  it('keeps its trust if the edge would have paid the new costs, and otherwise says that it is lost', () => {
    const trained = create();
    stepAll(trained, bars.slice(0, 400));
    const outcomeWith = (simulator) => {
      const copy = Kind.restore(trained.snapshot());
      copy.configure({ simulator });
      const isTold = copy.notices().some(({ code }) => code === 'TRUST_LOST');
      return [isTold, bars.slice(400).every((bar) => isNeutral(copy.step(bar)))];
    };
    for (const kept of [{ spread: 0.0001 }, { spread: 0.00021 }, { fixedFee: 1 }])
      expect(outcomeWith(kept)).toEqual([false, false]);
    for (const lost of [{ spread: 0.05 }, { variableFee: 0.03 }, { fixedFee: 3000 }, { fill: 'nextClose' }])
      expect(outcomeWith(lost)).toEqual([true, true]);
  });
});
