import { sampleStandardDeviation, sum } from 'simple-statistics';
import { expect, test } from 'vitest';
import { fakeView, randomColumns, values } from '../../support/fake-view.js';

// Bars 2 to 8: right rise, right rise (by a forecast of +25%), missed fall, no forecast change, flat, right fall,
// missed rise.
const close = [100, 104, 110, 100, 105, 105, 100, 102];
const forecast = [101, 130, 112, 100, 106, 103, 99, 103];
const example = () =>
  fakeView().feed({ close, forecast, bestAgentsPrice: [...close.slice(1), 1], consensusPrice: close });

test('the forecast, its change and its errors', () => {
  const series = example();
  const errors = [-3, 20, 12, -5, 1, 3, -3];
  expect(series.value('forecast.price')).toBe(103);
  expect(series.value('forecast.change')).toBe(103 / 102 - 1);
  expect(values(series.history('forecast.error'))).toEqual(errors);
  expect(series.value('forecast.error', { relative: true })).toBe(99 / 102 - 1);
  expect(series.value('forecast.meanAbsoluteError')).toBe(47 / 7);
  expect(series.value('forecast.meanSquaredError')).toBe(597 / 7);
  expect(series.value('forecast.rootMeanSquaredError', { period: { bars: 2 } })).toBe(3);
  expect(series.value('forecast.meanAbsoluteError', { period: { bars: 2 }, relative: true })).toBeCloseTo(
    (0.03 + 3 / 102) / 2,
    14,
  );
});

test('right, wrong and insignificant bars', () => {
  const series = example();
  expect(values(series.history('forecast.score'))).toEqual([1, 1, -1, 0, 0, 1, -1]);
  expect(series.history('forecast.rightChange').map(({ bar }) => bar)).toEqual([2, 3, 7]);
  expect(values(series.history('forecast.wrongChange'))).toEqual([100 / 110 - 1, 102 / 100 - 1]);
  expect([series.value('forecast.rightCount'), series.value('forecast.wrongCount')]).toEqual([3, 2]);
  expect(series.value('forecast.accuracy')).toBe(4 / 7);
  expect(series.value('forecast.significance')).toBe(5 / 7);
  expect(series.value('forecast.auc')).toBeCloseTo((1 + 2 / 3 - 1 / 2) / 2, 14);
  expect(series.value('forecast.auc', { period: { bars: 1 } })).toBeUndefined();
});

test('each source is scored by itself', () => {
  const series = example();
  expect(series.value('forecast.accuracy', { source: 'bestAgents' })).toBe(6.5 / 7);
  expect(series.value('forecast.accuracy', { source: 'consensus' })).toBe(0.5);
  expect(series.value('forecast.accuracy', { source: 'virtualMarket' })).toBeUndefined();
});

test('the significant range applies on request, as it is now', () => {
  const fake = fakeView();
  const series = fake.feed({ close, forecast });
  expect(series.value('forecast.accuracy', { applySignificantRange: true })).toBe(3.5 / 7);
  fake.trading.settings.signals.significantRange = { min: 0.2, max: 0.3 };
  expect(series.value('forecast.significance', { applySignificantRange: true })).toBe(1 / 7);
  expect(series.value('forecast.accuracy', { applySignificantRange: true })).toBe(4 / 7);
  expect(series.history('forecast.accuracy', { applySignificantRange: true })).toEqual([]);
});

test('always calling a rise is accurate in a rising market, but has an AUC of one half', () => {
  const rising = [1, 2, 3, 4, 3];
  const series = fakeView().feed({ close: rising, forecast: rising.map((price) => price + 0.1) });
  expect([series.value('forecast.accuracy'), series.value('forecast.auc')]).toEqual([0.75, 0.5]);
});

test('weighted accuracy looks at 151 bars', () => {
  const columns = randomColumns(400);
  const credit = (bar) =>
    Number(columns.forecast[bar - 1] > columns.close[bar - 1] === columns.close[bar] > columns.close[bar - 1]);
  const terms = Array.from({ length: 151 }, (_, age) => 0.97 ** age * credit(399 - age));
  const expected = ((1 - 0.97) / (1 - 0.97 ** 151)) * sum(terms);
  expect(fakeView().feed(columns).value('forecast.accuracy', { weighted: true })).toBeCloseTo(expected, 13);
});

test('filtered volatility takes only bars of its kind, and is 0 with fewer than two', () => {
  const series = example();
  const of = (...ratios) => sampleStandardDeviation(ratios.map(Math.log));
  const interval = 'bar';
  expect(series.value('forecast.rightVolatility', { interval })).toBeCloseTo(of(1.04, 110 / 104, 100 / 105), 14);
  expect(series.value('forecast.wrongVolatility', { interval })).toBeCloseTo(of(100 / 110, 1.02), 14);
  expect(series.value('forecast.insignificantVolatility', { interval })).toBeCloseTo(of(1.05, 1), 14);
  expect(series.value('forecast.wrongVolatility', { period: { bars: 3 } })).toBe(0);
});

test('signals are words', () => {
  const series = fakeView().feed({ signal: [1, -1, 0, Number.NaN], standingSignal: [1, -1, 0, 0] });
  expect(values(series.history('forecast.signal'))).toEqual(['long', 'short', 'cash']);
  expect([series.value('forecast.signal'), series.value('forecast.standingSignal')]).toEqual([undefined, 'cash']);
});

test('coverage counts the closes inside the interval of the bar before', () => {
  const registry = fakeView().feed({
    close: [100, 101, 110, 109, 90],
    intervalLow: [99, 100, 109, 100, 0],
    intervalHigh: [102, 105, 111, 120, 1000],
  });
  expect(registry.history('forecast.intervalCoverage').map(({ value }) => value)).toEqual([1, 1 / 2, 2 / 3, 2 / 4]);
});
