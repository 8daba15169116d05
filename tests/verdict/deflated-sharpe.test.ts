import { expect, test } from 'vitest';
import { deflateSharpe } from '../../src/verdict/deflated-sharpe.js';

test("the deflated Sharpe ratio of Bailey and López de Prado's example", () => {
  const sample = { sharpe: 2.5, trialVariance: 0.5, barsPerYear: 250, bars: 1250, skewness: -3, kurtosis: 10 };
  expect(deflateSharpe({ ...sample, trials: 100 }).probability).toBeCloseTo(0.9004, 4);
  expect(deflateSharpe({ ...sample, trials: 1 }).hurdle).toBe(0);
});
