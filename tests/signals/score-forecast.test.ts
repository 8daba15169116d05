import { expect, test } from 'vitest';
import { scoreForecast } from '../../src/signals/score-forecast.js';

const range = { min: 0.01, max: 0.1 };

test.each([
  [101, 105, undefined, 1],
  [99, 95, undefined, 1],
  [101, 95, undefined, -1],
  [100, 95, undefined, 0],
  [99, 100, undefined, 0],
  [100.00000000000001, 105, undefined, 0],
  [100.5, 105, range, 0],
  [101, 105, range, 1],
  [110, 105, range, 1],
  [111, 105, range, 0],
  [Number.NaN, 105, range, Number.NaN],
])('from 100, a forecast of %d and a close of %d in %o score %d', (forecast, close, within, score) => {
  expect(scoreForecast(forecast, 100, close, within)).toBe(score);
});
