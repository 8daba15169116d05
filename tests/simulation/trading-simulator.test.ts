import { describe, expect, test } from 'vitest';
import { sessionTimes, TradingRig, tradingSchema, weekdays } from '../support/trading-rig.js';

const FREE = { startBar: 1, startCapital: 1000, spread: 0 };
const long = (close, more = {}) => ({ close, forecast: close * 1.01, ...more });
const short = (close, more = {}) => ({ close, forecast: close * 0.99, ...more });
const near = (values) => values.map((value) => expect.closeTo(value, 8));

function simulate(simulator, bars, signals = {}) {
  const rig = new TradingRig({ simulator: { ...FREE, ...simulator }, signals });
  rig.run(bars);
  return rig;
}

test('it goes all in, long or short, and lists each trade', () => {
  const rig = simulate({}, [long(100), short(110), short(121), long(99)]);
  expect(rig.valuesOf('wealth')).toEqual(near([1000, 1100, 990, 1210]));
  expect(rig.valuesOf('position')).toEqual(near([1, -1, -1210 / 990, 1]));
  expect(rig.valuesOf('transactions')).toEqual([1, 2, 0, 2]);
  const { trades } = rig.view.simulator;
  expect(trades).toMatchObject([
    { side: 'long', shares: 10, entryBar: 1, entryPrice: 100, exitBar: 2, exitPrice: 110, profit: 100, return: 0.1 },
    { side: 'short', shares: 10, entryBar: 2, entryPrice: 110, exitBar: 4, exitPrice: 99, profit: 110, return: 0.1 },
  ]);
});

describe('costs of buying at 100 and selling at 110', () => {
  test.each([
    [{ fixedFee: 10 }, 9.9 * 110 - 10],
    [{ variableFee: 0.01 }, (1000 / 101) * 108.9],
    [{ spread: 0.02 }, (1000 / 101) * 108.9],
    [{ spread: 0.02, slippage: -0.01 }, 1100],
    [{ costUnit: 'points', spread: 2, slippage: 1 }, (1000 / 102) * 108],
    [{ fixedFee: 5, variableFee: 0.002, spread: 0.01, slippage: 0.001 }, (995 / 100.6 / 1.002) * 109.34 * 0.998 - 5],
  ])('%o', (costs, wealth) => {
    const rig = simulate(costs, [long(100), short(110)], { allowShort: false });
    expect(rig.valuesOf('wealth')[1]).toBeCloseTo(wealth, 8);
    expect(rig.view.simulator.trades[0].profit).toBeCloseTo(wealth - 1000, 8);
  });

  test('a fee beyond its means keeps it in cash', () => {
    expect(simulate({ fixedFee: 1000 }, [long(100), short(110)]).valuesOf('wealth')).toEqual([1000, 1000]);
  });

  test('a spread that was meant in points is refused as a fraction', () => {
    expect(tradingSchema.safeParse({ simulator: { spread: 5 } }).error.message).toContain('points');
  });
});

test.each([
  ['close', [1000, 1200, 1200 + 10 * 20]],
  ['nextOpen', [1000, (1000 * 120) / 110, ((1000 * 125) / 110) * (1 + 25 / 125)]],
  ['nextClose', [1000, 1000, (1000 * 100) / 120]],
])('fills at %s', (fill, wealth) => {
  const rig = simulate({ fill }, [long(100), short(120, { open: 110 }), short(100, { open: 125 })]);
  expect(rig.valuesOf('wealth')).toEqual(near(wealth));
});

test('delayed fills still leave the market at its close', () => {
  const rig = new TradingRig({
    simulator: { ...FREE, fill: 'nextOpen' },
    signals: { cashAtClose: true },
    tradingHours: { open: '09:00', close: '12:00' },
  });
  rig.run(sessionTimes(weekdays(2), 10, 12, 60).map((time) => long(100, { time })));
  expect(rig.valuesOf('position')).toEqual([0, 1, 0, 0, 1, 0]);
});

describe('starting and stopping', () => {
  test('it starts at its bar, on the standing signal', () => {
    const rig = simulate({ startBar: 3 }, [
      long(50),
      { close: 80, forecast: 80 },
      { close: 100, forecast: 100 },
      long(110),
    ]);
    expect(rig.valuesOf('wealth')).toEqual([Number.NaN, Number.NaN, 1000, 1100]);
    expect(rig.view.simulator.start).toMatchObject({ bar: 3, close: 100, capital: 1000 });
  });

  test('it waits for the first forecast', () => {
    expect(simulate({}, [{}, {}, long(100)]).view.simulator.start.bar).toBe(3);
  });

  test('switching off closes at the last price, and switching on follows the standing signal', () => {
    const rig = simulate({}, [long(100), long(110)]);
    rig.configure({ simulator: { ...FREE, enabled: false } });
    expect(rig.view.simulator.isOn).toBe(false);
    rig.run([long(200), short(100)]);
    rig.configure({ simulator: { ...FREE, startCapital: 5 } });
    rig.step(short(90));
    expect(rig.valuesOf('wealth')).toEqual(near([1000, 1100, 1100, 1100, 1210]));
    expect(rig.valuesOf('transactions')).toEqual([1, 0, 1, 0, 1]);
    expect(rig.view.simulator).toMatchObject({ isOn: true, start: { bar: 1, capital: 1000 } });
  });

  test('it does not start while switched off', () => {
    expect(simulate({ enabled: false }, [long(100), long(110)]).view.simulator.start).toBeUndefined();
  });
});

test('ruin ends trading, with no NaN and with a notice of the debt', () => {
  const rig = simulate({}, [short(100), short(250), long(100), long(200)]);
  expect(rig.valuesOf('wealth')).toEqual([1000, 0, 0, 0]);
  expect(rig.valuesOf('position')).toEqual([-1, 0, 0, 0]);
  expect(rig.view.simulator).toMatchObject({ ruinBar: 2, isOn: false, trades: [{ profit: -1500 }] });
  expect(rig.view.log.notices).toMatchObject([
    { code: 'SIMULATOR_RUINED', message: expect.stringContaining('500.00') },
  ]);
});

test('trades that have left history are dropped', () => {
  const rig = new TradingRig({ simulator: FREE }, 300);
  for (let bar = 0; bar <= 2000; bar++) rig.step(bar % 2 ? short(100) : long(100));
  const { trades } = rig.view.simulator;
  expect(trades.length).toBeLessThan(400);
  expect(trades[0].exitBar).toBeLessThanOrEqual(rig.history.firstBar);
  expect(trades.at(-1).exitBar).toBe(2001);
});
