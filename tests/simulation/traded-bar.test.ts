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
  it('trusts it no more once trading may cost more', () => {
    const trained = create();
    stepAll(trained, bars.slice(0, 400));
    const staysNeutralWith = (simulator) => {
      const copy = Kind.restore(trained.snapshot());
      copy.configure({ simulator });
      return bars.slice(400).every((bar) => isNeutral(copy.step(bar)));
    };
    const changes = [{ spread: 0.0001 }, { spread: 0.02 }, { variableFee: 0.01 }, { fill: 'nextClose' }];
    expect(changes.map(staysNeutralWith)).toEqual([false, true, true, true]);
  });
});
