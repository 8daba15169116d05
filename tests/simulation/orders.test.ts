import fc from 'fast-check';
import { sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { Ensemble, Model, Portfolio } from '../../src/index.js';
import { dailyBars } from '../support/bars.js';
import { panelOf, SMALL_PORTFOLIO, stepsOf } from '../support/panels.js';
import { areSameBytes, smallSettings, stepAll, thrownCode } from '../support/snapshots.js';

const times = dailyBars(40).map(({ time }) => time);

/** A portfolio whose securities have stood at these prices for two bars, and which advises its neutral weights. */
function standing(prices, settings = {}) {
  const portfolio = new Portfolio(Object.keys(prices), {
    ...SMALL_PORTFOLIO,
    ...settings,
    simulator: { spread: 0, ...settings.simulator },
  });
  for (const time of times.slice(0, 2)) portfolio.step(stepAt(time, prices));
  return portfolio;
}
const stepAt = (time, prices) =>
  Object.fromEntries(Object.entries(prices).map(([symbol, close]) => [symbol, { time, close }]));
const quantitiesOf = ({ orders }) => orders.map(({ symbol, quantity }) => [symbol, quantity]);

function afterFills({ holdings }, { orders, cash }) {
  const after = { ...holdings };
  for (const { symbol, quantity } of orders) after[symbol] = (after[symbol] ?? 0) + quantity;
  return { holdings: after, cash };
}

describe("a portfolio's orders", () => {
  const prices = { BONDS: 70, STOCKS: 110 };
  const weights = { BONDS: 40, STOCKS: 60 };

  it('buy whole shares with the cash that there is', () => {
    // 4,000 / 70 is 57.1, and 6,000 / 110 is 54.5.
    const plan = standing(prices, { weights }).orders({ cash: 10_000 });
    expect(plan).toEqual({
      orders: [
        { symbol: 'BONDS', quantity: 57, price: 70, cost: 0 },
        { symbol: 'STOCKS', quantity: 54, price: 110, cost: 0 },
      ],
      cash: 10_000 - 57 * 70 - 54 * 110,
    });
  });

  it('sell first, and pay each security its own costs', () => {
    const securities = { STOCKS: { spread: 0.002, fixedFee: 1 }, BONDS: { variableFee: 0.001 } };
    const { orders, cash } = standing(prices, { weights, securities }).orders({ holdings: { STOCKS: 100 } });
    expect(quantitiesOf({ orders })).toEqual([
      ['STOCKS', -40],
      ['BONDS', 62],
    ]);
    const costs = [40 * 110 * 0.001 + 1, 62 * 70 * 0.001];
    expect(orders.map(({ cost }) => cost)).toEqual(costs.map((cost) => expect.closeTo(cost, 8)));
    expect(cash).toBeCloseTo(40 * 110 - 62 * 70 - sum(costs), 8);
  });

  it('come in lots, fractions or contracts', () => {
    const securities = { A: { lotSize: 100 }, B: { lotSize: 0 }, C: { contractSize: 50 } };
    const plan = standing({ A: 7, B: 7, C: 7 }, { securities }).orders({ cash: 30_000 });
    expect(plan.orders.map(({ quantity }) => quantity)).toEqual([1400, expect.closeTo(10_000 / 7, 8), 28]);
    expect(plan.cash).toBeCloseTo(30_000 - 9800 - 10_000, 8);
  });

  it('leave out what is too small for its fee', () => {
    const account = { holdings: { A: 510, B: 490 } };
    const plans = [0, 5].map((fixedFee) => standing({ A: 10, B: 10 }, { simulator: { fixedFee } }).orders(account));
    expect(plans.map(({ orders }) => orders.length)).toEqual([2, 0]);
  });

  it('raise the cash for a withdrawal', () => {
    const portfolio = standing({ A: 10, B: 10 }, { simulator: { fixedFee: 5 } });
    const { orders, cash } = portfolio.orders({ holdings: { A: 500, B: 500 }, cash: -100 });
    expect([orders.length, cash >= 0]).toEqual([1, true]);
  });

  it('borrow only if leverage is allowed', () => {
    const plan = standing({ A: 10, B: 10 }, { sizing: { neutral: 2, maxExposure: 2 } }).orders({ cash: 1000 });
    expect([plan.orders.map(({ quantity }) => quantity), plan.cash]).toEqual([[100, 100], -1000]);
    expect(thrownCode(() => standing({ A: 10 }, { sizing: { neutral: 2 } }))).toBe('CONFIG_INVALID');
  });

  it('sell a security that was removed', () => {
    const portfolio = standing({ A: 10, B: 10 });
    portfolio.remove('B');
    portfolio.step(stepAt(times[2], { A: 10 }));
    expect(quantitiesOf(portfolio.orders({ holdings: { A: 50, B: 50 } }))).toEqual([
      ['B', -50],
      ['A', 50],
    ]);
  });

  it('say when a price is stale', () => {
    const portfolio = standing({ A: 10, B: 10 });
    portfolio.step(stepAt(times[2], { A: 10 }));
    expect(portfolio.orders({ cash: 1000 }).orders.map(({ staleSince }) => staleSince)).toEqual([undefined, times[1]]);
  });

  it.each([
    [{ holdings: { STOCK: 1 } }, 'MODEL_NO_SUCH_SECURITY'],
    [{ holdings: { STOCKS: '5' } }, 'MODEL_INVALID_ACCOUNT'],
    [{ holdings: { STOCKS: Number.NaN } }, 'MODEL_INVALID_ACCOUNT'],
    [{ holdings: 5 }, 'MODEL_INVALID_ACCOUNT'],
    [{ cash: Infinity }, 'MODEL_INVALID_ACCOUNT'],
    [{ cash: -1 }, 'MODEL_INVALID_ACCOUNT'],
    [{ money: 1 }, 'MODEL_INVALID_ACCOUNT'],
    [undefined, 'MODEL_INVALID_ACCOUNT'],
  ])('refuse %j', (account, code) => {
    expect(thrownCode(() => standing(prices).orders(account))).toBe(code);
  });

  it('change nothing', () => {
    const portfolio = standing(prices);
    const before = portfolio.snapshot();
    portfolio.orders({ holdings: { BONDS: 3 }, cash: 5000 });
    expect(areSameBytes(portfolio.snapshot(), before)).toBe(true);
  });

  it('conserve wealth less costs, keep every limit, and leave nothing more to order', () => {
    const security = fc.record({
      price: fc.constantFrom(0.37, 9.99, 101.5, 2300),
      weight: fc.integer({ min: 1, max: 9 }),
      lots: fc.integer({ min: -20, max: 300 }),
      terms: fc.record({
        lotSize: fc.constantFrom(0, 1, 1, 10),
        spread: fc.constantFrom(0, 0.001, 0.02),
        fixedFee: fc.constantFrom(0, 0, 1, 10),
        variableFee: fc.constantFrom(0, 0.002),
        maxWeight: fc.constantFrom(0.2, 0.5, 2),
        contractSize: fc.constantFrom(undefined, undefined, undefined, 5),
      }),
    });
    const accounts = [fc.array(security, { minLength: 1, maxLength: 5 }), fc.integer({ min: -500, max: 300_000 })];
    fc.assert(
      fc.property(...accounts, fc.constantFrom(0.5, 1, 1, 2), (list, cash, maxExposure) => {
        const bySymbol = (part) => Object.fromEntries(list.map((one, index) => [`S${index}`, part(one)]));
        const held = bySymbol((one) => one);
        const unitValue = ({ price, terms }) => price * (terms.contractSize ?? 1);
        const paidFor = ([symbol, quantity]) => (held[symbol].terms.contractSize ? 0 : quantity * held[symbol].price);
        const wealthOf = (one) => one.cash + sum(Object.entries(one.holdings).map(paidFor));
        const account = { holdings: bySymbol(({ lots, terms }) => lots * (terms.lotSize || 0.37)), cash };
        const gross = sum(
          Object.entries(account.holdings).map(([one, count]) => Math.abs(count) * unitValue(held[one])),
        );
        fc.pre(wealthOf(account) > Math.max(1000, 0.1 * gross));
        const portfolio = standing(
          bySymbol(({ price }) => price),
          {
            weights: bySymbol(({ weight }) => weight),
            securities: bySymbol(({ terms }) => terms),
            sizing: { neutral: maxExposure, maxExposure },
          },
        );
        const plan = portfolio.orders(account);
        const after = afterFills(account, plan);
        const wealth = wealthOf(after);

        const costs = plan.orders.map(({ symbol, quantity }) => {
          const { spread, fixedFee, variableFee } = held[symbol].terms;
          const value = Math.abs(quantity) * unitValue(held[symbol]);
          return (value * spread) / 2 + fixedFee + value * (1 + (Math.sign(quantity) * spread) / 2) * variableFee;
        });
        expect(wealth).toBeCloseTo(wealthOf(account) - sum(costs), 4);
        if (maxExposure <= 1) expect(plan.cash).toBeGreaterThanOrEqual(0);
        for (const [symbol, quantity] of Object.entries(after.holdings)) {
          const { lotSize, fixedFee, maxWeight } = held[symbol].terms;
          const { weight } = portfolio.latest.securities[symbol];
          const notWorthTrading = Math.max(100 * fixedFee, 1e-4 * wealth);
          expect(weight).toBeLessThanOrEqual(maxWeight);
          expect(quantity * unitValue(held[symbol])).toBeLessThanOrEqual(weight * wealth + notWorthTrading);
          expect(quantity).toBeGreaterThanOrEqual(-1e-9);
          if (lotSize > 0) expect(quantity % lotSize).toBe(0);
        }
        const signs = plan.orders.map(({ quantity }) => Math.sign(quantity));
        expect(signs).toEqual(signs.toSorted((one, other) => one - other));
        expect(portfolio.orders(after).orders).toEqual([]);
      }),
      { seed: 1, numRuns: 200 },
    );
  });
});

describe('following the orders whenever a trade is due', () => {
  const steps = stepsOf(panelOf(3, 500, { reversal: 0.4 }));
  const securities = { S0: { lotSize: 0 }, S1: { lotSize: 0 }, S2: { lotSize: 0 } };

  it.each([
    ['a fixed mix', { weights: { S0: 60, S1: 30, S2: 10 } }],
    ['a monthly mix', { sizing: { rebalance: 'month' } }],
    ['a tilt', { sizing: { enabled: false } }],
    ['leverage', { sizing: { neutral: 1.5, maxExposure: 1.5 } }],
  ])("gives the simulator's wealth for %s", (_, settings) => {
    const portfolio = new Portfolio(Object.keys(securities), { ...SMALL_PORTFOLIO, securities, ...settings });
    let account = { holdings: {}, cash: 100_000 };
    for (const step of steps)
      if (portfolio.step(step).isTradeDue && portfolio.value('simulator.wealth'))
        account = afterFills(account, portfolio.orders(account));
    const values = Object.entries(account.holdings).map(([symbol, shares]) => shares * steps.at(-1)[symbol].close);
    expect((account.cash + sum(values)) / portfolio.value('simulator.wealth')).toBeCloseTo(1, 3);
  });

  const sized = { preset: 'trader', sizing: { volatilityTarget: 0.1 }, securities: { X: { lotSize: 0 } } };
  it.each([
    [
      'a model that is all in',
      () => new Model(smallSettings({ simulator: { startBar: 1 }, securities: sized.securities })),
    ],
    ['a model with a volatility target', () => new Model(smallSettings({ ...sized, simulator: { startBar: 1 } }))],
    ['an ensemble', () => new Ensemble(smallSettings({ ...sized, simulator: { startBar: 1 }, runs: 2 }))],
  ])("gives the simulator's wealth for %s", (_, create) => {
    const model = create();
    const bars = dailyBars(300);
    let account = { holdings: 0, cash: 100_000 };
    for (const bar of bars) {
      if (!model.step(bar).isTradeDue) continue;
      const { orders, cash } = model.orders(account);
      account = { holdings: account.holdings + (orders[0]?.quantity ?? 0), cash };
    }
    const wealth = account.cash + account.holdings * bars.at(-1).close;
    expect(wealth / model.value('simulator.wealth')).toBeCloseTo(1, 3);
  });
});

it('a model has no orders during its warm-up, and then names its security', () => {
  const model = new Model(smallSettings({ preset: 'trader', securities: { ES: { contractSize: 50 } } }));
  const bars = dailyBars(30);
  stepAll(model, bars.slice(0, 5));
  expect(model.orders({ holdings: 3, cash: 1e6 })).toEqual({ orders: [], cash: 1e6 });
  stepAll(model, bars.slice(5));
  const [{ symbol, quantity }] = model.orders({ cash: 1e6 }).orders;
  expect([symbol, Math.abs(quantity - 1e6 / 50 / bars.at(-1).close) < 1.2]).toEqual(['ES', true]);
});
