import { mean, sampleCorrelation } from 'simple-statistics';
import { expect, test } from 'vitest';
import { barReturns, coded, fakePopulation, fakeView, randomWalk, values } from '../support/fake-view.js';

test('a moving average starts once its window is full', () => {
  const series = fakeView().feed({ close: [1, 2, 6, 10] });
  expect(values(series.history('security.price', { movingAverage: 3 }))).toEqual([3, 6]);
  expect(values(series.history('security.barReturn', { movingAverage: 2 }))).toEqual([1.5, expect.closeTo(4 / 3, 14)]);
});

test('a series with gaps is averaged over the values that it has', () => {
  expect(
    fakeView()
      .feed({ bid: [2, Number.NaN, 4] })
      .value('security.bid', { movingAverage: 3 }),
  ).toBe(3);
});

test('autocorrelation, and its moving average', () => {
  const close = randomWalk(100, 1);
  const returns = barReturns(close);
  const endingAt = (end) => sampleCorrelation(returns.slice(end - 50, end), returns.slice(end - 53, end - 3));
  const series = fakeView().feed({ close });
  const autocorrelation = { lag: 3, bars: 50 };
  expect(series.value('security.barReturn', { autocorrelation })).toBeCloseTo(endingAt(99), 12);
  expect(series.value('security.barReturn', { autocorrelation, movingAverage: 2 })).toBeCloseTo(
    mean([endingAt(98), endingAt(99)]),
    12,
  );
});

test('autocorrelation holds for high prices that barely move, and has no value for flat ones', () => {
  const of = (close) =>
    fakeView()
      .feed({ close })
      .value('security.price', { autocorrelation: { bars: 10 } });
  expect(of(Array.from({ length: 20 }, (_, index) => 1e7 + 0.001 * (index % 2)))).toBeCloseTo(-1, 9);
  expect(of(Array(20).fill(0.1))).toBeUndefined();
});

test('a moving average of a series that is not recomputable needs it recorded, however often it is asked for', () => {
  const fake = fakeView();
  const averageAfter = (wealth) => {
    fake.engine.population = fakePopulation([{ wealth }]);
    fake.push();
    return fake.registry.value('agent.wealth', { movingAverage: 2 });
  };
  expect([1, 2, 3].map(averageAfter)).toEqual([undefined, undefined, undefined]);
  fake.registry.subscribe('agent.wealth', () => {});
  expect([5, 9].map(averageAfter)).toEqual([4, 7]);
});

test('only numbers can be averaged', () => {
  expect(() => fakeView().registry.value('forecast.signal', { movingAverage: 2 })).toThrow(
    coded('SERIES_UNKNOWN_PARAMETER'),
  );
});
