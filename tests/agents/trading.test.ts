import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { populationSettings } from '../../src/agents/settings.js';
import { orderRules, placeOrders, settleTrades } from '../../src/agents/trading.js';
import { RandomStream } from '../../src/core/random-stream.js';
import { MARKET_ORDER } from '../../src/genome/layout.js';
import { CallAuction } from '../../src/virtual-market/call-auction.js';
import { OrderList } from '../../src/virtual-market/order-list.js';
import { TickScale } from '../../src/virtual-market/tick-scale.js';
import { populationOf, sum, times } from '../support/engine.js';

/** One round of orders and trades among agents given as { cash, shares, wants, limit }, with prices in cents. */
function trade(agents, { price = 100, volatility = 0.01, ...chosen } = {}) {
  const settings = populationSettings.parse(chosen);
  const population = populationOf(agents, { price });
  const { kernel, columns, size } = population;
  columns.desiredPosition.set(agents.map(({ wants }) => wants));
  columns.advisedLimit.set(agents.map(({ limit = price }) => limit));
  const scale = new TickScale(0.01);
  const list = new OrderList(kernel, size);
  const counts = kernel.allocate(Int32Array, 2);
  placeOrders(population, orderRules(settings, scale, price, volatility), list, counts, 0, size);
  list.count = counts[0];
  const auction = new CallAuction(kernel, size);
  auction.clear(list, new RandomStream(1, 'auction'));
  settleTrades(population, list, auction, scale.toPrice(auction.price), settings);
  return {
    orders: times(list.count, (index) => ({
      owner: list.owners[index],
      shares: list.quantities[index],
      limit: list.limits[index] / 100 || 'market',
    })),
    marginCalls: counts[1],
    clearingPrice: auction.price / 100,
    after: times(size, (slot) => ({
      cash: columns.cash[slot],
      shares: columns.shares[slot],
      transactions: columns.transactions[slot],
    })),
  };
}

const orderOf = (agent, settings) => trade([agent], settings).orders[0];
const near = (value) => expect.closeTo(value, 6);
const inCash = { cash: 10_000, shares: 0 };

const anyAgents = fc.array(
  fc
    .record({
      wealth: fc.integer({ min: 1000, max: 1e6 }),
      percent: fc.integer({ min: -300, max: 120 }),
      wants: fc.integer({ min: -10, max: 10 }).map((tenths) => tenths / 10),
      limit: fc.oneof(
        fc.integer({ min: 95, max: 105 }),
        fc.integer({ min: -10, max: 1000 }),
        fc.constant(MARKET_ORDER),
      ),
    })
    .map(({ wealth, percent, ...advice }) => {
      const shares = Math.trunc((wealth * percent) / 10_000);
      return { cash: wealth - 100 * shares, shares, ...advice };
    }),
  { minLength: 1, maxLength: 25, size: 'max' },
);

