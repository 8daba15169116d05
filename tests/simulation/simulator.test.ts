import { describe, expect, test } from 'vitest';
import { History } from '../../src/core/history.js';
import { NoticeLog } from '../../src/core/notice-log.js';
import { accountRules } from '../../src/simulation/account-rules.js';
import { Simulator, simulatorState } from '../../src/simulation/simulator.js';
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

describe('fractions', () => {
  /** Each step is a close and the exposure advised after it. */
  function follow(steps, costs = {}, { isRestored = false } = {}) {
    const history = new History(100);
    const columns = history.columnsOf(['time', 'utcOffset', 'cashIndex', 'open', 'close', 'bid', 'ask', 'advice']);
    const adviser = { securities: [{ symbol: '', prices: columns, advice: columns.advice }] };
    const rules = accountRules(tradingSchema.parse({ simulator: { ...FREE, ...costs } }));
    const create = () => new Simulator(history, columns, new NoticeLog(), adviser, rules);
    let simulator = create();
    for (const [index, [close, exposure]] of steps.entries()) {
      history.advance();
      history.column('time').set(index);
      history.column('close').set(close);
      simulator.mark();
      columns.advice.set(exposure);
      if (index === 0) simulator.start();
      simulator.act(true, false);
      if (!isRestored) continue;
      const state = simulatorState.parse(simulator.saveState());
      simulator = create();
      simulator.loadState(state);
    }
    return { trades: simulator.trades, wealth: simulator.columns.wealth.at(steps.length) };
  }

  test('an addition joins the position at its average cost, and each cut closes a trade', () => {
    // 5 shares at 100 and 2.5 at 200; then 3.75 are sold at 400 and the rest at 100.
    const { trades } = follow([
      [100, 0.5],
      [200, 1],
      [400, 0.5],
      [100, 0],
    ]);
    const part = { side: 'long', shares: 3.75, entryBar: 1, entryPrice: expect.closeTo(1000 / 7.5, 8) };
    expect(trades).toMatchObject([
      { ...part, exitBar: 3, exitPrice: 400, profit: 1000, return: 2 },
      { ...part, exitBar: 4, exitPrice: 100, profit: -125, return: -0.25 },
    ]);
  });

  const steps = [0.3, 0.3, 0.8, 0.5, 0.5, -0.4, -0.6, -0.6, -0.1, 1, 0].map((exposure, index) => [
    100 + ((index * 7) % 11),
    exposure,
  ]);
  const costs = { spread: 0.01, fixedFee: 2, variableFee: 0.003 };

  test('the profits of the trades add up to the gain, after every cost', () => {
    const { trades, wealth } = follow(steps, costs);
    expect(trades.map(({ side }) => side)).toEqual(['long', 'long', 'short', 'short', 'long']);
    expect(trades.reduce((sum, { profit }) => sum + profit, 0)).toBeCloseTo(wealth - 1000, 8);
  });

  test.each(['close', 'nextClose'])('a restored account does not trade a drifted position, filled at %s', (fill) => {
    expect(follow(steps, { ...costs, fill }, { isRestored: true })).toEqual(follow(steps, { ...costs, fill }));
  });
});
