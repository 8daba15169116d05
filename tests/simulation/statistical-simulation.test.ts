import { mean, median, quantile, sampleStandardDeviation } from 'simple-statistics';
import { describe, expect, test } from 'vitest';
import { simulateHistorical, simulateMonteCarlo } from '../../src/simulation/statistical-simulation.js';

const costs = { fixedFee: 0, variableFee: 0, costUnit: 'fraction', spread: 0, slippage: 0, lot: 0, leastOrder: 0 };
const signals = { allowShort: true, cashOutsideRange: false };
const trader = (changes) => ({
  ...{ seed: 1, bar: 1, evaluations: 3, horizon: 10, barsPerInterval: 10, accuracy: 1, significance: 1 },
  ...{ exposure: 1, startCapital: 1000, price: 100, signals, costs },
  ...changes,
});

describe('historical simulation', () => {
  test.each([
    ['always right on a rise', [0.01], {}, 1.01 ** 10 - 1],
    ['always wrong holds one short', [0.01], { accuracy: 0 }, 1 - 1.01 ** 10],
    ['no shorts', [-0.01], { signals: { ...signals, allowShort: false } }, 0],
    ['never significant', [0.01], { significance: 0 }, 0],
    ['per a longer interval', [0.01], { barsPerInterval: 20 }, 1.01 ** 20 - 1],
    ['with costs', [0.01], { costs: { ...costs, fixedFee: 10, spread: 0.02 } }, (0.99 / 1.01) * 1.01 ** 10 - 1],
    ['with half its wealth', [0.01], { exposure: 0.5 }, (1.01 ** 10 - 1) / 2],
    ['ruin', [0.5], { accuracy: 0 }, -1],
  ])('%s', (_, returns, changes, expected) => {
    expect([...simulateHistorical(returns, trader(changes))]).toEqual(Array(3).fill(expect.closeTo(expected, 10)));
  });

  test('the mean return of a bar is significance × (2 × accuracy − 1) × the mean move', () => {
    const changes = { evaluations: 40_000, horizon: 1, barsPerInterval: 1, accuracy: 0.7, significance: 0.5 };
    expect(mean([...simulateHistorical([0.01, -0.03], trader(changes))])).toBeCloseTo(0.5 * 0.4 * 0.02, 3);
  });

  test('an insignificant forecast keeps the position, unless cash is asked for', () => {
    const typical = (cashOutsideRange) => {
      const changes = { evaluations: 200, horizon: 100, significance: 0.5, signals: { ...signals, cashOutsideRange } };
      return median([...simulateHistorical([0.001], trader(changes))]);
    };
    expect(typical(false)).toBeCloseTo(0.01, 3);
    expect(typical(true)).toBeCloseTo(0.005, 3);
  });

  test('the seed and the bar decide the result', () => {
    const run = (changes) => simulateHistorical([0.01, -0.02, 0.03], trader(changes));
    expect(run({})).toEqual(run({}));
    expect(run({ bar: 2 })).not.toEqual(run({}));
    expect(run({ seed: 2 })).not.toEqual(run({}));
  });
});

describe('Monte Carlo simulation', () => {
  const oneBar = { evaluations: 40_000, horizon: 1, barsPerInterval: 1 };

  test('with no volatility it earns the drift', () => {
    const [result] = simulateMonteCarlo({ degreesOfFreedom: 4, drift: 0.08, volatility: 0 }, trader({ horizon: 30 }));
    expect(result).toBeCloseTo(0.08, 10);
  });

  // A flawless trader earns the size of each move. The 95% point of t(4) is 2.1318, and the 75% point of t(1) is 1.
  test.each([
    [4, 0.9, 2.1318 / Math.SQRT2],
    [1, 0.5, 1],
  ])("moves follow Student's t with %d degrees of freedom", (degreesOfFreedom, share, expected) => {
    const sizes = simulateMonteCarlo({ degreesOfFreedom, drift: 0, volatility: 0.001 }, trader(oneBar));
    expect(quantile([...sizes], share) / 0.001 / expected).toBeCloseTo(1, 1);
  });

  test('volatility is per compounding interval', () => {
    const changes = { evaluations: 2000, horizon: 25, barsPerInterval: 25, accuracy: 0.5 };
    const results = simulateMonteCarlo({ degreesOfFreedom: 10, drift: 0, volatility: 0.02 }, trader(changes));
    expect(sampleStandardDeviation([...results]) / 0.02).toBeCloseTo(1, 1);
  });

  test('filtered volatility sizes gains and losses apart', () => {
    const volatility = { right: 0.001, wrong: 0.003, insignificant: 0 };
    const results = [
      ...simulateMonteCarlo({ degreesOfFreedom: 30, drift: 0, volatility }, trader({ ...oneBar, accuracy: 0.5 })),
    ];
    const ratio = mean(results.filter((value) => value < 0)) / mean(results.filter((value) => value > 0));
    expect(ratio / -3).toBeCloseTo(1, 1);
  });

  test.each([0.5, 1])('the wildest market stays finite at accuracy %d', (accuracy) => {
    const changes = { evaluations: 20, horizon: 2000, barsPerInterval: 100_000, accuracy };
    const results = simulateMonteCarlo({ degreesOfFreedom: 1, drift: 0, volatility: 1000 }, trader(changes));
    expect(results.every((value) => Number.isFinite(value) && value >= -1)).toBe(true);
  });
});
