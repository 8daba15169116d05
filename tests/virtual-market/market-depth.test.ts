import fc from 'fast-check';
import { expect, it } from 'vitest';
import { marketDepth } from '../../src/virtual-market/market-depth.js';
import { TickScale } from '../../src/virtual-market/tick-scale.js';
import { clear, sharesOf } from '../support/auction.js';
import { times } from '../support/engine.js';

function bookByHand(orders) {
  const count = (side) => ({
    limit: orders.filter(([shares, limit]) => shares * side > 0 && limit > 0).length,
    market: orders.filter(([shares, limit]) => shares * side > 0 && limit === 0).length,
  });
  const levels = times(12, (index) => index + 1).map((tick) => ({
    price: tick / 10,
    buy: sharesOf(orders, 1, (limit) => limit === tick),
    sell: sharesOf(orders, -1, (limit) => limit === tick),
    cumulativeBuy: sharesOf(orders, 1, (limit) => limit >= tick),
    cumulativeSell: sharesOf(orders, -1, (limit) => limit > 0 && limit <= tick),
  }));
  return { levels: levels.filter(({ buy, sell }) => buy + sell > 0), buys: count(1), sells: count(-1) };
}

it('lists the book before and after clearing, and what is left does not cross without market orders', () => {
  const order = fc.tuple(fc.constantFrom(-7, -2, -1, 1, 3, 5), fc.integer({ min: 0, max: 12 }));
  fc.assert(
    fc.property(fc.array(order, { maxLength: 30, size: 'max' }), (orders) => {
      const { list, fills, bid, ask } = clear(orders);
      const { before, after } = marketDepth(list, new TickScale(0.1), undefined);
      expect(before).toEqual(bookByHand(orders));
      expect(after).toEqual(bookByHand(orders.map(([shares, limit], index) => [shares - fills[index], limit])));
      if (orders.every(([, limit]) => limit > 0)) expect(bid >= ask).toBe(false);
    }),
    { numRuns: 200 },
  );
});