describe('an order', () => {
  it('is for 539 shares when 1,000 shares at 38.50 and 80,000 in cash are to become a 50% position', () => {
    const agent = { cash: 80_000, shares: 1000, wants: 0.5 };
    expect(orderOf(agent, { price: 38.5, fractionalShares: false })).toEqual({ owner: 0, shares: 539, limit: 38.5 });
    expect(orderOf(agent, { price: 38.5 }).shares).toBeCloseTo(538.961, 3);
  });

  it('is not placed for less than half a position step', () => {
    const orders = [0.12, 0.125, -0.12, -0.125].map((wants) => orderOf({ ...inCash, wants }, { positionStep: 0.25 }));
    expect(orders.map((order) => order?.shares)).toEqual([undefined, near(12.5), undefined, near(-12.5)]);
  });

  it.each([
    ['a full buy above the close is cut to the cash', { ...inCash, wants: 1, limit: 125 }, 80],
    ['a full buy below the close is sized at the close', { ...inCash, wants: 1, limit: 80 }, 100],
    // 80 shares sold at 75 leave 8,000 of wealth against a short of 8,000.
    ['a full short below the close is cut', { ...inCash, wants: -1, limit: 75 }, -80],
    ['a market order is sized at the close', { ...inCash, wants: -1, limit: MARKET_ORDER }, -100],
    // 5 shares bought at 1,200 leave 4,500 of wealth against a short of 4,500.
    ['covering far above the close is cut', { cash: 15_000, shares: -50, wants: 0, limit: 1200 }, 5],
  ])('%s', (_, agent, shares) => {
    expect(orderOf(agent).shares).toBeCloseTo(shares, 9);
  });

  it('in whole shares is rounded, and then cut', () => {
    const whole = (cash, wants) => orderOf({ cash, shares: 0, wants }, { fractionalShares: false })?.shares;
    expect([whole(1080, 0.5), whole(1120, 0.5), whole(1080, 1), whole(1080, -1), whole(90, 1)]).toEqual([
      5,
      6,
      10,
      -10,
      undefined,
    ]);
  });

  it('has its limit on the tick, above zero, and at most about a million times the close', () => {
    const limitOf = (limit) => orderOf({ ...inCash, wants: 0.5, limit }).limit;
    expect([99.994, 99.996, -5, 1e30].map(limitOf)).toEqual([99.99, 100, 0.01, 100_000_100]);
  });

  it('has its limit within the price band', () => {
    const limitOf = (limit) => orderOf({ ...inCash, wants: 0.5, limit }, { priceBand: 2, volatility: 0.01 }).limit;
    expect([50, 101, 150, MARKET_ORDER].map(limitOf)).toEqual([98, 101, 102, 'market']);
  });

  it('filled at its limit, leaves a position that was within ±100% still so', () => {
    fc.assert(
      fc.property(anyAgents, fc.boolean(), (agents, fractionalShares) => {
        for (const { owner, shares, limit } of trade(agents, { fractionalShares }).orders) {
          const agent = agents[owner];
          const wealthBefore = agent.cash + 100 * agent.shares;
          expect(fractionalShares || Number.isInteger(shares)).toBe(true);
          if (Math.abs(100 * agent.shares) > wealthBefore) continue;
          const holding = 100 * (agent.shares + shares);
          const wealth = agent.cash - shares * (limit === 'market' ? 100 : limit) + holding;
          expect(Math.abs(holding)).toBeLessThanOrEqual(wealth + 1e-6);
        }
      }),
    );
  });

  it('is the same in a crowd as alone', () => {
    fc.assert(
      fc.property(anyAgents, fc.integer({ min: 250, max: 800 }), fc.boolean(), (kinds, size, fractionalShares) => {
        const alone = kinds.map((agent) => trade([agent], { fractionalShares }));
        const kindOf = (slot) => alone[((slot * slot) % 997) % kinds.length];
        const agents = times(size, (slot) => kinds[alone.indexOf(kindOf(slot))]);
        const { orders, marginCalls } = trade(agents, { fractionalShares });
        expect(orders).toEqual(
          agents.flatMap((_, owner) => kindOf(owner).orders.map((order) => ({ ...order, owner }))),
        );
        expect(marginCalls).toBe(sum(times(size, (slot) => kindOf(slot).marginCalls)));
      }),
      { numRuns: 15 },
    );
  });
});

describe('a margin call', () => {
  it('buys back to −100% at the market, whatever the rule says', () => {
    const { orders, marginCalls } = trade([{ cash: 35_000, shares: -250, wants: 1, limit: 1 }]);
    expect(orders).toEqual([{ owner: 0, shares: near(150), limit: 'market' }]);
    expect(marginCalls).toBe(1);
  });

  it('does not come at −200% exactly', () => {
    const { orders, marginCalls } = trade([{ cash: 30_000, shares: -200, wants: -1, limit: 99 }]);
    expect([orders[0].limit, marginCalls]).toEqual([99, 0]);
  });
});

describe('trading', () => {
  const buyer = { ...inCash, wants: 0.5, limit: 104 };
  const fees = { fixedFee: 10, variableFee: 0.01 };

  it('is at the clearing price, less a fixed and a variable fee; an unfilled order is free', () => {
    const { after } = trade([buyer, { cash: 0, shares: 50, wants: 0 }, { ...buyer, limit: 90 }], fees);
    expect(after).toEqual([
      { cash: near(10_000 - 5100 - 10 - 51), shares: near(50), transactions: 1 },
      { cash: near(5100 - 10 - 51), shares: 0, transactions: 1 },
      { ...inCash, transactions: 0 },
    ]);
  });

  it('charges the fixed fee twice for a switch from long to short', () => {
    const { after } = trade([buyer, { cash: 2500, shares: 25, wants: -0.5 }], fees);
    expect(after[1]).toEqual({ cash: near(2500 + 5100 - 20 - 51), shares: near(-25), transactions: 2 });
  });

  it('leaves no crumb of a position after selling out', () => {
    for (const shares of times(30, (index) => (index + 1) / 7))
      expect(trade([buyer, { cash: 1, shares, wants: 0, limit: 30 }], { price: 33.33 }).after[1]).toMatchObject({
        shares: 0,
        transactions: 1,
      });
  });

  it('conserves shares, and cash less fees', () => {
    fc.assert(
      fc.property(anyAgents, fc.boolean(), (agents, fractionalShares) => {
        const { after, clearingPrice } = trade(agents, { ...fees, fractionalShares });
        const paid = agents.map(({ shares }, slot) => {
          const traded = Math.abs(after[slot].shares - shares);
          return traded === 0 ? 0 : (shares * after[slot].shares < 0 ? 20 : 10) + 0.01 * traded * clearingPrice;
        });
        const total = (holdings, field) => sum(holdings.map((holding) => holding[field]));
        expect(total(after, 'shares')).toBeCloseTo(total(agents, 'shares'), 6);
        expect(total(after, 'cash') + sum(paid)).toBeCloseTo(total(agents, 'cash'), 4);
      }),
      { numRuns: 200 },
    );
  });
});
