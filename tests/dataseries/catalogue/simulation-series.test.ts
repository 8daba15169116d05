import { expect, test } from 'vitest';
import { coded, fakeView, randomWalk, weekday } from '../../support/fake-view.js';

function freeOfCosts(columns) {
  const fake = fakeView();
  fake.trading.settings.simulator.spread = 0;
  fake.feed(columns);
  return fake;
}

const rising = Array.from({ length: 30 }, (_, index) => 100 * 1.01 ** index);
const flawless = { accuracy: 1, interval: 'bar', horizon: 10, evaluations: 20 };

test('a flawless trader earns each bar of the sample period', () => {
  const { registry } = freeOfCosts({ close: [300, 50, ...rising], wealth: Array(32).fill(500) });
  const params = { ...flawless, period: { bars: 29 } };
  const near = (value) => expect.closeTo(value, 10);
  expect(registry.value('simulation.historical', params)).toMatchObject({
    count: 20,
    min: near(0.01),
    max: near(0.01),
    valueAtRisk: near(-0.01),
  });
  expect(
    registry.value('simulation.historical', { ...params, inCash: true, startCapital: 'simulatorWealth' }).valueAtRisk,
  ).toBeCloseTo(-5, 8);
  expect(registry.value('simulation.historical', { period: { bars: 32 } })).toBeUndefined();
});

test('with a cash signal at the close, overnight returns are not drawn', () => {
  const time = Array.from(
    { length: 26 * 20 },
    (_, index) => weekday(Math.floor(index / 26)) + (9.75 + (index % 26) / 4) * 3_600_000,
  );
  const { registry, trading } = freeOfCosts({
    time,
    close: time.map((_, index) => 1.01 ** index * 2 ** Math.floor(index / 26)),
  });
  const best = () => registry.value('simulation.historical', { ...flawless, period: { bars: 260 } }).max;
  expect(best()).toBeGreaterThan(0.05);
  trading.settings.signals.cashAtClose = true;
  expect(best()).toBeCloseTo(0.01, 10);
});

test('Monte Carlo follows the drift, and filtered volatility', () => {
  const { registry } = freeOfCosts({ close: rising });
  const volatility = { right: 0, wrong: 0.5, insignificant: 0.5 };
  expect(registry.value('simulation.monteCarlo', { ...flawless, drift: 0.02, volatility }).mean).toBeCloseTo(0.02, 10);
});

test('a simulation is the same each time it is asked for at a bar, and new at the next', () => {
  const fake = freeOfCosts({ close: randomWalk(30, 1) });
  const run = () => fake.registry.value('simulation.monteCarlo', { evaluations: 50, horizon: 20 });
  const first = run();
  expect(run()).toEqual(first);
  fake.push();
  expect(run().mean).not.toBe(first.mean);
});

test.each(['simulation.historical', 'simulation.monteCarlo'])(
  '%s refuses more bars than it could get through',
  (name) => {
    const { registry } = fakeView();
    const size = { evaluations: 100_000, horizon: 100_000 };
    expect(() => registry.subscribe(name, size, () => {})).toThrow(
      coded('SERIES_INVALID_PARAMETER', 'Lower one of the two'),
    );
    expect(() => registry.value(name, { ...size, horizon: 1000 })).not.toThrow();
  },
);
