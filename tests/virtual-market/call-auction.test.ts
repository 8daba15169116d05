import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bruteForcePrice, clear, middleTick, sharesOf } from '../support/auction.js';
import { sum, times } from '../support/engine.js';

const HIGHEST_TICK = 60;
const quantity = fc.integer({ min: -9, max: 9 }).filter((shares) => shares !== 0);
// Narrow books have ties and crowded prices; wide ones have many levels to sort.
const books = fc
  .tuple(fc.constantFrom(4, 12, HIGHEST_TICK), fc.constantFrom(4, 12, 300))
  .chain(([max, maxLength]) => fc.array(fc.tuple(quantity, fc.integer({ min: 0, max })), { maxLength, size: 'max' }));

function bestLimit(orders, side) {
  const limits = orders.filter(([shares, limit]) => shares * side > 0 && limit > 0).map(([, limit]) => limit * side);
  return limits.length > 0 ? Math.max(...limits) * side : Number.NaN;
}

describe('against a brute-force auction', () => {
  it('has the same price, volume, fills by priority, bid and ask', () => {
    fc.assert(
      fc.property(books, fc.nat(), (orders, seed) => {
        const result = clear(orders, seed);
        const price = bruteForcePrice(orders, HIGHEST_TICK);
        const accepts = (side, bound) => (limit) => limit === 0 || side * limit >= side * bound;
        const offered = [1, -1].map((side) => sharesOf(orders, side, accepts(side, price)));
        const volume = Number.isNaN(price) ? 0 : Math.min(...offered);
        expect([result.price, result.volume]).toEqual([price, volume]);

        const filled = orders.map(([, limit], index) => [result.fills[index], limit]);
        for (const side of [1, -1]) {
          const byPriority = [0, ...times(HIGHEST_TICK, (index) => (side > 0 ? HIGHEST_TICK - index : index + 1))];
          let left = volume;
          const due = byPriority.map((tick) => {
            const shares = Math.min(
              left,
              sharesOf(orders, side, (limit) => limit === tick),
            );
            left -= shares;
            return shares;
          });
          expect(byPriority.map((tick) => sharesOf(filled, side, (limit) => limit === tick))).toEqual(due);
        }

        const parts = orders.map(([shares], index) => result.fills[index] / shares);
        expect(parts.every((part) => part >= 0 && part <= 1)).toBe(true);
        expect(parts.filter((part) => part > 0 && part < 1).length).toBeLessThanOrEqual(1);
        expect(result.fills.every(Number.isInteger)).toBe(true);
        expect(result.executed.toSorted((a, b) => a - b)).toEqual(
          [...parts.keys()].filter((index) => parts[index] > 0),
        );

        const rest = orders.map(([shares, limit], index) => [shares - result.fills[index], limit]);
        expect([result.bid, result.ask]).toEqual([bestLimit(rest, 1), bestLimit(rest, -1)]);
      }),
      { numRuns: 400 },
    );
  });

  it('is not swayed by rounding in fractional shares', () => {
    fc.assert(
      fc.property(books, fc.constantFrom(0.1, 1 / 3, 1e-7, 1e21 / 7), (orders, unit) => {
        const whole = clear(orders);
        const parts = clear(orders.map(([shares, limit]) => [shares * unit, limit]));
        expect([parts.price, parts.bid, parts.ask]).toEqual([whole.price, whole.bid, whole.ask]);
        expect(parts.volume / unit).toBeCloseTo(whole.volume, 8);
        expect(sum(parts.fills) / unit).toBeCloseTo(0, 8);
      }),
      { numRuns: 300 },
    );
  });

  it("gives a group's own clearing price, else the middle of its bid and ask, else the one that it has", () => {
    const withGroup = books.chain((orders) => fc.tuple(fc.constant(orders), fc.shuffledSubarray([...orders.keys()])));
    fc.assert(
      fc.property(withGroup, ([orders, owners]) => {
        const own = owners.map((owner) => orders[owner]);
        const quotes = [bestLimit(own, 1), bestLimit(own, -1)].filter((limit) => limit > 0);
        const fallback = quotes.length > 0 ? middleTick(quotes[0], quotes.at(-1)) : Number.NaN;
        const result = clear(orders);
        expect(result.priceAmong(owners)).toBe(bruteForcePrice(own, HIGHEST_TICK) || fallback);
        expect(Array.from(result.list.fills.subarray(0, orders.length))).toEqual(result.fills);
      }),
      { numRuns: 300 },
    );
  });
});

const book = (text) => text.split(', ').map((order) => order.split('@').map(Number));

it.each([
  ['5@13, -5@10', 12],
  ['5@14, -5@11', 12],
  ['5@14, -5@10', 12],
  ['5@4000000000000000, -5@2000000000000000', 3e15],
])('clears %s at the midpoint, half to even', (orders, price) => {
  expect(clear(book(orders)).price).toBe(price);
});

it('fills market orders first, without letting them move the price', () => {
  expect(clear(book('5@12, -5@10, 3@0, -100@30'))).toMatchObject({ price: 11, fills: [2, -5, 3, 0] });
});

it('fills no market order unless limit orders cross', () => {
  expect(clear(book('5@9, -5@10, 3@0, -3@0'))).toMatchObject({ volume: 0, fills: [0, 0, 0, 0], bid: 9, ask: 10 });
});

it('draws lots at the marginal price, favouring no place in the list', () => {
  const orders = book('1@10, 1@10, 1@10, 1@10, -1@10');
  const winners = times(1000, (seed) => clear(orders, seed).fills.indexOf(1));
  // 250 each, give or take four standard deviations.
  for (const place of [0, 1, 2, 3])
    expect(Math.abs(winners.filter((winner) => winner === place).length - 250)).toBeLessThan(55);
  expect(times(20, (seed) => clear(orders, seed).fills.indexOf(1))).toEqual(winners.slice(0, 20));
});
