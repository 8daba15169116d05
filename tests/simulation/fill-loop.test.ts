import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { accountRules } from '../../src/simulation/account-rules.js';
import { replay } from '../../src/simulation/fill-loop.js';
import { tradingSchema } from '../support/trading-rig.js';

const NONE = Number.NaN;
const column = (values = []) => ({ at: (bar) => values[bar - 1] ?? NONE });
const pricesOf = ({ open, close, bid, ask }) => ({
  open: column(open),
  close: column(close),
  bid: column(bid),
  ask: column(ask),
});
const near = (values) => values.map((value) => expect.closeTo(value, 8));

const rulesOf = (simulator) => accountRules(tradingSchema.parse({ simulator }));
const marketOf = (all, cashIndex = column()) => ({
  securities: all.map((prices) => ({ symbol: '', prices })),
  clock: { time: column(), utcOffset: column(), cashIndex },
});

function follow(securities, settings = {}) {
  const rules = rulesOf({ startCapital: 1000, spread: 0, ...settings });
  return replay(
    marketOf(securities.map(pricesOf)),
    { firstBar: 1, exposures: securities.map(({ advice }) => advice) },
    rules,
  );
}

describe('one security', () => {
  test('a fraction drifts until the advice changes', () => {
    // 5 shares and 500 in cash; then a quarter of 2,500 stays in, and halves.
    const run = follow([{ close: [100, 200, 400, 200], advice: [0.5, 0.5, 0.25, 0.25] }]);
    expect(run).toEqual({ wealth: near([1000, 1500, 2500, 2500 - 625 / 2]), transactions: 2 });
  });

  test('bars with nothing to fill come to what they do in the full loop, through gaps and ruin', () => {
    const price = fc.constantFrom(100, 101, 90, 150, 400, NONE);
    const stretch = fc.tuple(fc.constantFrom(1, -1, 0, 0.5), fc.array(fc.tuple(price, price), { minLength: 1 }));
    const fill = fc.constantFrom('close', 'nextOpen', 'nextClose', 'bidAsk');
    fc.assert(
      fc.property(fc.array(stretch, { maxLength: 5 }), fill, fc.constantFrom(0, 300), (stretches, fill, fixedFee) => {
        const bars = stretches.flatMap(([advice, prices]) => prices.map(([open, close]) => ({ advice, open, close })));
        const [exposures, open, close] = ['advice', 'open', 'close'].map((name) => bars.map((bar) => bar[name]));
        const prices = pricesOf({ open, close, bid: close.map((at) => at - 1), ask: close.map((at) => at + 2) });
        const rules = rulesOf({ startCapital: 1000, spread: 0.01, fill, fixedFee });
        const advice = { firstBar: 1, exposures: [exposures] };
        // An account that earns interest, though none, goes through the full loop at every bar.
        expect(replay(marketOf([prices]), advice, rules)).toEqual(
          replay(marketOf([prices], { at: () => 1 }), advice, rules),
        );
      }),
      { seed: 1, numRuns: 1000 },
    );
  });

  test('only what is added or cut pays the spread', () => {
    const { wealth } = follow([{ close: [100, 100, 100], advice: [0.5, 0.75, 0.25] }], { spread: 0.02 });
    const first = 500 + 500 / 1.01;
    const added = 0.75 * first - 500 / 1.01;
    const second = first - added + added / 1.01;
    const sold = 500 / 1.01 + added / 1.01 - 0.25 * second;
    expect(wealth).toEqual(near([1000, second, second - 0.01 * sold]));
  });

  test('a short is cut back by buying', () => {
    const run = follow([{ close: [100, 150, 300], advice: [-0.5, -0.2, -0.2] }]);
    expect(run.wealth).toEqual(near([1000, 750, 750 - 150]));
  });

  test('a change that is smaller than the fixed fee is not made', () => {
    const advice = [0.5, 0.501, 0.49];
    expect(follow([{ close: [100, 100, 100], advice }], { fixedFee: 10 }).transactions).toBe(1);
  });

  test("bidAsk pays the bar's own quotes, and the spread where it has none", () => {
    const bars = { close: [100, 100, 100, 100], bid: [98, 95], ask: [102, 101], advice: [1, 0, 1, 1] };
    const { wealth } = follow([bars], { fill: 'bidAsk', spread: 0.02 });
    expect(wealth.slice(1, 3)).toEqual(near([(1000 / 102) * 95, ((1000 / 102) * 95) / 1.01]));
  });
});

describe('several securities', () => {
  test('a sale pays for a purchase, whichever is named first', () => {
    const a = { close: [100, 200, 200], advice: [1, 0, 0] };
    const b = { close: [10, 10, 11], advice: [0, 1, 1] };
    expect([follow([a, b]).wealth, follow([b, a]).wealth]).toEqual(Array(2).fill(near([1000, 2000, 2200])));
  });

  test('one without a bar keeps its last price, and its order waits', () => {
    const halted = { close: [100, NONE, 50, 500], advice: [0.5, 0, 0, 0] };
    const other = { close: [10, 12, 12, 12], advice: [0.5, 0.5, 0.5, 0.5] };
    // Two purchases; nothing while the first has no bar; then it is sold, and the other is cut back to half.
    expect(follow([halted, other])).toEqual({ wealth: near([1000, 1100, 850, 850]), transactions: 4 });
  });

  test('one that starts late is bought at its first open', () => {
    const late = { open: [NONE, NONE, 20], close: [NONE, NONE, 30], advice: [0.5, 0.5, 0.5] };
    expect(follow([late], { fill: 'nextOpen' }).wealth).toEqual(near([1000, 1000, 1250]));
  });

  test('purchases share the cash that there is, and borrow none', () => {
    const grown = { close: [100, 300, NONE, NONE], advice: [0.5, 0.5, 0.5, 0.5] };
    const fresh = (close) => ({ close: [10, 10, 10, close], advice: [0, 0, 0.25, 0.25] });
    // Each wants 500 of the 2,000, there are 500 in all, and the first cannot be sold.
    expect(follow([grown, fresh(20), fresh(10)]).wealth[3]).toBeCloseTo(2250, 8);
  });

  test('ruin closes them all', () => {
    const short = { close: [100, 400, 100], advice: [-0.5, -0.5, -0.5] };
    const long = { close: [10, 10, 100], advice: [0.5, 0.5, 0.5] };
    expect(follow([short, long])).toEqual({ wealth: [1000, 0, 0], transactions: 4 });
  });

  test('their order changes nothing but rounding', () => {
    const list = (values) => fc.array(fc.constantFrom(...values), { minLength: 12, maxLength: 12 });
    const security = fc.record({ close: list([90, 100, 105, NONE]), advice: list([-0.2, 0, 0.1, 0.33]) });
    fc.assert(
      fc.property(fc.array(security, { minLength: 3, maxLength: 3 }), (securities) => {
        const costs = { spread: 0.01, fixedFee: 1, variableFee: 0.001 };
        expect(follow(securities.toReversed(), costs).wealth).toEqual(near(follow(securities, costs).wealth));
      }),
    );
  });
});
